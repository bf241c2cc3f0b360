# Two breweries deliver by lorry to two depots, which can store a little and sell more than they ordered.
problem: lotsizing
model: production_transport
periods: 3
plants:
- {name: east, capacity: 260}
- {name: west, capacity: 200}
customers:
- {name: city, storage_capacity: 60}
- {name: coast, storage_capacity: 40}
items:
- name: lager
  setup_cost: 300
  setup_time: 15
  unit_cost: {east: 2.0, west: 2.2}
  max_lot: 220
  holding_cost: 0.4  # at the plants
  customer_holding_cost: 0.7
  transport_cost: {east: {city: 0.2, coast: 0.6}, west: {city: 0.5, coast: 0.1}}  # a unit
  extra_sale_price: 5
- {name: stout, setup_cost: 350, setup_time: 25, unit_cost: 3, holding_cost: 0.5, customer_holding_cost: 0.9, transport_cost: 0.3}
vehicle_capacity: 100  # leave it out for a fixed charge on each delivery
vehicle_cost: {east: {city: 60, coast: 140}, west: {city: 120, coast: 50}}
demand:
  lager: {city: [70, 80, 90], coast: [40, 60, 50]}
  stout: {city: [20, 30, 20], coast: [0, 25, 15]}
extra_sale_limit:
  lager: {city: 15, coast: [0, 10, 10]}
