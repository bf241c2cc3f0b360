# Four weeks of fuel from a refinery, through a pipeline and a junction, to two terminals.
# A value by period is one number for all weeks, or a list with one for each. An absent limit is no limit.
problem: network
periods: 4
products: [Diesel, Premium, Regular, Naphtha]

penalties:
  shortage: 1000               # a unit; either of these two means that the plan cannot be run as it is
  excess: 500
  stock_below_target: 60       # for missing a whole target; half of it costs half
  stock_above_target: 30
  adjustment_target: 40
  transformation: 2            # a unit made, times the rule's priority
  line_through: 0.5            # makes a line deliver what it holds before what has just entered

nodes:
- {name: Refinery, receives: false}
- {name: Junction, sends: false, receives: false}   # it only routes
- Port
- {name: City, sends: false, stock_below_target: 200}

arcs:                          # named FROM-TO unless they have a `name`
- from: Refinery
  to: Junction
  cost: 1
  maximum: 420
  weight: {Diesel: 1.2, Premium: 1, Regular: 1, Naphtha: 0.9}   # diesel is slower to pump
  volume: 60                   # a pipeline: it always holds this much
- {from: Junction, to: Port, cost: 1, maximum: 200}
- {from: Junction, to: City, cost: 1.5, maximum: [260, 260, 120, 260]}   # repairs in week 3
- {name: Trucks, from: Port, to: City, cost: 6, maximum: 40}

connections:                   # a listed path has its own name and cost
- {name: Inland, arcs: [Refinery-Junction, Junction-City], cost: 0.2}
enumerate_connections: {max_arcs: 3, cost: 0.5}     # adds every other path from a sender to a receiver

line_fill:                     # what the pipeline holds at the start, and where that is going
- {arc: Refinery-Junction, connection: Inland, product: Diesel, quantity: 60}

production:
  Refinery: {Diesel: 150, Premium: 70, Regular: 80, Naphtha: 25}

consumption:
  Port: {Diesel: [60, 70, 60, 65], Regular: 40}
  City: {Diesel: [100, 95, 110, 100], Premium: [40, 45, 40, 50], Regular: [85, 90, 100, 90]}

stocks:                        # a node stores only the products listed here
- {node: Refinery, product: Diesel, initial: 30, maximum: 120}
- {node: Refinery, product: Premium, maximum: 60}
- {node: Refinery, product: Regular, maximum: 80}
- {node: Port, product: Diesel, initial: 40, maximum: 150, cost: 0.1}
- {node: Port, product: Regular, initial: 20, maximum: 100, cost: 0.1}
- {node: City, product: Diesel, initial: 40, minimum: 10, target: 40, maximum: 70}
- {node: City, product: Regular, initial: 30, minimum: 10, target: 30, maximum: 55}

adjustable_production:         # on top of the fixed production
- {node: Refinery, product: Diesel, target: 10, maximum: 30, cost: 3}
- {node: Port, product: Regular, maximum: 30, cost: 25}         # imports

adjustable_consumption:
- {node: Port, product: Naphtha, maximum: 20, cost: 8}          # exports at a loss
- {node: Port, product: Premium, maximum: 30, cost: 12}

rules:                         # `inputs` is what one unit of `product` consumes
- {name: Blend, node: Refinery, product: Regular, inputs: {Premium: 0.5, Naphtha: 0.5}, priority: 1, maximum: 45}
- {name: Downgrade, node: City, product: Regular, inputs: {Premium: 1}, priority: 5}
