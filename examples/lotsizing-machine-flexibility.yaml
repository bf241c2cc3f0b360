# Three tyre presses and a budget for moulds. Late demand is allowed, at a price for each week.
problem: lotsizing
model: machine_flexibility
periods: 4
machines:
- {name: A, capacity: 120}
- {name: B, capacity: 120}
- {name: C, capacity: 100}
items:
- {name: car, setup_cost: 80, setup_time: 10, holding_cost: 1, backlog_cost: 12, link_cost: 1}
- {name: van, setup_cost: 90, setup_time: 10, holding_cost: 2, backlog_cost: 15, link_cost: 1}
- {name: lorry, setup_cost: 120, setup_time: 20, holding_cost: 3, backlog_cost: 25, link_cost: 2}
# To fix the links instead, write `links:` and dedicated, long_chain, total or {car: [A, B], van: [B], lorry: [C]}.
link_budget: 5
demand:
  car: [150, 170, 140, 160]
  van: [60, 40, 80, 50]
  lorry: [50, 90, 60, 70]
