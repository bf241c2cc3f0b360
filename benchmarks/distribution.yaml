version: 1
name: distribution-size
title: Distribution at planning size
description: >
  The target is 200 SKUs, 5 centres and 26 weeks within 1% in 60 s, with the model built in under 6 s. The second study
  only builds its models, to show that time and memory grow in step with the non-zeros.
seed: 1
problem: distribution
generator: {family_size: 10, centres: 5, periods: 26}

studies:
- name: target
  generator: {skus: 200}
  factors: {base: 1..3}
  limits: {time: 60, gap: 0.01}
- name: growth
  factors: {skus: [200, 2000]}
  limits: {time: 0.01}

tables:
- id: distribution-target
  title: 200 SKUs, 5 centres and 26 weeks
  study: target
  rows: [base]
  metrics:
  - {label: gap %, metric: gap, percent: true}
  - {label: seconds, metric: seconds}
  - {label: build seconds, metric: build_seconds, decimals: 3}
- id: distribution-growth
  title: Model building at one and ten times the size
  study: growth
  rows: [skus]
  metrics:
  - {label: non-zeros, metric: nonzeros, decimals: 0}
  - {label: build seconds, metric: build_seconds, decimals: 3}
  - {label: peak MiB, metric: peak_memory_mib, decimals: 0}
