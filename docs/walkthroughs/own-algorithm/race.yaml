title: Silver-Meal against the optimum
problem: lotsizing
generator: {model: single_item, load: unlimited, periods: 24}
factors:
  draw: 1..6
  demand_spread: [25, 100]
replicate: draw
methods:
- default
- {name: mine, command: [python3, mine.py, "{instance}", "{plan}"]}
limits: {time: 10}
tables:
- id: excess
  title: Cost above the best plan found (%)
  rows: [demand_spread]
  columns: [method]
  metric: objective / best_objective - 1
  percent: true
