# Two presses fill one store. A value may differ by machine: write a map in place of the number.
problem: lotsizing
model: parallel_machines
periods: 5
machines:
- {name: old, capacity: 400}
- {name: new, capacity: [400, 400, 0, 400, 400]}  # serviced in week 3
items:
- {name: lid, setup_cost: {old: 150, new: 260}, setup_time: 30, unit_time: {old: 1.0, new: 0.6}, holding_cost: 0.5}
- {name: tub, setup_cost: {old: 200, new: 320}, setup_time: 45, unit_time: {old: 1.6, new: 1.0}, holding_cost: 0.9}
demand:
  lid: [220, 180, 260, 240, 300]
  tub: [150, 200, 180, 210, 190]
