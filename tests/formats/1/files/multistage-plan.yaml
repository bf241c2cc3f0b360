problem: multistage
version: 1
lots:
- {component: city-bike, period: 3, quantity: 40}
- {component: city-bike, period: 4, quantity: 20}
- {component: city-bike, period: 5, quantity: 90}
- {component: city-bike, period: 7, quantity: 60}
- {component: city-bike, period: 8, quantity: 45}
- {component: cargo-bike, period: 3, quantity: 15}
- {component: cargo-bike, period: 6, quantity: 35}
- {component: frame, period: 2, quantity: 85}
- {component: frame, period: 4, quantity: 110}
- {component: frame, period: 6, quantity: 105}
- {component: wheel, period: 3, quantity: 97}
- {component: wheel, period: 4, quantity: 337}
- {component: wheel, period: 7, quantity: 218}
- {component: tube, period: 1, quantity: 310}
- {component: tube, period: 3, quantity: 1290}
