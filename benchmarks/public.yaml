version: 1
name: public
title: The default methods on the field's public files, against the solver alone
description: >
  The files are not part of lotlab: docs/benchmarks.md says where to get them and how to lay them out. The methods were
  tuned on files of the half called `work` only. `facility_location` is the solver alone on the strongest model that
  lotlab exports, and `printed` on the plain one. Listed values are the best plans of those who publish the files.
best_known: data/multiplant/best-known.csv
methods: [default, facility_location]
limits: {time: 30, gap: 0.000001}

studies:
- name: multi-level-work
  labels: {set: multi-level, half: work}
  files:
  - data/multilevel/stadtler/aplus-G50[12]130.yaml
  - data/multilevel/stadtler/aplus-G501132.yaml
  - data/multilevel/stadtler/aplus-G502541.yaml
  - data/multilevel/stadtler/bplus-G511132.yaml
  - data/multilevel/stadtler/bplus-G5?[12][14]4?.yaml
  - data/multilevel/stadtler/c-?50[12]?3?.yaml
  - data/multilevel/stadtler/d-G?[14]2?41.yaml
  - data/multilevel/tempelmeier/PROBC/K8025132.TMP
  - data/multilevel/tempelmeier/PROBE/G0151131.TMP
- name: multi-level-held-out
  labels: {set: multi-level, half: held out}
  files:
  - data/multilevel/stadtler/aplus-G5011?1.yaml
  - data/multilevel/stadtler/aplus-G502342.yaml
  - data/multilevel/stadtler/bplus-G512131.yaml
  - data/multilevel/stadtler/bplus-G52?13?.yaml
  - data/multilevel/stadtler/c-?50[12]1[24]?.yaml
  - data/multilevel/stadtler/d-G?121?2.yaml
  - data/multilevel/stadtler/d-G542531.yaml
  - data/multilevel/tempelmeier/PROBC/G*.TMP
  - data/multilevel/tempelmeier/PROBE/G8*.TMP
- name: multi-plant-work
  labels: {set: multi-plant, half: work}
  files: [data/multiplant/AAA*.dat, data/multiplant/NBB*.dat, data/multiplant/matrix/AAA00_12_2_*.dat, data/multiplant/matrix/NBA*.dat]
  # The reformulation of the largest would take several GiB.
  methods: [default, printed]
  limits: {time: 60}
- name: multi-plant-held-out
  labels: {set: multi-plant, half: held out}
  files:
  - data/multiplant/AAB*.dat
  - data/multiplant/AB*.dat
  - data/multiplant/NA*.dat
  - data/multiplant/NBA*.dat
  - data/multiplant/matrix/AAA00_12_20_120.dat
  - data/multiplant/matrix/AB*.dat
  - data/multiplant/matrix/NA*.dat
  methods: [default, printed]
  limits: {time: 60}
- name: trigeiro-x-work
  labels: {set: Trigeiro X, half: work}
  files: [data/trigeiro/X11*.DAT, data/trigeiro/X2*.DAT]
- name: trigeiro-x-held-out
  labels: {set: Trigeiro X, half: held out}
  files: [data/trigeiro/X12*.DAT, data/trigeiro/X3*.DAT]
- name: trigeiro-g
  labels: {set: Trigeiro G, half: work}
  files: ['data/trigeiro/G5[37].DAT', 'data/trigeiro/G6[29].DAT', data/trigeiro/G72.DAT]
  limits: {time: 60}

tables:
- id: public
  title: Means over the files
  rows: [set, half, method]
  metrics:
  - {label: gap %, metric: gap, percent: true}
  - {label: above the best plan %, metric: objective / best_objective - 1, percent: true}
  - {label: below the best bound %, metric: 1 - bound / best_bound, percent: true}
  - {label: seconds, metric: seconds, decimals: 1}
- id: public-files
  title: Each file
  rows: [set, half, instance, method]
  metrics:
  - {label: plan, metric: objective, decimals: 0}
  - {label: bound, metric: bound, decimals: 0}
  - {label: gap %, metric: gap, percent: true}
  - {label: seconds, metric: seconds, decimals: 1}
  - {label: MiB, metric: peak_memory_mib, decimals: 0}
