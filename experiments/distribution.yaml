version: 1
name: distribution
title: Production and distribution of SKUs between centres
description: >
  How lost sales and cost respond to lead times, shipping capacity and minimum quantities. The source states a model and
  publishes no data or results, so the instances are generated and there is nothing to compare with. Along each row of
  levels the demand, costs and initial stock stay the same.
seed: 1
problem: distribution
generator: {skus: 20, family_size: 5, centres: 4, periods: 12}
limits: {time: 2, gap: 0.005}

studies:
- name: lead-time
  factors: {base: 1..3, lead_time: 0..4}
- name: shipping-capacity
  factors: {base: 1..3, shipping_capacity: [50, 70, 90, 110, 150]}
- name: minimum-order
  factors: {base: 1..3, minimum_order: [0, 60, 90, 120], minimum_order_applies: [always, when_producing]}
- name: minimum-shipment
  generator: {minimum_shipment_per: group}
  factors: {base: 1..3, minimum_shipment: [0, 100, 200]}

profiles:
  smoke:
    generator: {skus: 4, family_size: 2, centres: 3, periods: 6}
    factors: {base: [1]}
    limits: {time: 1}

tables:
- id: distribution-lead-time
  title: Lost sales and cost against the longest lead time, in periods
  note: Initial stock covers one to three periods; what cannot arrive before it runs out is lost.
  study: lead-time
  rows: [lead_time]
  metrics: &effects
  - {label: lost sales %, metric: lost_units, aggregate: share, of: demand_units, percent: true}
  - {label: total cost, metric: objective, decimals: 0}
  - {label: lost sales, metric: lost_sales_cost, decimals: 0}
  - {label: production, metric: production_cost, decimals: 0}
  - {label: setup, metric: setup_cost, decimals: 0}
  - {label: holding, metric: holding_cost, decimals: 0}
  - {label: transport, metric: transport_cost, decimals: 0}
  - {label: worst gap %, metric: gap, aggregate: max, percent: true}
- id: distribution-shipping-capacity
  title: Lost sales and cost against the factory's shipping capacity, as a percentage of the other centres' demand
  study: shipping-capacity
  rows: [shipping_capacity]
  metrics: *effects
- id: distribution-minimum-order
  title: Lost sales and cost against the minimum order, as a percentage of a period's mean demand
  note: "`always` is the source's constraint, which forces production in every period."
  study: minimum-order
  rows: [minimum_order_applies, minimum_order]
  metrics: *effects
- id: distribution-minimum-shipment
  title: Lost sales and cost against a group's minimum shipment, as a percentage of its mean demand at a centre
  study: minimum-shipment
  rows: [minimum_shipment]
  metrics: *effects

replicate: base

plots:
- id: lead-time
  title: Lost sales against the longest lead time
  kind: lines
  table: distribution-lead-time
  where: {metric: lost sales %}
  x: lead_time
- id: shipping-capacity
  title: Cost against the factory's shipping capacity
  kind: stacked
  table: distribution-shipping-capacity
  where: &terms {metric: [production, setup, holding, transport, lost sales]}
  x: shipping_capacity
  series: metric
  label: cost
- id: minimum-order
  title: Cost against the minimum order
  kind: lines
  table: distribution-minimum-order
  where: {metric: total cost}
  x: minimum_order
  series: minimum_order_applies
- id: minimum-shipment
  title: Cost against a group's minimum shipment
  kind: stacked
  table: distribution-minimum-shipment
  where: *terms
  x: minimum_shipment
  series: metric
  label: cost
- {id: progress, title: Plan and bound over time, kind: progress, label: cost}
