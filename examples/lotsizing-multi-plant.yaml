# Two mills, each with its own demand and stock. They can send each other coils, and buy opening stock.
problem: lotsizing
model: multi_plant
periods: 4
plants:
- {name: north, capacity: [200, 420, 420, 420]}
- {name: south, capacity: [100, 300, 300, 300]}
items:
- name: thin
  setup_cost: {north: 400, south: 650}
  setup_time: 20
  unit_cost: {north: 2.0, south: 2.4}
  holding_cost: {north: 0.8, south: 0.5}
  opening_stock_cost: 9  # leave it out where none can be bought
- {name: thick, setup_cost: 500, setup_time: 30, unit_time: 1.5, unit_cost: 3, holding_cost: 1, opening_stock_cost: 14}
transfer_cost:  # a unit; a pair given once costs the same both ways
  north: {south: 0.7}
demand:
  thin: {north: [90, 110, 100, 120], south: [60, 70, 0, 80]}
  thick: {north: [40, 50, 60, 40], south: [70, 60, 80, 70]}
