# Two days of line-haul between four distribution centres. An instant is six hours.
# Weights are in tonnes, volumes in cubic metres and distances in kilometres.
problem: freight
instants: 9
movement: routes        # or `free`, which takes neither services nor transfer limits
unserved_penalty: 40    # on each tonne that is turned down

centres:                # costs are on each tonne
- {name: Sao Paulo, storage: 80, loading_cost: 6, unloading_cost: 6, transfer_cost: 10}
- {name: Rio, storage: 40, loading_cost: 7, unloading_cost: 7, transfer_cost: 14}
- {name: Belo Horizonte, storage: 40, loading_cost: 5, unloading_cost: 5, transfer_cost: 12}
- {name: Curitiba, storage: 30, loading_cost: 5, unloading_cost: 5, transfer_cost: 12}

lanes:                  # the duration, in instants, includes loading and unloading
- {from: Sao Paulo, to: Rio, duration: 1, distance: 430, toll: 90, both_ways: true}
- {from: Sao Paulo, to: Belo Horizonte, duration: 2, distance: 585, both_ways: true}
- {from: Sao Paulo, to: Curitiba, duration: 1, distance: 410, both_ways: true}
- {from: Rio, to: Belo Horizonte, duration: 1, distance: 440, both_ways: true}

vehicles:
- {name: Semi 1, base: Sao Paulo, max_weight: 25, max_volume: 95, max_value: 400000, cost_per_distance: 2.1,
   service_interval: 10000, service_duration: 1, service_cost: 450, distance_since_service: 8900}
- {name: Truck 2, base: Curitiba, max_weight: 14, max_volume: 55, max_value: 150000, cost_per_distance: 1.4}

routes:                 # round trips from a base, at any instant unless `departures` lists some
- {name: Rio shuttle, stops: [Sao Paulo, Rio, Sao Paulo]}
- {name: Triangle, stops: [Sao Paulo, Rio, Belo Horizonte, Sao Paulo]}
- {name: South shuttle, stops: [Curitiba, Sao Paulo, Curitiba], departures: [1, 3, 5, 7]}

hired:                  # one way, from point to point
- {name: Haulier, max_weight: 24, max_volume: 90, cost_per_distance: 3.4}
hired_supply:
- {vehicle: Haulier, centre: Sao Paulo, instant: 2, count: 1}

clients:                # a bonus on each tonne served sets priority
- {name: Mercado Sul, bonus: 15}
- {name: Quimica Leste}
- {name: Eletro Minas}
goods: [food, chemicals, electronics]
incompatible:
- {goods: food, with: chemicals}

demands:                # density in tonnes a cubic metre; price and value on each tonne
- {name: Coffee, origin: Sao Paulo, destination: Rio, release: 1, deadline: 3, weight: 20, density: 0.4, price: 130,
   value: 9000, client: Mercado Sul, goods: food}
- {name: Solvent, origin: Sao Paulo, destination: Rio, release: 2, deadline: 6, weight: 18, density: 0.8, price: 150,
   value: 4000, client: Quimica Leste, goods: chemicals}
- {name: Rice, origin: Curitiba, destination: Belo Horizonte, release: 1, deadline: 8, weight: 22, density: 0.7,
   price: 240, value: 3000, client: Mercado Sul, goods: food}
- {name: Screens, origin: Belo Horizonte, destination: Sao Paulo, release: 4, deadline: 9, weight: 12, density: 0.15,
   price: 260, value: 30000, client: Eletro Minas, goods: electronics}
- {name: Resin, origin: Rio, destination: Curitiba, release: 2, deadline: 7, weight: 13, density: 0.9, price: 210,
   value: 5000, client: Quimica Leste, goods: chemicals}

value_limits:           # what a client's insurer covers in one vehicle on a lane
- {client: Eletro Minas, from: Belo Horizonte, to: Sao Paulo, limit: 300000}
transfer_limits:        # what one vehicle may leave at a centre for a further destination
- {centre: Sao Paulo, destination: Belo Horizonte, limit: 12}
