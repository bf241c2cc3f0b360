# Three sauces share one filling line for six weeks. Times are minutes and quantities are cases.
# The other five models are described in docs/problems/lotsizing.md.
problem: lotsizing
model: multi_item
periods: 6
capacity: [2400, 2400, 1900, 2400, 2400, 2400]  # week 3 has a holiday
items:
# Any value may be a list by period. The holding cost is for a case in stock at the end of a week.
# For cases on hand at the start, add `initial_stock: 400` to an item.
- {name: ketchup, setup_cost: 900, setup_time: 120, unit_time: 1.0, holding_cost: 0.6}
- {name: mustard, setup_cost: 700, setup_time: 180, unit_time: 1.2, holding_cost: 0.8}
- {name: mayonnaise, setup_cost: 1100, setup_time: 240, unit_time: 1.5, holding_cost: 1.4}
demand:
  ketchup: [600, 650, 700, 900, 950, 800]
  mustard: [200, 0, 250, 300, 350, 300]
  mayonnaise: [300, 350, 300, 450, 500, 450]
