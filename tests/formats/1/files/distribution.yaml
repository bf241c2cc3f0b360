# Six weeks of a paint maker: one factory, a hub and a shop that only receives.
# A value by period is one number for all weeks, or a list with one for each.
problem: distribution
periods: 6
discount: 0.995                         # a sale lost a week later costs 0.5% less
minimum_order_applies: when_producing   # `always` forces production in every week

skus:                                   # one setup serves a whole family
- {name: White-1L, family: White, group: Retail, price: 14, unit_cost: 6, holding_cost: 0.1}
- {name: White-18L, family: White, group: Trade, price: 150, unit_cost: 80, holding_cost: 1.2}
- {name: Enamel-1L, family: Enamel, group: Retail, price: 22, unit_cost: 10, holding_cost: 0.15}
- {name: Enamel-4L, family: Enamel, group: Trade, price: 70, unit_cost: 34, holding_cost: 0.5}

centres:
- name: Campinas
  produces: true
  setup_cost: 450                       # for each family made in a week
  minimum_order: 200                    # units a week, all SKUs together
  maximum_order: [700, 700, 0, 700, 700, 700]   # closed in week 3
  shipping_capacity: 330
- {name: Salvador, shipping_capacity: 120}
- {name: Recife, ships: false}

lanes:                                  # lead time in weeks, cost a unit
- {from: Campinas, to: Salvador, lead_time: 1, cost: 1.2}
- {from: Campinas, to: Recife, lead_time: 2, cost: 1.9}
- {from: Salvador, to: Recife, lead_time: 0, cost: 1.1}

minimum_shipment:                       # centre, then group: ship none of an SKU, or this much
  Campinas: {Retail: 50, Trade: 10}

transport_cost:                         # SKU, from, to: replaces the lane's cost
  White-18L:
    Campinas: {Salvador: 7, Recife: 11}
    Salvador: {Recife: 6}

initial_stock:
  White-1L: {Campinas: 150, Salvador: 110, Recife: 40}
  White-18L: {Campinas: 20, Salvador: 25, Recife: 5}
  Enamel-1L: {Campinas: 60, Salvador: 45, Recife: 10}
  Enamel-4L: {Salvador: 20, Recife: 12}

demand:                                 # what is not sold in its week is lost, at its price
  White-1L:
    Campinas: [80, 90, 85, 100, 110, 95]
    Salvador: [60, 70, 65, 80, 90, 75]
    Recife: [45, 50, 55, 60, 70, 50]
  White-18L:
    Campinas: [15, 20, 18, 25, 22, 20]
    Salvador: [12, 14, 10, 16, 18, 15]
    Recife: [8, 6, 9, 12, 10, 8]
  Enamel-1L:
    Campinas: 40
    Salvador: [35, 30, 40, 45, 40, 35]
    Recife: [30, 25, 20, 30, 35, 25]
  Enamel-4L:
    Salvador: [15, 18, 20, 16, 22, 18]
    Recife: [10, 12, 0, 14, 12, 10]
