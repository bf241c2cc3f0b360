# Speed of the thesis's own algorithms: lotlab run benchmarks/multistage-search.yaml --jobs 1
version: 1
name: multistage-search
title: Speed of the multi-stage search and of the Lagrangian bound
description: >-
  Clark (1990) reports 30 minutes to 23 hours of a VAX 11/785 for a 500-node search on 10 components, and about 6 minutes
  for 1000 subgradient iterations on 40.
seed: 1990
problem: multistage
solvers: [highs]

studies:
- name: search
  generator: {components: 10}
  factors: {capacity: [none, published], costs: [low, high], structure: [flat, general], replication: 1..2}
  methods:
  - {name: branch_and_bound, options: {bound: [lp, v1, v2, v3, lagrangian]}}
- name: subgradient
  generator: {components: 40}
  factors: {capacity: [none, tightest], costs: [low, high], structure: [flat, general], replication: 1..2}
  methods:
  - {name: lagrangian, options: {iterations: 1000}}

tables:
- id: search-seconds
  title: Seconds for a 500-node search on 10 components
  study: search
  rows: [capacity, option_bound]
  decimals: 3
  metrics: &seconds
  - {label: mean, metric: seconds}
  - {label: most, metric: seconds, aggregate: max}
  - {label: most CPU, metric: cpu_seconds, aggregate: max}
- id: subgradient-seconds
  title: Seconds for the heuristic and 1000 subgradient iterations on 40 components
  study: subgradient
  rows: [capacity, structure]
  decimals: 3
  metrics: *seconds
