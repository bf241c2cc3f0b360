version: 1
name: lotsizing-trigeiro
title: The default method against the printed formulation, on Trigeiro's F1 to F20
description: >
  The files are not part of lotlab; docs/problems/lotsizing.md says where to get them. Name them with
  --set files='FOLDER/F[1-9].DAT,FOLDER/F1[0-9].DAT,FOLDER/F20.DAT'.
files: ['trigeiro/F[1-9].DAT', 'trigeiro/F1[0-9].DAT', trigeiro/F20.DAT]
methods: [printed, default]
limits: {time: 5}

tables:
- id: lotsizing-trigeiro
  title: Means over the files
  rows: [method]
  metrics:
  - {label: LP gap %, metric: 1 - lp_bound / best_objective, percent: true}
  - {label: gap %, metric: gap, percent: true}
  - {label: above best plan %, metric: objective / best_objective - 1, percent: true, decimals: 3}
  - {label: seconds, metric: seconds}
- id: lotsizing-trigeiro-files
  title: Each file
  rows: [instance]
  columns: [method]
  metrics:
  - {label: cost, metric: objective, decimals: 0}
  - {label: gap %, metric: gap, percent: true}
  - {label: seconds, metric: seconds}
