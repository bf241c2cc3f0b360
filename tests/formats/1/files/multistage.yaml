# A bicycle workshop plans six weeks. Solve with: lotlab solve multistage.yaml --plan-tables tables
#
# Tubes take a week to cut and frames a week to weld and paint. So tubes are planned for weeks 1 to 6, frames for weeks 2
# to 7, and wheels and bicycles for weeks 3 to 8. What starts before a component's window is `committed`.
# A value by week is one number, or a list from week 1.
problem: multistage
periods: 6
components:
- name: city-bike
  demand: [30, 25, 40, 20, 55, 35, 60, 45]
  committed: [30, 25]
  setup_cost: 400
  unit_cost: 35
  holding_cost: 6
  usage:
    assembly: {setup: 4, unit: 0.8}  # hours
- name: cargo-bike
  opening_stock: 8
  demand: [5, 3, 10, 5, 0, 15, 10, 10]
  setup_cost: 500
  unit_cost: 60
  holding_cost: 11
  usage:
    assembly: {setup: 6, unit: 1.5}
- name: wheel
  used_in: {city-bike: 2, cargo-bike: 3}
  opening_stock: 150
  demand: 4  # spares
  setup_cost: 250
  unit_cost: 12
  holding_cost: 0.8
  usage:
    assembly: {setup: 2, unit: 0.1}
- name: frame
  lead_time: 1
  used_in: {city-bike: 1, cargo-bike: 1}
  opening_stock: 10  # left at the end of week 1, its lead time
  committed: [20]
  setup_cost: 600
  unit_cost: 25
  holding_cost: 2.5
  usage:
    welding: {setup: 5, unit: 0.5}
- name: tube
  lead_time: 1
  used_in: {frame: 6}
  opening_stock: 200
  setup_cost: 150
  unit_cost: 2
  holding_cost: 0.1
resources:
- {name: assembly, capacity: 80, overtime_cost: 30, overtime_limit: 16}
- {name: welding, capacity: 60}
