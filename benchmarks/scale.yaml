# 10,000 runs that take no time to solve, so that what is left is the harness.
# scripts/bench-scale.sh runs this, and measures the command from outside.
name: scale
title: The harness on 10,000 small runs
problem: lotsizing
generator: {model: single_item, load: unlimited}
factors: {periods: [6, 12], setup_scale: [1, 4], draw: 1..2500}
methods: [wagner_whitin]
replicate: draw
tables:
- {id: cost, rows: periods, columns: setup_scale, metric: objective, range: true}
- {id: solving, metric: seconds, aggregate: sum}
