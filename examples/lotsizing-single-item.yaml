# One casting over eight months. Without `capacity` this is the problem of Wagner and Whitin.
problem: lotsizing
model: single_item
periods: 8
demand: [70, 30, 0, 60, 110, 25, 40, 90]
setup_cost: 180
unit_cost: [4, 4, 4, 4, 5, 5, 5, 5]  # metal costs more from month 5
holding_cost: 0.9
capacity: 160  # hours
setup_time: 10
unit_time: 1
