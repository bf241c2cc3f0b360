# With store/, what format version 1 wrote for an instance of each problem. Never edit these files: later versions must open them.
version: 1
name: formats
title: An instance of each problem
files: [store/instances/*.json]
limits: {time: 30, gap: 0.01}
tables:
- {id: cost, rows: [problem], metric: objective, aggregate: sum}
