# The runs behind `make regression`; docs/reference/regression.md explains them. Each must end with a proof, far inside its time
# limit, so that no result depends on the machine. Every problem is here, on both solvers.
version: 1
name: regression
title: Runs that must keep their answers
seed: 1
solvers: [highs, cbc]
limits: {time: 300, gap: 0}

studies:
- name: flexibility
  problem: flexibility
  generator: {base: 1, items: 2, customers: 3, periods: 3}
  factors: {capacity: [80, 110], flexibility: [dedicated, total]}
  methods: [default, printed]
- name: flexibility-cases
  files: [../cases/flexibility-example-2-links.yaml, ../cases/flexibility-example-4-links.yaml]
  methods: [default, printed]

- name: multistage
  problem: multistage
  generator: {components: 10, periods: 3, costs: high, replication: 1}
  factors: {structure: [flat, general], capacity: [none, tightest]}
  methods: [default, printed, installation, echelon, facility_location]
- name: multistage-cases
  files: [../cases/multistage-five-capacitated.yaml, ../cases/multistage-five-overloaded.yaml]

- name: lotsizing
  problem: lotsizing
  generator: {draw: 1, items: 2, periods: 3, customers: 2}
  factors:
    model: [single_item, multi_item, parallel_machines, multi_plant, production_transport, machine_flexibility]
  methods: [default, printed, shortest_path, facility_location]

- name: distribution
  problem: distribution
  generator: {base: 1, skus: 2, family_size: 2, centres: 3, periods: 5, minimum_order: 60}
  factors: {minimum_order_applies: [always, when_producing], minimum_shipment: [0, 100]}
  methods: [default, plain]

- name: network
  problem: network
  generator: {sites: 10, products: 3, periods: 4}
  factors: {base: 1..2, features: [none, stock, all]}

- name: freight
  problem: freight
  generator: {replicate: 1, centres: 3, vehicles: 2, demands: 5, instants: 7}
  factors: {variant: [free, routes, hired, applied]}
  methods: [default, printed]

- name: mip
  files: models/*
  methods: [default, plain]
