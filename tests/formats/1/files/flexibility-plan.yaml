problem: flexibility
version: 1
links:
  Chairs: [North, South]
  Tables: [South]
  Shelves: [North]
setups:
- {item: Chairs, plant: North, period: 1}
- {item: Chairs, plant: North, period: 3}
- {item: Chairs, plant: South, period: 2}
- {item: Chairs, plant: South, period: 4}
- {item: Tables, plant: South, period: 1}
- {item: Tables, plant: South, period: 3}
- {item: Tables, plant: South, period: 4}
- {item: Shelves, plant: North, period: 1}
- {item: Shelves, plant: North, period: 2}
- {item: Shelves, plant: North, period: 4}
overtime: []
deliveries:
- {item: Chairs, plant: North, made: 1, due: 1, customer: Lisbon, quantity: 120}
- {item: Chairs, plant: North, made: 1, due: 1, customer: Porto, quantity: 90}
- {item: Chairs, plant: North, made: 1, due: 1, customer: Faro, quantity: 30}
- {item: Chairs, plant: North, made: 3, due: 3, customer: Lisbon, quantity: 150}
- {item: Chairs, plant: North, made: 3, due: 3, customer: Porto, quantity: 110}
- {item: Chairs, plant: South, made: 2, due: 2, customer: Lisbon, quantity: 140}
- {item: Chairs, plant: South, made: 2, due: 2, customer: Porto, quantity: 75}
- {item: Chairs, plant: South, made: 2, due: 2, customer: Faro, quantity: 40}
- {item: Chairs, plant: South, made: 4, due: 4, customer: Lisbon, quantity: 130}
- {item: Chairs, plant: South, made: 4, due: 4, customer: Faro, quantity: 50}
- {item: Tables, plant: South, made: 1, due: 1, customer: Lisbon, quantity: 60}
- {item: Tables, plant: South, made: 1, due: 1, customer: Porto, quantity: 40}
- {item: Tables, plant: South, made: 3, due: 3, customer: Lisbon, quantity: 80}
- {item: Tables, plant: South, made: 3, due: 3, customer: Porto, quantity: 55}
- {item: Tables, plant: South, made: 4, due: 4, customer: Lisbon, quantity: 60}
- {item: Tables, plant: South, made: 4, due: 4, customer: Porto, quantity: 36.666666667}
- {item: Shelves, plant: North, made: 1, due: 1, customer: Lisbon, quantity: 80}
- {item: Shelves, plant: North, made: 1, due: 1, customer: Porto, quantity: 60}
- {item: Shelves, plant: North, made: 2, due: 2, customer: Lisbon, quantity: 90}
- {item: Shelves, plant: North, made: 2, due: 2, customer: Porto, quantity: 60}
- {item: Shelves, plant: North, made: 2, due: 2, customer: Faro, quantity: 25}
- {item: Shelves, plant: North, made: 4, due: 4, customer: Lisbon, quantity: 70}
- {item: Shelves, plant: North, made: 4, due: 4, customer: Porto, quantity: 60}
- {item: Shelves, plant: North, made: 4, due: 4, customer: Faro, quantity: 20}
- {item: Chairs, plant: North, made: 1, due: 2, customer: Porto, quantity: 5}
- {item: Chairs, plant: North, made: 3, due: 4, customer: Porto, quantity: 100}
- {item: Chairs, plant: South, made: 2, due: 3, customer: Faro, quantity: 60}
- {item: Tables, plant: South, made: 1, due: 2, customer: Lisbon, quantity: 70}
- {item: Tables, plant: South, made: 3, due: 4, customer: Porto, quantity: 8.333333333}
- {item: Shelves, plant: North, made: 2, due: 3, customer: Lisbon, quantity: 100}
- {item: Shelves, plant: North, made: 2, due: 3, customer: Porto, quantity: 60}
- {item: Shelves, plant: North, made: 2, due: 3, customer: Faro, quantity: 35}
