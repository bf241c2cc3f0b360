version: 1
name: network-size
title: The network model at planning size
description: >
  The target is 50 nodes, 10 products and 12 periods, with every part of the model, optimal in 30 s and built in under
  3 s. The second study only builds its models, to show that time and memory grow in step with the non-zeros.
seed: 1
problem: network
generator: {products: 10, periods: 12, features: all}

studies:
- name: target
  generator: {sites: 50}
  factors: {base: 1..3}
  limits: {time: 30}
- name: growth
  factors: {sites: [50, 500]}
  limits: {time: 0.01}

tables:
- id: network-target
  title: 50 nodes, 10 products and 12 periods
  study: target
  rows: [base]
  metrics:
  - {label: gap %, metric: gap, percent: true}
  - {label: seconds, metric: seconds}
  - {label: build seconds, metric: build_seconds, decimals: 3}
  - {label: connections, metric: connection_count, decimals: 0}
- id: network-growth
  title: Model building at one and ten times the size
  study: growth
  rows: [sites]
  metrics:
  - {label: non-zeros, metric: nonzeros, decimals: 0}
  - {label: build seconds, metric: build_seconds, decimals: 3}
  - {label: peak MiB, metric: peak_memory_mib, decimals: 0}
