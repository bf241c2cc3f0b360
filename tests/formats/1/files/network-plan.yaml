problem: network
version: 1
stock:
  Refinery:
    Diesel: [77.5, 50, 92.5, 72.5]
    Premium: [7.5, 0, 17.5, 22.5]
    Regular: [0, 0, 15, 0]
  City:
    Diesel: [55, 70, 10, 35]
    Regular: [30, 45, 15, 10]
adjustable_production:
  Refinery: {Diesel: 10}
transformations:
  Blend: [45, 45, 45, 30]
flows:
- connection: Inland
  arc: Refinery-Junction
  product: Diesel
  enters: [92.5, 72.5, 102.5, 115]
  leaves: [115, 110, 50, 125]
- connection: Inland
  arc: Refinery-Junction
  product: Premium
  enters: [40, 45, 0, 50]
- connection: Inland
  arc: Refinery-Junction
  product: Regular
  enters: [105, 85, 70, 85]
  leaves: [85, 105, 70, 85]
- connection: Inland
  arc: Refinery-Junction
  product: Naphtha
  enters: [2.5, 2.5, 2.5, 10]
  leaves: 0
- connection: Inland
  arc: Junction-City
  product: Diesel
  enters: [115, 110, 50, 125]
- connection: Inland
  arc: Junction-City
  product: Premium
  enters: [40, 45, 0, 50]
- connection: Inland
  arc: Junction-City
  product: Regular
  enters: [85, 105, 70, 85]
- connection: "Refinery-Junction + Junction-Port"
  arc: Refinery-Junction
  product: Diesel
  enters: [20, 115, 15, 65]
  leaves: [20, 70, 60, 65]
- connection: "Refinery-Junction + Junction-Port"
  arc: Refinery-Junction
  product: Regular
  enters: [20, 40, 40, 40]
- connection: "Refinery-Junction + Junction-Port"
  arc: Junction-Port
  product: Diesel
  enters: [20, 70, 60, 65]
- connection: "Refinery-Junction + Junction-Port"
  arc: Junction-Port
  product: Regular
  enters: [20, 40, 40, 40]
- connection: "Refinery-Junction + Junction-Port + Trucks"
  arc: Refinery-Junction
  product: Premium
  enters: [0, 10, 30, 0]
  leaves: [0, 0, 40, 0]
- connection: "Refinery-Junction + Junction-Port + Trucks"
  arc: Junction-Port
  product: Premium
  enters: [0, 0, 40, 0]
- connection: "Refinery-Junction + Junction-Port + Trucks"
  arc: Trucks
  product: Premium
  enters: [0, 0, 40, 0]
