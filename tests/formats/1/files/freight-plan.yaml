problem: freight
version: 1
trips:
- {vehicle: "Semi 1", route: "Rio shuttle", departure: 2}
- {vehicle: "Semi 1", route: Triangle, departure: 5}
- {vehicle: "Truck 2", route: "South shuttle", departure: 1}
- {vehicle: "Truck 2", route: "South shuttle", departure: 3}
services:
- {vehicle: "Semi 1", start: 1}
handling:
- {vehicle: "Semi 1", instant: 2, centre: "Sao Paulo", demand: Solvent, load: 18}
- {vehicle: "Semi 1", instant: 3, centre: Rio, demand: Solvent, unload: 18}
- {vehicle: "Semi 1", instant: 3, centre: Rio, demand: Resin, load: 13}
- {vehicle: "Semi 1", instant: 4, centre: "Sao Paulo", demand: Rice, load: 22}
- {vehicle: "Semi 1", instant: 4, centre: "Sao Paulo", demand: Resin, unload: 13}
- {vehicle: "Semi 1", instant: 7, centre: "Belo Horizonte", demand: Rice, unload: 22}
- {vehicle: "Semi 1", instant: 7, centre: "Belo Horizonte", demand: Screens, load: 10}
- {vehicle: "Semi 1", instant: 9, centre: "Sao Paulo", demand: Screens, unload: 10}
- {vehicle: "Truck 2", instant: 1, centre: Curitiba, demand: Rice, load: 10}
- {vehicle: "Truck 2", instant: 2, centre: "Sao Paulo", demand: Rice, unload: 10}
- {vehicle: "Truck 2", instant: 3, centre: Curitiba, demand: Rice, load: 12}
- {vehicle: "Truck 2", instant: 4, centre: "Sao Paulo", demand: Rice, unload: 12}
- {vehicle: "Truck 2", instant: 4, centre: "Sao Paulo", demand: Resin, load: 13}
- {vehicle: "Truck 2", instant: 5, centre: Curitiba, demand: Resin, unload: 13}
hires:
- vehicle: Haulier
  from: "Sao Paulo"
  to: Rio
  departure: 2
  count: 1
  cargo: {Coffee: 20}
