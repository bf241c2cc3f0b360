version: 1
name: freight-size
title: Freight at planning size
description: >
  The target is 8 centres, 15 vehicles, 60 demands and 28 instants within 5% in 120 s, with the model built in under
  12 s. The other studies only build their models, to show that time and memory grow in step with the non-zeros.
seed: 1
problem: freight
generator: {centres: 8, vehicles: 15, demands: 60, instants: 28}

studies:
- name: target
  factors: {replicate: 1..3, variant: [free, routes, hired, applied]}
  limits: {time: 120, gap: 0.05}
- name: one-time
  generator: {variant: applied}
  limits: {time: 0.01}
- name: ten-times
  generator: {variant: applied, centres: 80, vehicles: 150, demands: 600}
  limits: {time: 0.01}

tables:
- id: freight-target
  title: 8 centres, 15 vehicles, 60 demands and 28 instants
  study: target
  rows: [variant, replicate]
  metrics:
  - {label: profit, metric: objective, decimals: 0}
  - {label: bound, metric: bound, decimals: 0}
  - {label: gap %, metric: gap, percent: true}
  - {label: seconds, metric: seconds}
  - {label: build seconds, metric: build_seconds, decimals: 3}
- id: freight-growth
  title: Model building at one and ten times the size
  study: [one-time, ten-times]
  rows: [study]
  metrics:
  - {label: non-zeros, metric: nonzeros, decimals: 0}
  - {label: build seconds, metric: build_seconds, decimals: 3}
  - {label: peak MiB, metric: peak_memory_mib, decimals: 0}
