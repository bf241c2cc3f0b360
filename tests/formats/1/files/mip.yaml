# Any linear or mixed-integer model. MPS and LP files need no conversion: `lotlab solve model.mps`.
# Here a workshop chooses what to make in a week. Tables need a jig, which costs 450 to set up.
problem: mip
sense: maximise
constant: -300          # the week's rent

variables:              # `lower` is 0 and `upper` is none unless given
- {name: chairs, objective: 45, upper: 60, integer: true}
- {name: tables, objective: 130, integer: true}
- {name: jig, objective: -450, upper: 1, integer: true}
- {name: overtime, objective: -18, upper: 20}

constraints:            # lower <= sum of terms <= upper
- {name: hours, terms: {chairs: 2, tables: 5, overtime: -1}, upper: 160}
- {name: timber, terms: {chairs: 3, tables: 11}, upper: 320}
- {name: tables_need_jig, terms: {tables: 1, jig: -30}, upper: 0}
- {name: chairs_ordered, terms: {chairs: 1}, lower: 12}
