# Three products, two plants and three markets over four weeks.
# A value is one number, a list by period, or (for items) a map from plant to either.
problem: flexibility
version: 1
periods: 4
# The most that the item-plant links in use may cost. Each costs 1 unless the item gives a link_cost.
link_budget: 4
items:
- {name: Chairs, setup_cost: 600, setup_time: 20, holding_cost: 2}
- {name: Tables, setup_cost: 900, setup_time: 35, holding_cost: 4, unit_time: 1.5}
- {name: Shelves, setup_cost: {North: 400, South: 550}, setup_time: 15, holding_cost: 1.5}
plants:
- {name: North, capacity: 420, overtime_cost: 40}
- {name: South, capacity: [380, 380, 250, 380], overtime_cost: 35}
customers: [Lisbon, Porto, Faro]
# For each unit: plant, then customer.
transport_cost:
  North: {Lisbon: 2.1, Porto: 0.4, Faro: 3.6}
  South: {Lisbon: 1.2, Porto: 3.1, Faro: 0.7}
# Item, then customer. What is left out has no demand.
demand:
  Chairs:
    Lisbon: [120, 140, 150, 130]
    Porto: [90, 80, 110, 100]
    Faro: [30, 40, 60, 50]
  Tables:
    Lisbon: [60, 70, 80, 60]
    Porto: [40, 0, 55, 45]
  Shelves:
    Lisbon: [80, 90, 100, 70]
    Porto: 60
    Faro: [0, 25, 35, 20]
