problem: lotsizing
model: multi_item
periods: 4
capacity: 2400
items: {table: items.csv}
demand: {table: forecast.csv}
