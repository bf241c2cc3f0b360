version: 1
name: lotsizing
title: Formulations of the classic lot-sizing models
description: >
  The plain formulation of each model of chapter 2 of Teixeira (2019) against the shortest-path and facility-location
  reformulations and the default method. The chapter publishes no results for them, so the instances are generated, with
  the ranges of Trigeiro's sets.
seed: 1
problem: lotsizing
methods: [printed, shortest_path, facility_location, default]
factors: {draw: 1..2}
limits: {time: 3, gap: 0.0001}

studies:
- name: single-item
  generator: {model: single_item, periods: 30, load: 50}
- name: multi-item
  generator: {model: multi_item, items: 6, periods: 15, load: 100}
- name: parallel-machines
  generator: {model: parallel_machines, items: 6, machines: 2, periods: 10, load: 90}
- name: multi-plant
  generator: {model: multi_plant, items: 6, plants: 2, periods: 10, load: 80}
- name: production-transport
  generator: {model: production_transport, items: 3, plants: 2, customers: 3, periods: 6, load: 70}
- name: machine-flexibility
  generator: {model: machine_flexibility, items: 4, machines: 4, periods: 8, load: 90, links: 6}
- name: links
  generator: {model: machine_flexibility, items: 4, machines: 4, periods: 8}
  factors: {load: [90, 110], links: [dedicated, long_chain, total]}
  methods: [default]

profiles:
  smoke:
    generator: {items: 2, periods: 4}
    factors: {draw: [1]}
    limits: {time: 1}
  thesis:
    factors: {draw: 1..10}
    limits: {time: 60}

tables:
- id: lotsizing-lp-bound
  title: Distance from the linear relaxation's bound to the best plan, in per cent
  note: The reformulations' bounds are equal. `default` has theirs.
  study: &models [single-item, multi-item, parallel-machines, multi-plant, production-transport, machine-flexibility]
  rows: [model]
  columns: [method]
  metric: 1 - lp_bound / best_objective
  percent: true
- id: lotsizing-gap
  title: Gap at the end of the run, in per cent
  study: *models
  rows: [model]
  columns: [method]
  metric: gap
  percent: true
- id: lotsizing-time
  title: Seconds to the end of the run
  study: *models
  rows: [model]
  columns: [method]
  metric: seconds
- id: lotsizing-links
  title: Cost as a percentage of that of dedicated machines
  study: links
  rows: [load]
  columns: [links]
  metric: objective
  baseline: dedicated

replicate: draw

plots:
- {id: bound-strength, kind: bars, table: lotsizing-lp-bound, x: model, series: method, label: distance to the best plan (%)}
- {id: gaps, kind: heat_map, table: lotsizing-gap, x: method, series: model}
- {id: time, kind: bars, table: lotsizing-time, x: model, series: method}
- {id: links, kind: lines, table: lotsizing-links, x: links, series: load, label: cost (% of dedicated)}
- {id: progress, title: Plan and bound over time, kind: progress, table: lotsizing-gap, where: {draw: 1}, label: cost}
