version: 1
name: solvers
title: HiGHS against CBC
description: >-
  Small generated instances of every problem, on both solvers under the same limits and with one thread each. Each is
  given as one exact model, with none of lotlab's own search, so that the work is the solver's. The instances are small
  enough for a campaign of minutes, and say little about large ones.
seed: 1
solvers: [highs, cbc]
limits: {time: 4, gap: 0.0001, memory: 1024}

studies:
- name: flexibility
  problem: flexibility
  generator: {items: 3, customers: 4, periods: 4, capacity: 95, flexibility: 50}
  factors: {base: 1..10}
  methods: [compact]
- name: multistage
  problem: multistage
  generator: {structure: general, components: 10, costs: high, capacity: none, periods: 10}
  factors: {replication: 1..10}
  methods: [facility_location]
- name: lotsizing
  problem: lotsizing
  generator: {model: multi_item, items: 6, periods: 10, load: 90}
  factors: {draw: 1..10}
  methods: [facility_location]
- name: distribution
  problem: distribution
  generator: {skus: 6, family_size: 3, centres: 3, periods: 8}
  factors: {base: 1..10}
  methods: [plain]
- name: network
  problem: network
  generator: {sites: 25, products: 4, periods: 8}
  factors: {base: 1..10}
- name: freight
  problem: freight
  generator: {variant: routes, centres: 4, vehicles: 3, demands: 8, instants: 8}
  factors: {replicate: 1..10}
  methods: [linked]

profiles:
  smoke:
    generator: {periods: 3, instants: 6}
    factors: {base: [1], replication: [1], draw: [1], replicate: [1]}
    limits: {time: 1}
  standard: {}
  thesis:
    factors: {base: 1..30, replication: 1..30, draw: 1..30, replicate: 1..30}
    limits: {time: 600}

tables:
- id: solvers-time
  title: Mean seconds a run
  rows: [problem]
  columns: [solver]
  metric: seconds
  decimals: 3
  range: true
- id: solvers-gap
  title: Mean gap at the end of a run (%)
  rows: [problem]
  columns: [solver]
  metric: gap
  percent: true
  decimals: 3
  range: true
- id: solvers-size
  title: Mean size of the models
  rows: [problem]
  columns: [solver]
  metrics: [variables, constraints]
  decimals: 0

replicate: [base, replication, draw, replicate]

plots:
- {id: time, kind: bars, table: solvers-time, x: problem, series: solver}
- {id: progress, title: Plan and bound over time, kind: progress}
