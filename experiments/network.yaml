version: 1
name: network
title: What each part of Ferber's network model changes
description: >
  The same generated fuel networks, with stock, adjustment, blending, connections and line fill added one at a time and
  removed one at a time. Shortage and excess are what would stop a plan from being run. Ferber states the models and
  publishes no data or results, so there is nothing to compare with.
seed: 1
problem: network
generator: {sites: 25, products: 4, periods: 8}
limits: {time: 20}
replicate: base

studies:
- name: added
  factors: {base: 1..5, features: [none, stock, adjustment, blending, connections, line_fill]}
- name: removed
  factors:
    base: 1..5
    features: [all, all_but_stock, all_but_adjustment, all_but_blending, all_but_connections, all_but_line_fill]
- name: connections
  generator: {features: stock+adjustment+blending+connections}
  factors: {base: 1..5, longest_connection: 2..5}

profiles:
  smoke:
    generator: {sites: 10, products: 3, periods: 3}
    factors: {base: [1]}

tables:
- id: network-added
  title: Each part added alone to capacitated flow with shortage and excess
  note: Line fill adds a cost for pumping, and lets a line's contents serve as a small stock of fixed size.
  study: added
  rows: [features]
  metrics: &effects
  - {label: total cost, metric: objective, decimals: 0}
  - {label: shortage %, metric: shortage_units, aggregate: share, of: consumption_units, percent: true}
  - {label: excess %, metric: excess_units, aggregate: share, of: consumption_units, percent: true}
  - {label: moving, metric: transport_cost + connection_cost + line_cost, decimals: 0}
  - {label: storing, metric: holding_cost + stock_target_cost, decimals: 0}
  - {label: adjusting, metric: adjustment_cost + adjustment_target_cost, decimals: 0}
  - {label: blending, metric: transformation_cost + transformation_target_cost, decimals: 0}
  - {label: variables, metric: variables, decimals: 0}
- id: network-removed
  title: Each part removed alone from the whole model
  study: removed
  rows: [features]
  metrics: *effects
- id: network-connections
  title: Cost and size against the most arcs in a connection
  study: connections
  rows: [longest_connection]
  metrics:
  - {label: connections, metric: connection_count, decimals: 0}
  - {label: total cost, metric: objective, decimals: 0}
  - {label: shortage %, metric: shortage_units, aggregate: share, of: consumption_units, percent: true}
  - {label: non-zeros, metric: nonzeros, decimals: 0}
  - {label: seconds, metric: seconds}

plots:
- id: added
  title: Shortage and excess with each part added alone
  kind: bars
  table: network-added
  where: &imbalance {metric: [shortage %, excess %]}
  x: features
  series: metric
  label: "% of consumption"
- id: removed
  title: Shortage and excess with each part removed alone
  kind: bars
  table: network-removed
  where: *imbalance
  x: features
  series: metric
  label: "% of consumption"
- {id: connections, kind: lines, table: network-connections, where: {metric: [total cost, non-zeros]}, x: longest_connection}
