problem: distribution
version: 1
setups:
- {period: 1, centre: Campinas, family: Enamel}
- {period: 2, centre: Campinas, family: White}
- {period: 4, centre: Campinas, family: White}
production:
  White-1L:
    Campinas: [0, 505, 0, 520, 0, 0]
  White-18L:
    Campinas: [0, 103, 0, 100, 0, 0]
  Enamel-1L:
    Campinas: [505, 0, 0, 0, 0, 0]
  Enamel-4L:
    Campinas: [135, 0, 0, 0, 0, 0]
shipments:
  White-1L:
    Campinas:
      Salvador: [70, 127, 73, 165, 0, 0]
      Recife: [0, 130, 0, 50, 0, 0]
    Salvador:
      Recife: [50, 0, 55, 0, 0, 0]
  White-18L:
    Campinas:
      Salvador: [10, 35, 0, 33, 0, 0]
      Recife: [0, 12, 18, 0, 0, 0]
    Salvador:
      Recife: [3, 6, 9, 0, 0, 0]
  Enamel-1L:
    Campinas:
      Salvador: [95, 0, 120, 0, 0, 0]
      Recife: [56, 0, 54, 0, 0, 0]
    Salvador:
      Recife: [10, 25, 0, 0, 0, 0]
  Enamel-4L:
    Campinas:
      Salvador: [99, 0, 0, 0, 0, 0]
      Recife: [0, 26, 0, 10, 0, 0]
    Salvador:
      Recife: [5, 5, 0, 0, 0, 0]
sales:
  White-1L:
    Campinas: [80, 90, 85, 100, 110, 95]
    Salvador: [60, 70, 65, 80, 90, 75]
    Recife: [45, 45, 55, 60, 70, 50]
  White-18L:
    Campinas: [10, 20, 18, 25, 22, 20]
    Salvador: [12, 14, 10, 16, 18, 15]
    Recife: [8, 6, 9, 12, 10, 8]
  Enamel-1L:
    Campinas: 40
    Salvador: [35, 30, 40, 45, 40, 35]
    Recife: [20, 25, 20, 30, 35, 25]
  Enamel-4L:
    Salvador: [15, 18, 20, 16, 22, 18]
    Recife: [10, 12, 0, 14, 12, 10]
