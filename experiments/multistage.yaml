# A. R. Clark, PhD thesis, UNICAMP, 1990, sections 2.5 and 3.4. docs/background/multistage-study.md discusses the tables.
version: 1
name: multistage
title: Multi-stage lot sizing with lead times
description: >-
  The experiments of Clark (1990), with the thesis's own heuristics, cuts, Lagrangian bound and search. Its random draws
  are lost and it ran two replications a cell, so the tables agree with it in distribution and not digit by digit. GP1 is
  the heuristic's cost over the root bound, GP2 that cost over the least open bound after 500 nodes, and GP3 the best plan
  over that bound, each less 1.
seed: 1990
problem: multistage
solvers: [highs]
limits: {time: 60, memory: 1024}

studies:
- name: cuts
  generator: {structure: general, components: 10, capacity: none}
  factors: {costs: [high, medium, low], replication: 1..10}
  methods:
  - {name: cuts, label: V1, options: {family: v1}}
  - {name: cuts, label: V1-stopped, options: {family: v1, stop: v3_count}}
  - {name: cuts, label: V3, options: {family: v3}}
  - {name: cuts, label: no-cuts, options: {family: none}}
- name: search
  generator: {components: 10, capacity: none}
  factors: {costs: [low, high], structure: [flat, general], replication: 1..10}
  methods:
  - {name: branch_and_bound, label: LP, options: {bound: lp}}
  - {name: branch_and_bound, label: V1, options: {bound: v1}}
  - {name: branch_and_bound, label: Lagrangian, options: {bound: lagrangian}}
- name: capacitated-search
  generator: {components: 10, capacity: published}
  factors: {costs: [low, high], structure: [flat, general], replication: 1..10}
  methods:
  - {name: branch_and_bound, label: V1, options: {bound: v1}}
  - {name: branch_and_bound, label: Lagrangian, options: {bound: lagrangian}}
- name: large
  generator: {components: 40}
  factors: {capacity: [none, tightest], costs: [low, high], structure: [flat, general], replication: 1..10}
  methods:
  - {name: lagrangian, label: Lagrangian, options: {iterations: 1000}}
- name: optimum
  generator: {components: 10, capacity: none}
  factors: {costs: [low, high], structure: [flat, general], replication: 1..10}
  methods: [default]
- name: capacitated-optimum
  generator: {components: 10, capacity: published}
  factors: {costs: [low, high], structure: [flat, general], replication: 1..10}
  methods: [default]
  limits: {time: 30, settle: {time: 5, gap: 0.005}}
- name: large-optimum
  generator: {components: 40}
  factors: {capacity: [none, tightest], costs: [low, high], structure: [flat, general], replication: 1..3}
  methods: [default]
  limits: {time: 60, settle: {time: 10, gap: 0.015}}
- name: rolling
  generator: {components: 10, capacity: none, costs: high, periods: 18}
  factors: {structure: [flat, general], replication: 1..10}
  methods:
  - {name: rolling, options: {planner: [heuristic, default], horizon: [1, 2, 3, 4, 6, 9]}}
  limits: {gap: 0.002}
- name: hindsight
  generator: {components: 10, capacity: none, costs: high, periods: 18}
  factors: {structure: [flat, general], replication: 1..10}
  methods: [default]
  limits: {time: 30, settle: {time: 3, gap: 0.005}}

profiles:
  smoke:
    factors: {replication: [1]}
    generator: {periods: 8}
    studies:
      optimum: {limits: {time: 1}}
      capacitated-optimum: {limits: {time: 1}}
      large-optimum: {limits: {time: 2}}
      hindsight: {limits: {time: 1}}
  standard: {}
  thesis:
    factors: {replication: 1..2}
    limits: {time: 600, settle: false}

tables:
- id: clark-2.5.3
  title: V1 against V3 cuts at the root
  note: >-
    V1-stopped adds only as many V1 cuts as there are V3 cuts. The thesis omits it where V1 needs fewer. With low costs lotlab
    adds about a quarter more V1 cuts, and more on every seed tried, but reaches a like bound. The cause is not known.
  study: cuts
  rows: [costs]
  columns: [method]
  range: true
  metrics:
  - {label: cuts, metric: cuts, decimals: 0}
  - {label: GP1, metric: gp1, percent: true, better: less}
  published:
    source: Clark (1990), Table 2.5.3
    columns: [V1 cuts, V1 GP1, V1-stopped cuts, V1-stopped GP1, V3 cuts, V3 GP1, no-cuts GP1]
    rows:
    - [high, [171, 119], [12.2, 11.4], 170, 12.2, [170, 129], [16.7, 16.3], [33.3, 30.3]]
    - [medium, [227, 210], [6.87, 5.57], null, null, [266, 258], [10.0, 8.81], [20.4, 19.3]]
    - [low, [192, 221], [1.35, 2.65], [175, 205], [1.44, 2.69], [175, 205], [3.96, 4.90], [10.2, 11.1]]

- id: clark-2.5.4.1
  title: V1 cuts found, without capacity
  note: &more_cuts >-
    For low costs and the general structure without capacity, both sides repeat their counts of Table 2.5.3, where lotlab adds
    about a quarter more cuts. The cause is not known.
  study: search
  where: {method: V1}
  rows: [costs, structure]
  metric: cuts
  decimals: 0
  range: true
  published:
    source: Clark (1990), Table 2.5.4.1
    columns: [cuts]
    rows:
    - [low, flat, [184, 212]]
    - [low, general, [192, 221]]
    - [high, flat, [70, 51]]
    - [high, general, [171, 157]]

- id: clark-2.5.4.2
  title: Guarantees (%) of a 500-node search, without capacity
  study: search
  rows: [costs, structure]
  columns: [method]
  percent: true
  better: less
  range: true
  metrics:
  - {label: GP1, metric: gp1}
  - {label: GP2, metric: gp2}
  - {label: GP3, metric: gp3}
  published:
    source: Clark (1990), Table 2.5.4.2
    columns: [LP GP1, LP GP2, LP GP3, V1 GP1, V1 GP2, V1 GP3, Lagrangian GP1, Lagrangian GP2, Lagrangian GP3]
    rows:
    - [low, flat, [9.96, 9.21], [7.41, 6.82], [7.36, 6.77], [0.60, 1.50], [0.28, 0.94], [0.05, 0.94],
       [0.22, 1.11], [0.16, 1.01], [0.07, 0.91]]
    - [low, general, [9.76, 11.24], [7.93, 8.29], [7.23, 8.12], [1.35, 2.65], [1.13, 2.35], [0.89, 1.45],
       [1.41, 0.99], [1.32, 0.93], [0.53, 0.23]]
    - [high, flat, [15.07, 16.72], [7.51, 10.43], [5.72, 9.43], [15.50, 8.08], [3.71, 3.59], [3.42, 2.35],
       [20.28, 6.91], [19.39, 6.39], [18.22, 6.39]]
    - [high, general, [25.61, 27.96], [18.20, 22.92], [16.75, 20.49], [12.15, 10.71], [10.31, 9.88], [6.52, 8.99],
       [19.29, 9.63], [18.49, 9.06], [15.63, 6.59]]

- id: clark-3.4.3.1
  title: V1 cuts found, with and without capacity
  note: *more_cuts
  study: [capacitated-search, search]
  where: {method: V1}
  rows: [costs, structure]
  columns: [capacity]
  metric: cuts
  decimals: 0
  range: true
  published:
    source: Clark (1990), Table 3.4.3.1
    columns: [published, none]
    rows:
    - [low, flat, [220, 230], [184, 212]]
    - [low, general, [247, 258], [192, 221]]
    - [high, flat, [75, 83], [70, 51]]
    - [high, general, [192, 90], [171, 157]]

- id: clark-3.4.3.2
  title: Guarantees (%) of a 500-node search, with two resources
  study: capacitated-search
  rows: [costs, structure]
  columns: [method]
  percent: true
  better: less
  range: true
  metrics:
  - {label: GP1, metric: gp1}
  - {label: GP2, metric: gp2}
  - {label: GP3, metric: gp3}
  published:
    source: Clark (1990), Table 3.4.3.2
    columns: [V1 GP1, V1 GP2, V1 GP3, Lagrangian GP1, Lagrangian GP2, Lagrangian GP3]
    rows:
    - [low, flat, [2.01, 1.46], [1.65, 1.07], [1.28, 1.03], [1.35, 1.36], [1.26, 1.32], [0.30, 1.17]]
    - [low, general, [11.13, 4.89], [10.87, 4.59], [6.67, 3.07], [4.72, 14.17], [4.60, 13.66], [3.47, 9.59]]
    - [high, flat, [10.80, 7.42], [8.35, 6.34], [4.70, 4.13], [9.90, 10.46], [9.12, 9.37], [7.84, 7.67]]
    - [high, general, [12.67, 19.15], [12.12, 18.83], [5.93, 15.30], [36.50, 29.00], [34.34, 27.08], [19.64, 15.21]]

- id: clark-draws
  title: Draws until the heuristic finds a plan within the published capacities
  study: capacitated-search
  where: {method: Lagrangian}
  rows: [costs, structure]
  metric: draws
  decimals: 1
  range: true

- id: clark-3.4.4.1
  title: The tightest mean capacities at which the heuristic finds a plan, 40 components
  note: >-
    Each replication is searched for its own limit. The published pairs are the ends of one uniform distribution a cell, at
    which only rare draws had a plan, so compare them with the low end of the range.
  study: large
  where: {capacity: tightest}
  rows: [costs, structure]
  decimals: 0
  range: true
  metrics:
  - {label: R1, metric: capacity_1}
  - {label: R2, metric: capacity_2}
  published:
    source: Clark (1990), Table 3.4.4.1
    columns: [R1, R2]
    rows:
    - [low, flat, [10500, 11000], [12500, 13000]]
    - [low, general, [26000, 27000], [27000, 28000]]
    - [high, flat, [7000, 7500], [9000, 9500]]
    - [high, general, [15000, 16000], [20000, 21000]]

- id: clark-3.4.4.2
  title: The heuristic's guarantee GP1 (%) against 1000 subgradient iterations, 40 components
  study: large
  rows: [costs, structure]
  columns: [capacity]
  metric: gp1
  percent: true
  better: less
  range: true
  published:
    source: Clark (1990), Table 3.4.4.2
    columns: [none, tightest]
    rows:
    - [low, flat, [0.09, 0.95], [3.60, 3.26]]
    - [low, general, [2.54, 0.66], [2.28, 7.42]]
    - [high, flat, [11.47, 25.38], [25.58, 30.30]]
    - [high, general, [24.05, 27.56], [56.83, 58.79]]

- id: clark-optimum
  title: GP1 (%) split into the heuristic's error and the bound's, 10 components
  note: >-
    The table that the thesis leaves as future work. The optimum is the best plan of any run on the instance, and `unproven`
    is how far above the best bound it lies. The `default` rows show the multi-commodity bound.
  study: [search, capacitated-search, optimum, capacitated-optimum]
  rows: [capacity, costs, structure, method]
  metrics: &split
  - {label: optimum, metric: best_objective, decimals: 0}
  - {label: GP1, metric: gp1, percent: true}
  - {label: heuristic, metric: (root_objective - best_objective) / root_bound, percent: true}
  - {label: bound, metric: (best_objective - root_bound) / root_bound, percent: true}
  - {label: unproven, metric: (best_objective - best_bound) / root_bound, percent: true}

- id: clark-optimum-search
  title: GP2 and GP3 (%) split into the plans' errors and the final bound's, 10 components
  note: GP2 is `heuristic` plus `bound`, and GP3 is `incumbent` plus `bound`.
  study: [search, capacitated-search, optimum, capacitated-optimum]
  rows: [capacity, costs, structure, method]
  percent: true
  metrics:
  - {label: heuristic, metric: (root_objective - best_objective) / bound}
  - {label: incumbent, metric: (objective - best_objective) / bound}
  - {label: bound, metric: (best_objective - bound) / bound}

- id: clark-optimum-large
  title: GP1 (%) split into the heuristic's error and the bound's, 40 components
  note: The first three replications. The best plan is not proven optimal, so up to `unproven` of the bound's part is the heuristic's.
  study: [large, large-optimum]
  where: {replication: [1, 2, 3]}
  rows: [capacity, costs, structure, method]
  metrics: *split

- id: multistage-gaps
  title: The default method's gap (%)
  note: >-
    The standard profile allows 60 s, and 30 s for 10 components with capacity. To stay short it solves 3 replications of 40
    components instead of 10, and stops those after 10 s once the gap is 1.5% (10 components with capacity: 5 s and 0.5%).
  study: [optimum, capacitated-optimum, large-optimum]
  rows: [components, capacity, costs, structure]
  metrics:
  - {label: runs, metric: seconds, aggregate: count, decimals: 0}
  - {label: mean gap, metric: gap, percent: true}
  - {label: worst gap, metric: gap, aggregate: max, percent: true}
  - {label: seconds, metric: seconds, decimals: 1}

- id: multistage-rolling
  title: Realised cost of a rolling horizon, % above the best plan in hindsight
  note: 10 components, high setup costs, no capacity. The row without a horizon is the plan made in hindsight.
  study: [rolling, hindsight]
  rows: [option_planner, option_horizon]
  columns: [structure]
  metric: objective / best_objective - 1
  percent: true
  range: true

# The methods and capacity settings of one replication share its data.
replicate: replication
# `make spread` measures this file.
spread: spread/multistage.yaml

plots:
- id: cut-strength
  title: "Bound strength by family of cuts: the same heuristic plan over each root bound"
  kind: bars
  table: clark-2.5.3
  where: {metric: GP1}
  x: costs
  series: method
  published: true
- id: bound-strength
  title: Bound strength by method, at the root and after 500 nodes, without capacity
  kind: bars
  table: clark-2.5.4.2
  where: {metric: [GP1, GP3]}
  x: [costs, structure]
  series: method
  published: true
- id: capacitated-bound-strength
  title: Bound strength by method, at the root and after 500 nodes, with two resources
  kind: bars
  table: clark-3.4.3.2
  where: {metric: [GP1, GP3]}
  x: [costs, structure]
  series: method
  published: true
- {id: large, kind: bars, table: clark-3.4.4.2, x: [costs, structure], series: capacity, label: GP1 (%), published: true}
- id: error-split
  kind: stacked
  table: clark-optimum
  where: {metric: [heuristic, bound]}
  x: [structure, method]
  series: metric
  label: part of GP1 (%)
- id: gaps
  kind: heat_map
  table: multistage-gaps
  where: {metric: mean gap}
  x: structure
  series: [capacity, costs]
- id: rolling
  kind: lines
  table: multistage-rolling
  where: {option_planner: [heuristic, default]}
  x: option_horizon
  series: option_planner
  label: cost above hindsight (%)
- id: progress
  title: Plan and bound over time, with high setup costs and the general structure
  kind: progress
  where: {study: [search, capacitated-search, large-optimum], replication: 1, costs: high, structure: general}
  label: cost

# A smaller guarantee is a better one, so each value is the allegedly worse side less the better, in percentage points.
claims:
- id: cuts-raise-the-bound
  text: Even the weaker V3 cuts raise the linear relaxation's bound.
  source: Clark, section 2.5.3
  table: clark-2.5.3
  metric: GP1
  groups: {plain: {method: no-cuts}, v3: {method: V3}}
  value: plain - v3
  above: 0
- id: v1-beats-v3
  text: V1 cuts give a stronger bound than V3 cuts.
  source: Clark, section 2.5.3
  table: clark-2.5.3
  metric: GP1
  groups: {v3: {method: V3}, v1: {method: V1}}
  value: v3 - v1
  above: 0
- id: v1-is-more-efficient
  text: Cut for cut, V1 is more efficient than V3.
  source: Clark, section 2.5.3
  table: clark-2.5.3
  metric: GP1
  groups: {v3: {method: V3}, as_many_v1: {method: V1-stopped}}
  value: v3 - as_many_v1
  above: 0
- id: cuts-beat-lp
  text: After 500 nodes, V1 cuts give a better guarantee than the plain linear relaxation.
  source: Clark, chapter 4
  table: clark-2.5.4.2
  metric: GP3
  groups: {lp: {method: LP}, v1: {method: V1}}
  value: lp - v1
  above: 0
- id: lagrangian-beats-lp
  text: After 500 nodes, the Lagrangian bound gives a better guarantee than the plain linear relaxation.
  source: Clark, chapter 4
  table: clark-2.5.4.2
  metric: GP3
  groups: {lp: {method: LP}, lagrangian: {method: Lagrangian}}
  value: lp - lagrangian
  above: 0
- id: lagrangian-is-faster
  text: The search is faster with the Lagrangian bound than with cuts.
  source: Clark, chapter 4
  table: clark-2.5.4.2
  metric: seconds
  groups: {lagrangian: {method: Lagrangian}, v1: {method: V1}}
  value: lagrangian / v1
  below: 1
- id: cuts-win-at-high-costs
  text: With capacity and high setup costs, cuts give a better guarantee after 500 nodes than the Lagrangian bound.
  source: Clark, section 3.4.3
  table: clark-3.4.3.2
  where: {costs: high}
  metric: GP3
  groups: {lagrangian: {method: Lagrangian}, v1: {method: V1}}
  value: lagrangian - v1
  above: 0
- id: setup-costs-hurt
  text: Without capacity, the guarantee after 500 nodes worsens with setup cost.
  source: Clark, chapter 4
  table: clark-2.5.4.2
  where: {method: [V1, Lagrangian]}
  metric: GP3
  groups: &costs {high: {costs: high}, low: {costs: low}}
  value: high - low
  above: 0
- id: setup-costs-hurt-with-capacity
  text: With capacity, the guarantee after 500 nodes worsens with setup cost.
  source: Clark, chapter 4
  table: clark-3.4.3.2
  metric: GP3
  groups: *costs
  value: high - low
  above: 0
- id: flat-is-easier
  text: Without capacity, the guarantee after 500 nodes is better for flat structures.
  source: Clark, chapter 4
  table: clark-2.5.4.2
  where: {method: [V1, Lagrangian]}
  metric: GP3
  groups: &structures {general: {structure: general}, flat: {structure: flat}}
  value: general - flat
  above: 0
- id: flat-is-easier-with-capacity
  text: With capacity, the guarantee after 500 nodes is better for flat structures.
  source: Clark, chapter 4
  table: clark-3.4.3.2
  metric: GP3
  groups: *structures
  value: general - flat
  above: 0
- id: large-setup-costs
  text: With 40 components, the heuristic's guarantee is better at low setup costs.
  source: Clark, chapter 4
  table: clark-3.4.4.2
  groups: *costs
  value: high - low
  above: 0
- id: large-structure
  text: With 40 components, the heuristic's guarantee is better for flat structures.
  source: Clark, chapter 4
  table: clark-3.4.4.2
  groups: *structures
  value: general - flat
  above: 0
- id: large-capacity
  text: With 40 components, the heuristic's guarantee is better when capacity is not tight.
  source: Clark, chapter 4
  table: clark-3.4.4.2
  groups: {tight: {capacity: tightest}, unlimited: {capacity: none}}
  value: tight - unlimited
  above: 0
