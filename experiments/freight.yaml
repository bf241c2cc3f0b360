version: 1
name: freight
title: Freight service planning with free movement, fixed routes and hired vehicles
description: >
  The source moves from free movement to fixed routes because it found the first model's relaxation weak, its search
  slow, and its plans full of transfers and of vehicles that never come home. It publishes no data or results, so the
  instances are generated and there is nothing to compare with. The variants of one replicate share their map, fleet
  and orders.
seed: 1
replicate: replicate
problem: freight
generator: {centres: 4, vehicles: 4, demands: 12, instants: 10}
limits: {time: 4, gap: 0.001}

studies:
- name: movement
  factors: {replicate: 1..5, variant: [free, routes]}
  methods: [printed, default]
- name: hire
  generator: {variant: routes, vehicles: 2}
  factors: {replicate: 1..4, hired_per_centre: [0, 1], hire_markup: [1.2, 2, 3]}
- name: variants
  factors: {replicate: 1..5, variant: [free, routes, hired, applied]}

profiles:
  smoke:
    generator: {centres: 3, demands: 5, instants: 7}
    factors: {replicate: [1]}
    limits: {time: 1}

tables:
- id: freight-bound
  title: Free movement against fixed routes, in bound and time
  note: >
    The relaxation is the linear programme's for `printed`, and the one after cuts for `default`. Its excess is over the
    run's own profit.
  study: movement
  rows: [method, variant]
  metrics:
  - {label: profit, metric: objective, decimals: 0}
  - {label: relaxation, metric: relaxation_bound, decimals: 0}
  - {label: excess %, metric: relaxation_bound - objective, aggregate: share, of: objective, percent: true}
  - {label: final gap %, metric: gap, percent: true}
  - {label: seconds, metric: seconds}
  - {label: variables, metric: variables, decimals: 0}
- id: freight-transfers
  title: Free movement against fixed routes, in transfers and the use of the fleet
  note: In free movement, cargo that passes straight between two vehicles counts as transferred but costs nothing.
  study: movement
  where: {method: default}
  rows: [variant]
  metrics:
  - {label: served %, metric: served_share, percent: true}
  - {label: tonnes transferred, metric: transferred_weight, decimals: 1}
  - {label: transfer cost, metric: transfer_cost, decimals: 0}
  - {label: vehicles left away, metric: vehicles_away, decimals: 1}
  - {label: empty km %, metric: empty_distance, aggregate: share, of: distance, percent: true}
  - {label: load factor %, metric: load_factor, percent: true}
- id: freight-hire
  title: The worth of hired vehicles beside two own ones, by their price as a multiple of an own vehicle's cost
  study: hire
  rows: [hire_markup, hired_per_centre]
  metrics:
  - {label: profit, metric: objective, decimals: 0}
  - {label: served %, metric: served_share, percent: true}
  - {label: hired trips, metric: hired_trips, decimals: 1}
  - {label: hire cost, metric: hire_cost, decimals: 0}
  - {label: own transport, metric: transport_cost, decimals: 0}
  - {label: worst gap %, metric: gap, aggregate: max, percent: true}
- id: freight-variants
  title: The four variants on the same orders
  note: The applied variant also draws a mixed fleet, and earns its clients' bonuses.
  study: variants
  rows: [variant]
  metrics:
  - {label: profit, metric: objective, decimals: 0}
  - {label: served %, metric: served_share, percent: true}
  - {label: tonnes transferred, metric: transferred_weight, decimals: 1}
  - {label: services, metric: services, decimals: 1}
  - {label: worst gap %, metric: gap, aggregate: max, percent: true}
  - {label: seconds, metric: seconds}

plots:
- id: bound-strength
  title: The relaxation's excess over the profit, and the final gap
  kind: bars
  table: freight-bound
  where: {metric: [excess %, final gap %]}
  x: variant
  series: method
- id: hire
  title: Profit against the price of hired vehicles
  kind: lines
  table: freight-hire
  where: {metric: profit}
  x: hire_markup
  series: hired_per_centre
- {id: progress, title: Plan and bound over time, kind: progress, label: profit}
