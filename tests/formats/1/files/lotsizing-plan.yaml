problem: lotsizing
version: 1
lots:
- {item: ketchup, period: 1, quantity: 600}
- {item: ketchup, period: 2, quantity: 1350}
- {item: ketchup, period: 4, quantity: 1850}
- {item: ketchup, period: 6, quantity: 800}
- {item: mustard, period: 1, quantity: 200}
- {item: mustard, period: 2, quantity: 550}
- {item: mustard, period: 5, quantity: 650}
- {item: mayonnaise, period: 1, quantity: 650}
- {item: mayonnaise, period: 3, quantity: 900}
- {item: mayonnaise, period: 5, quantity: 800}
