# S. B. Teixeira, MSc dissertation, UNESP, 2019, chapters 3 and 4. docs/problems/flexibility.md explains the generator.
version: 1
name: flexibility
title: Lot sizing with flexible plants and transport cost
description: >-
  The 1000 instances of Teixeira (2019): 20 bases, 4 or 6 items, five capacity levels and five link budgets. The author's
  random draws are lost, so the tables agree with hers in distribution and not digit by digit. Her times come from CPLEX
  12.6 on another machine.
seed: 2019
methods: [default]
solvers: [highs]
# A run stops at 0.1%, or at 0.5% after 2 seconds; only wider gaps get the whole time. With spare capacity all that
# flexibility saves is under 1%, so there a gap of 0.5% would say little. Level 90 is the hardest, and gets
# more time.
limits:
  time: 8
  gap: 0.001
  memory: 1024
  settle: {time: 2, gap: 0.005}
  except:
  - {where: {capacity: [110, 120]}, settle: false}
  - {where: {capacity: 90}, time: 60, settle: {time: 5, gap: 0.02}}

studies:
- name: grid
  problem: flexibility
  factors:
    base: 1..20
    items: [4, 6]
    capacity: [80, 90, 100, 110, 120]
    flexibility: [dedicated, "20", "50", "80", total]
- name: example
  limits: {gap: 0, settle: false}
  instances:
    worked-example:
      problem: flexibility
      periods: 2
      link_budget: 4
      items:
      - {name: I1, setup_cost: 1000, setup_time: 40, holding_cost: 5}
      - {name: I2, setup_cost: 600, setup_time: 50, holding_cost: 3}
      - {name: I3, setup_cost: 400, setup_time: 20, holding_cost: 2}
      plants:
      - {name: P1, capacity: 160, overtime_cost: 300}
      - {name: P2, capacity: 160, overtime_cost: 300}
      - {name: P3, capacity: 160, overtime_cost: 300}
      customers: [C1, C2, C3, C4]
      transport_cost:
        P1: {C1: 0.265800677, C2: 0.222182657, C3: 0.277852478, C4: 0.1459683}
        P2: {C1: 0.066, C2: 0.265580496, C3: 0.098407316, C4: 0.273411777}
        P3: {C1: 0.162996932, C2: 0.242258126, C3: 0.069971422, C4: 0.278111488}
      demand:
        I1:
          C1: [108, 107]
          C2: [117, 92]
          C3: [0, 99]
          C4: [80, 91]
        I2:
          C1: [0, 89]
          C2: [0, 0]
          C3: [0, 0]
          C4: [105, 102]
        I3:
          C1: [117, 86]
          C2: [107, 120]
          C3: [110, 0]
          C4: [78, 119]

profiles:
  smoke:
    factors: {base: [1]}
    limits: {time: 1}
  standard: {}
  thesis:
    methods: [printed]
    limits: {time: 3600, settle: false, memory: 16384}

tables:
- id: teixeira-example
  title: The worked example's cost
  note: The printed optimum is too high. The printed plan costs 291846.46 on the printed data, and is not optimal either.
  study: example
  rows: [instance]
  metrics: [objective, bound]
  published:
    source: Teixeira, section 3.2
    columns: [objective]
    rows:
    - [worked-example, 294499.53]
    errata:
    - reason: The printed plan costs 291846.46 on the printed data, and the proven optimum is 291786.58.

- id: teixeira-5
  title: The worked example's links and setups
  note: The plants differ only in transport cost, so nearly equal plans can look very different.
  study: example
  plan_table: setups
  rows: [item, plant]
  columns: [period]
  metrics: [link, setup]
  decimals: 0
  published:
    source: Teixeira, Table 5
    columns: [1 link, 1 setup, 2 link, 2 setup]
    rows:
    - [I1, P1, 1, 1, 1, 1]
    - [I1, P2, 0, 0, 0, 0]
    - [I1, P3, 0, 0, 0, 0]
    - [I2, P1, 0, 0, 0, 0]
    - [I2, P2, 0, 0, 0, 0]
    - [I2, P3, 1, 1, 1, 0]
    - [I3, P1, 0, 0, 0, 0]
    - [I3, P2, 1, 1, 1, 1]
    - [I3, P3, 1, 0, 1, 1]
    errata:
    - &not_optimal
      reason: The plan is printed as optimal, but costs 291846.46, and lotlab's checked plan costs 291786.58.

- id: teixeira-6
  title: The worked example's deliveries
  note: A line that only one of the two plans has is empty for the other.
  study: example
  plan_table: shipments
  rows: [item, plant, made, due, customer]
  metric: quantity
  aggregate: sum
  decimals: 0
  published:
    source: Teixeira, Table 6
    columns: [quantity]
    rows:
    - [I1, P1, 1, 1, C1, 108]
    - [I1, P1, 1, 1, C2, 117]
    - [I1, P1, 1, 1, C4, 80]
    - [I1, P1, 2, 2, C1, 107]
    - [I1, P1, 2, 2, C2, 92]
    - [I1, P1, 2, 2, C3, 99]
    - [I1, P1, 2, 2, C4, 91]
    - [I2, P3, 1, 1, C4, 105]
    - [I2, P3, 1, 2, C1, 89]
    - [I2, P3, 1, 2, C4, 102]
    - [I3, P2, 1, 1, C1, 117]
    - [I3, P2, 1, 1, C2, 107]
    - [I3, P2, 1, 1, C3, 110]
    - [I3, P2, 1, 1, C4, 78]
    - [I3, P2, 2, 2, C1, 20]
    - [I3, P2, 2, 2, C2, 120]
    - [I3, P3, 2, 2, C1, 66]
    - [I3, P3, 2, 2, C4, 119]
    errata:
    - *not_optimal

- id: teixeira-7
  title: The worked example's overtime
  note: The published 286 is a misprint for 186, as the stated total of 1917 confirms.
  study: example
  plan_table: capacity
  rows: [plant, period]
  metric: overtime
  decimals: 0
  published:
    source: Teixeira, Table 7
    columns: [overtime]
    rows:
    - [P1, 1, 185]
    - [P1, 2, 269]
    - [P2, 1, 272]
    - [P2, 2, 0]
    - [P3, 1, 286]
    - [P3, 2, 45]
    errata:
    - {rows: [[P3, 1]], reason: "A misprint for 186, as the stated total of 1917 confirms."}
    - *not_optimal

- id: teixeira-8
  title: Instances run
  study: grid
  rows: [capacity]
  columns: [flexibility]
  metric: seconds
  aggregate: count
  published:
    source: Teixeira, Table 8
    columns: [dedicated, 20, 50, 80, total]
    rows:
    - [80, 40, 40, 40, 40, 40]
    - [90, 40, 40, 40, 40, 40]
    - [100, 40, 40, 40, 40, 40]
    - [110, 40, 40, 40, 40, 40]
    - [120, 40, 40, 40, 40, 40]

- id: teixeira-9
  title: Mean cost, as a percentage of the dedicated plants'
  note: >-
    Where a published cost rises with more links, that solve was unfinished; optimal costs cannot rise. The mean for 6 items
    and 20% of the links takes in two such costs. Where capacity is spare, links save only transport, so the last tenths of a
    point depend on the map, which is lost.
  study: grid
  rows: [items, capacity]
  mean_over: capacity
  columns: [flexibility]
  metric: objective
  baseline: dedicated
  published:
    source: Teixeira, Table 9
    draws: 20
    columns: [dedicated, 20, 50, 80, total]
    rows:
    - [4, 80, 100, 100.00, 99.96, 100.04, 99.99]
    - [4, 90, 100, 99.98, 89.19, 88.99, 89.18]
    - [4, 100, 100, 99.78, 85.76, 85.56, 85.53]
    - [4, 110, 100, 99.74, 99.34, 99.15, 99.12]
    - [4, 120, 100, 99.74, 99.35, 99.15, 99.12]
    - [4, mean, 100, 99.85, 94.72, 94.58, 94.59]
    - [6, 80, 100, 102.21, 104.59, 101.18, 101.00]
    - [6, 90, 100, 105.45, 93.84, 89.39, 90.85]
    - [6, 100, 100, 89.17, 88.74, 88.59, 88.58]
    - [6, 110, 100, 99.63, 99.26, 98.53, 99.16]
    - [6, 120, 100, 99.62, 99.27, 99.17, 99.18]
    - [6, mean, 100, 99.22, 97.14, 95.37, 95.75]
    errata:
    - rows: [[4, 80]]
      columns: [80, total]
      reason: &rises The cost rises with more links, which an optimal cost cannot. Those solves were unfinished.
    - {rows: [[6, 80]], columns: [20, 50, 80, total], reason: *rises}
    - {rows: [[6, 90]], columns: [20], reason: *rises}
    - {rows: [[4, 90], [4, mean], [6, 90], [6, 120], [6, mean]], columns: [total], reason: *rises}
    - rows: [[6, 110]]
      columns: [80]
      reason: &below_bound >-
        The cost is 0.64% below that of total flexibility, which Table 11 puts within 0.09% of its bound. No plan can be.

- id: teixeira-10
  title: Mean cost, as a percentage of total flexibility's
  note: >-
    Each published cell divides one unfinished solve by another. With 6 items at level 90 their gaps are 22 to 30% (Table 11),
    and with 4 items at level 100 about 1%, which is more than the differences from lotlab there.
  study: grid
  rows: [items, capacity]
  mean_over: capacity
  columns: [flexibility]
  metric: objective
  baseline: total
  published:
    source: Teixeira, Table 10
    draws: 20
    columns: [dedicated, 20, 50, 80, total]
    rows:
    - [4, 80, 100.01, 100.01, 99.97, 100.05, 100]
    - [4, 90, 112.13, 112.10, 100.01, 99.78, 100]
    - [4, 100, 116.92, 116.67, 100.27, 100.04, 100]
    - [4, 110, 100.89, 100.63, 100.22, 100.03, 100]
    - [4, 120, 100.89, 100.63, 100.23, 100.04, 100]
    - [4, mean, 106.17, 106.01, 100.14, 99.99, 100]
    - [6, 80, 99.01, 101.19, 103.55, 100.18, 100]
    - [6, 90, 110.08, 116.08, 103.29, 98.40, 100]
    - [6, 100, 112.89, 100.66, 100.18, 100.01, 100]
    - [6, 110, 100.85, 100.47, 100.10, 99.36, 100]
    - [6, 120, 100.83, 100.45, 100.10, 100.00, 100]
    - [6, mean, 104.73, 103.77, 101.35, 99.59, 100]
    errata:
    - {rows: [[4, 80]], columns: [50, 80], reason: *rises}
    - {rows: [[6, 80]], columns: [dedicated, 20, 50, 80], reason: *rises}
    - {rows: [[6, 90]], columns: [20, 80], reason: *rises}
    - {rows: [[4, 90], [4, mean], [6, mean]], columns: [80], reason: *rises}
    - {rows: [[6, 110]], columns: [80], reason: *below_bound}
    - {rows: [[6, mean]], columns: [50], reason: "It is not the mean of its cells, which is 101.44."}

- id: teixeira-11
  title: Mean gap (%)
  note: A run stops as soon as its gap is 0.1%, so cells that are published well below that differ.
  study: grid
  rows: [items, capacity]
  mean_over: capacity
  columns: [flexibility]
  metric: gap
  percent: true
  better: less
  published:
    source: Teixeira, Table 11
    draws: 20
    columns: [dedicated, 20, 50, 80, total]
    rows:
    - [4, 80, 0.00, 0.05, 1.07, 1.09, 1.03]
    - [4, 90, 0.00, 0.01, 12.73, 11.06, 11.15]
    - [4, 100, 0.00, 0.05, 0.88, 1.06, 0.67]
    - [4, 110, 0.00, 0.01, 0.05, 0.03, 0.05]
    - [4, 120, 0.00, 0.01, 0.05, 0.03, 0.06]
    - [4, mean, 0.00, 0.03, 2.95, 2.65, 2.59]
    - [6, 80, 0.00, 3.75, 5.75, 3.12, 2.91]
    - [6, 90, 0.00, 29.52, 27.13, 21.70, 23.41]
    - [6, 100, 0.00, 2.20, 2.20, 2.09, 1.91]
    - [6, 110, 0.00, 0.09, 0.11, 0.10, 0.09]
    - [6, 120, 0.00, 0.09, 0.14, 0.10, 0.10]
    - [6, mean, 0.00, 7.13, 7.07, 5.42, 5.68]

- id: teixeira-12
  title: Mean seconds a run
  note: The published times come from CPLEX 12.6 on another machine, on other draws. A shorter time is not called better where Table 11's gap differs.
  study: grid
  rows: [items, capacity]
  mean_over: capacity
  columns: [flexibility]
  metric: seconds
  better: less
  # Stopping early is no gain if it leaves a wider gap.
  unless_worse_in: teixeira-11
  published:
    source: Teixeira, Table 12
    draws: 20
    columns: [dedicated, 20, 50, 80, total]
    rows:
    - [4, 80, 0.14, 200.74, 2870.68, 2797.64, 2787.87]
    - [4, 90, 0.16, 196.87, 3600.00, 3600.00, 3600.00]
    - [4, 100, 0.15, 15.41, 2836.08, 2889.07, 2321.31]
    - [4, 110, 0.15, 4.40, 57.29, 26.32, 11.06]
    - [4, 120, 0.15, 4.39, 93.43, 80.93, 14.25]
    - [4, mean, 0.15, 84.36, 1891.50, 1878.79, 1746.90]
    - [6, 80, 0.30, 3600.00, 3562.44, 3497.47, 3404.96]
    - [6, 90, 0.27, 3600.00, 3600.00, 3600.00, 3600.00]
    - [6, 100, 0.27, 3600.00, 3600.00, 3600.00, 3600.00]
    - [6, 110, 0.27, 689.10, 1014.49, 612.75, 352.51]
    - [6, 120, 0.28, 887.30, 1096.50, 921.28, 723.85]
    - [6, mean, 0.28, 2475.28, 2574.69, 2446.30, 2336.26]

- id: teixeira-13
  title: Capacity used (%)
  study: grid
  rows: [items, capacity]
  mean_over: capacity
  columns: [flexibility]
  metric: capacity_use
  percent: true
  published:
    source: Teixeira, Table 13
    draws: 20
    columns: [dedicated, 20, 50, 80, total]
    rows:
    - [4, 80, 114.60, 114.60, 114.58, 114.57, 114.58]
    - [4, 90, 101.86, 101.86, 101.99, 101.99, 102.00]
    - [4, 100, 91.68, 91.68, 91.73, 91.73, 91.74]
    - [4, 110, 83.34, 83.34, 83.34, 83.34, 83.34]
    - [4, 120, 76.40, 76.40, 76.40, 76.40, 76.40]
    - [4, mean, 93.57, 93.57, 93.61, 93.61, 93.61]
    - [6, 80, 114.30, 114.30, 114.63, 114.34, 114.32]
    - [6, 90, 101.60, 101.66, 101.90, 101.83, 101.84]
    - [6, 100, 91.44, 91.48, 91.48, 91.49, 91.49]
    - [6, 110, 83.13, 83.13, 83.13, 83.13, 83.13]
    - [6, 120, 76.20, 76.20, 76.20, 76.20, 76.20]
    - [6, mean, 93.33, 93.35, 93.47, 93.40, 93.40]

- id: teixeira-14
  title: Shares of the cost (%), with dedicated plants
  note: >-
    Transport's share, and with it setup's, depends on the map, which is lost. At level 120 with 4 items, seeds 1 to 10 put it
    between 19.5 and 27.9. The published 25.8 lies among those, and so does the 20.4 of the seed 2019.
  study: grid
  rows: [items, capacity]
  mean_over: capacity
  where: {flexibility: dedicated}
  aggregate: share
  of: objective
  percent: true
  metrics: &cost_terms
  - {label: setup, metric: setup_cost}
  - {label: overtime, metric: overtime_cost}
  - {label: transport, metric: transport_cost}
  - {label: holding, metric: holding_cost}
  published:
    source: Teixeira, Table 14
    draws: 20
    columns: [setup, overtime, transport, holding]
    rows:
    - [4, 80, 1.33, 98.18, 0.46, 0.03]
    - [4, 90, 6.67, 88.83, 2.31, 2.19]
    - [4, 100, 62.47, 13.75, 21.67, 2.11]
    - [4, 110, 74.24, 0.00, 25.76, 0.00]
    - [4, 120, 74.24, 0.00, 25.76, 0.00]
    - [4, mean, 43.79, 40.15, 15.19, 0.87]
    - [6, 80, 1.39, 98.11, 0.47, 0.03]
    - [6, 90, 7.33, 87.82, 2.45, 2.40]
    - [6, 100, 65.39, 10.82, 21.89, 1.89]
    - [6, 110, 74.92, 0.00, 25.08, 0.00]
    - [6, 120, 74.92, 0.00, 25.08, 0.00]
    - [6, mean, 44.79, 39.35, 14.99, 0.86]

- id: teixeira-15
  title: Shares of the cost (%), with 20% of the links
  note: >-
    The published mean row for 4 items is not the mean of its cells. The shares of setup and transport depend on the map, as
    in Table 14.
  study: grid
  rows: [items, capacity]
  mean_over: capacity
  where: {flexibility: 20}
  aggregate: share
  of: objective
  percent: true
  metrics: *cost_terms
  published:
    source: Teixeira, Table 15
    draws: 20
    columns: [setup, overtime, transport, holding]
    rows:
    - [4, 80, 1.33, 98.18, 0.46, 0.03]
    - [4, 90, 6.67, 88.85, 2.29, 2.19]
    - [4, 100, 62.60, 13.78, 21.50, 2.11]
    - [4, 110, 74.44, 0.00, 25.56, 0.00]
    - [4, 120, 74.44, 0.00, 25.56, 0.00]
    - [4, mean, 45.75, 40.16, 15.71, 0.91]
    - [6, 80, 1.37, 98.04, 0.45, 0.13]
    - [6, 90, 7.13, 88.23, 2.30, 2.34]
    - [6, 100, 74.09, 0.00, 24.19, 1.72]
    - [6, 110, 75.20, 0.00, 24.80, 0.00]
    - [6, 120, 75.21, 0.00, 24.79, 0.00]
    - [6, mean, 46.60, 37.25, 15.31, 0.84]
    errata:
    - rows: [[4, mean]]
      columns: [setup, transport, holding]
      reason: They are not the means of their cells, which are 43.90, 15.07 and 0.87.

- id: teixeira-16
  title: Shares of the cost (%), with 50% of the links
  note: &map_and_stock >-
    The shares of setup and transport depend on the map, as in Table 14. With 6 items at level 80 the published plans spend
    over three times lotlab's share on stock. They are unfinished: Table 9 has them cost more than dedicated plants.
  study: grid
  rows: [items, capacity]
  mean_over: capacity
  where: {flexibility: 50}
  aggregate: share
  of: objective
  percent: true
  metrics: *cost_terms
  published:
    source: Teixeira, Table 16
    draws: 20
    columns: [setup, overtime, transport, holding]
    rows:
    - [4, 80, 1.34, 98.06, 0.45, 0.15]
    - [4, 90, 7.91, 87.05, 2.49, 2.55]
    - [4, 100, 73.80, 0.00, 24.44, 1.76]
    - [4, 110, 74.74, 0.00, 25.26, 0.00]
    - [4, 120, 74.73, 0.00, 25.27, 0.00]
    - [4, mean, 46.50, 37.02, 15.58, 0.89]
    - [6, 80, 1.56, 97.10, 0.41, 0.93]
    - [6, 90, 8.68, 84.40, 2.43, 4.48]
    - [6, 100, 74.53, 0.00, 23.85, 1.62]
    - [6, 110, 75.48, 0.00, 24.52, 0.00]
    - [6, 120, 75.47, 0.00, 24.53, 0.00]
    - [6, mean, 47.14, 36.30, 15.15, 1.41]

- id: teixeira-17
  title: Shares of the cost (%), with 80% of the links
  note: *map_and_stock
  study: grid
  rows: [items, capacity]
  mean_over: capacity
  where: {flexibility: 80}
  aggregate: share
  of: objective
  percent: true
  metrics: *cost_terms
  published:
    source: Teixeira, Table 17
    draws: 20
    columns: [setup, overtime, transport, holding]
    rows:
    - [4, 80, 1.35, 97.90, 0.44, 0.30]
    - [4, 90, 7.92, 86.92, 2.44, 2.72]
    - [4, 100, 74.08, 0.00, 24.27, 1.65]
    - [4, 110, 74.88, 0.00, 25.12, 0.00]
    - [4, 120, 74.88, 0.00, 25.12, 0.00]
    - [4, mean, 46.62, 36.97, 15.48, 0.93]
    - [6, 80, 1.43, 97.14, 0.43, 1.00]
    - [6, 90, 8.94, 84.87, 2.56, 3.64]
    - [6, 100, 74.74, 0.00, 23.72, 1.54]
    - [6, 110, 75.39, 0.00, 24.61, 0.00]
    - [6, 120, 75.55, 0.00, 24.45, 0.00]
    - [6, mean, 47.21, 36.40, 15.15, 1.24]

- id: teixeira-18
  title: Shares of the cost (%), with total flexibility
  note: *map_and_stock
  study: grid
  rows: [items, capacity]
  mean_over: capacity
  where: {flexibility: total}
  aggregate: share
  of: objective
  percent: true
  metrics: *cost_terms
  published:
    source: Teixeira, Table 18
    draws: 20
    columns: [setup, overtime, transport, holding]
    rows:
    - [4, 80, 1.34, 97.97, 0.44, 0.25]
    - [4, 90, 7.91, 87.10, 2.43, 2.57]
    - [4, 100, 74.15, 0.00, 24.24, 1.61]
    - [4, 110, 74.90, 0.00, 25.10, 0.00]
    - [4, 120, 74.91, 0.00, 25.09, 0.00]
    - [4, mean, 46.64, 37.01, 15.46, 0.89]
    - [6, 80, 1.44, 97.19, 0.43, 0.95]
    - [6, 90, 8.90, 85.02, 2.51, 3.57]
    - [6, 100, 74.72, 0.00, 23.71, 1.57]
    - [6, 110, 75.55, 0.00, 24.45, 0.00]
    - [6, 120, 75.54, 0.00, 24.46, 0.00]
    - [6, mean, 47.23, 36.44, 15.11, 1.22]

- id: lower-bounds
  title: Mean proven lower bound, as a percentage of the dedicated plants'
  note: The dissertation publishes no bounds. Each optimal value of Table 9 lies between this table and lotlab's Table 9.
  study: grid
  rows: [items, capacity]
  mean_over: capacity
  columns: [flexibility]
  metric: bound
  baseline: dedicated

# All 50 instances of a base share its data.
replicate: base
# All bases of a seed share its map. `make spread` measures this file.
spread: spread/flexibility.yaml

plots:
- id: cost-by-links
  title: Cost against the link budget, by capacity
  kind: lines
  table: teixeira-9
  x: flexibility
  series: capacity
  label: cost (% of dedicated)
  published: true
- id: gaps-by-capacity
  title: Mean gap with total flexibility, beside the dissertation's
  kind: bars
  table: teixeira-11
  where: {flexibility: total}
  x: capacity
  label: gap (%)
  published: true
- {id: gaps, kind: heat_map, table: teixeira-11, x: flexibility, series: capacity}
- {id: shares-dedicated, kind: stacked, table: teixeira-14, x: capacity, series: metric, label: share of the cost (%)}
- {id: shares-total, kind: stacked, table: teixeira-18, x: capacity, series: metric, label: share of the cost (%)}
- id: progress
  title: Plan and bound over time, with total flexibility
  kind: progress
  table: teixeira-9
  where: {base: 1, capacity: [90, 100], flexibility: total}
  label: cost

# The dissertation gives no margin for "matches" or "nearly": 1% of the cost and 90% of the saving are lotlab's readings.
claims:
- id: links-pay-4-items
  text: With 4 items, flexible plants cost less than dedicated ones at every capacity level.
  source: Teixeira, chapter 5
  table: teixeira-9
  where: {items: 4}
  each: capacity
  groups: &flexible_and_dedicated
    flexible: {flexibility: [20, 50, 80, total]}
    dedicated: {flexibility: dedicated}
  value: flexible / dedicated
  below: 1
- id: links-pay-6-items
  text: With 6 items, flexible plants cost less than dedicated ones at the capacity levels above 100.
  source: Teixeira, chapter 5
  table: teixeira-9
  where: {items: 6, capacity: [110, 120]}
  groups: *flexible_and_dedicated
  value: flexible / dedicated
  below: 1
- id: half-matches-total
  text: Half of the links match total flexibility, to within 1% of its cost.
  source: Teixeira, chapter 5
  table: teixeira-10
  each: items
  groups: {half: {flexibility: 50}, total: {flexibility: total}}
  value: half / total
  above: 0.99
  below: 1.01
- id: half-gives-the-saving
  text: Half of the links give nearly all (over 90%) of what total flexibility saves.
  source: Teixeira, chapter 5
  table: teixeira-9
  groups: {dedicated: {flexibility: dedicated}, half: {flexibility: 50}, total: {flexibility: total}}
  value: (dedicated - half) / (dedicated - total)
  above: 0.9
- id: eighty-beats-total
  text: Plans with 80% of the links cost less than those with all of them.
  source: Teixeira, chapter 5; optimal plans cannot, so this can hold only of unfinished solves
  table: teixeira-10
  groups: {eighty: {flexibility: 80}, total: {flexibility: total}}
  value: eighty / total
  below: 1
- id: few-links-suffice
  text: At the capacity levels above 100, 20% of the links come within 1% of total flexibility's cost.
  source: Teixeira, chapter 5
  table: teixeira-10
  where: {capacity: [110, 120]}
  groups: {few: {flexibility: 20}, total: {flexibility: total}}
  value: few / total
  below: 1.01
- id: links-cut-overtime
  text: Flexible plants spend less on overtime than dedicated ones.
  source: Teixeira, chapter 5
  table: teixeira-9
  metric: overtime_cost
  groups: *flexible_and_dedicated
  value: flexible / dedicated
  below: 1
- id: links-are-harder
  text: Choosing the links makes the problem harder, and leaves wider gaps than with dedicated plants.
  source: Teixeira, chapters 4 and 5
  table: teixeira-11
  groups: *flexible_and_dedicated
  value: flexible - dedicated
  above: 0
