# The default method against the dissertation's model and the strongest model for a solver alone, on one solver and in one run.
version: 1
name: flexibility-benchmark
title: Default against printed and compact, flexibility
description: >-
  A fixed sample of the 1000 instances in which each capacity level meets both sizes, and each budget but dedicated
  appears at least twice. The target of an instance is the widest of its final gaps.
seed: 2019
problem: flexibility
methods: [printed, compact, default]
limits: {time: 15, gap: 0.001, memory: 4096}
studies:
- {name: a, generator: {base: 1, items: 4, capacity: 80, flexibility: "50"}, labels: &study {size: study}}
- {name: b, generator: {base: 2, items: 6, capacity: 80, flexibility: total}, labels: *study}
- {name: c, generator: {base: 3, items: 4, capacity: 90, flexibility: "80"}, labels: *study}
- {name: d, generator: {base: 4, items: 6, capacity: 90, flexibility: "20"}, labels: *study}
- {name: e, generator: {base: 5, items: 4, capacity: 100, flexibility: total}, labels: *study}
- {name: f, generator: {base: 6, items: 6, capacity: 100, flexibility: "50"}, labels: *study}
- {name: g, generator: {base: 7, items: 4, capacity: 110, flexibility: "20"}, labels: *study}
- {name: h, generator: {base: 8, items: 6, capacity: 110, flexibility: "80"}, labels: *study}
- {name: i, generator: {base: 9, items: 4, capacity: 120, flexibility: "50"}, labels: *study}
- {name: j, generator: {base: 10, items: 6, capacity: 120, flexibility: total}, labels: *study}
# 10 items over 29 periods give the printed model ten times the variables of 6 items over 15.
- {name: k, generator: {base: 1, items: 10, periods: 29, capacity: 90, flexibility: total}, labels: &large {size: tenfold}}
- {name: l, generator: {base: 2, items: 10, periods: 29, capacity: 100, flexibility: "50"}, labels: *large}

tables:
- id: summary
  title: Means by size; the speed-up is a geometric mean
  rows: [size, method]
  metrics: &figures
  - {label: speed-up, metric: speedup, aggregate: geometric_mean, decimals: 1}
  - {label: seconds to target, metric: seconds_to_target}
  - {label: final gap (%), metric: gap, percent: true}
  - {label: peak MiB, metric: peak_memory_mib, aggregate: max, decimals: 0}
  - {label: building seconds, metric: build_seconds, decimals: 3}
  - {label: variables, metric: variables, decimals: 0}
- id: instances
  title: Each instance
  rows: [items, capacity, flexibility, method]
  metrics: *figures
