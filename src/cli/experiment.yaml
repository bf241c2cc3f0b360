# A small experiment to edit. `lotlab run experiment.yaml --dry-run` says what it would solve.
version: 1
title: Two methods as capacity tightens
seed: 1

# The instances: one for each combination of the factors. For your own, replace these keys by `files: data/*.yaml`.
problem: lotsizing
generator: {items: 4, periods: 8}
factors:
  draw: 1..3
  load: [70, 85]
# The factor whose levels are independent draws.
replicate: draw

# `lotlab list` shows each problem's methods, and the solvers.
methods:
- default
- printed
# - {name: mine, command: [python3, mine.py, "{instance}", "{plan}", "{seconds}"]}
solvers: [highs]
limits: {time: 5, gap: 0.0001}

# `--profile smoke` tries everything quickly.
profiles:
  smoke: {factors: {draw: [1]}, limits: {time: 1}}

tables:
- id: results
  title: Cost, time and proofs
  rows: [load, method]
  metrics:
  - {label: cost, metric: objective}
  - {label: seconds, metric: seconds}
  - {label: deviation, metric: seconds, aggregate: standard_deviation}
  - {label: solved, aggregate: solved}
