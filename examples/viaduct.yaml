# The first viaduct of the preset foundation-damping, as a model of its own. Its dimensions are assumed.
# kg, N and m. Use it with --frame in "design response" and "design capacity", or as a study's structure.
top: deckLeft
footing: centre
nodes:
  left: { x: -2.5, y: 0 }
  centre: { x: 0, y: 0 }
  right: { x: 2.5, y: 0 }
  deckLeft: { x: -2.5, y: 7.1, mass: 95000 }
  deckRight: { x: 2.5, y: 7.1, mass: 95000 }
members:
  - &column
    from: left
    to: deckLeft
    E: 2.5e10
    A: 0.64
    I: 0.0341
    massPerLength: 1600
    rigidEnds: [0.6, 0.6]
    hinge: { model: clough, yieldMoment: 1.4e6, stiffness: 1.5e9, postYieldRatio: 0.01, ultimateRotation: 0.05 }
  - { <<: *column, from: right, to: deckRight }
  - &beam { from: deckLeft, to: deckRight, E: 2.5e10, A: 0.96, I: 0.115, massPerLength: 2400 }
  - { <<: *beam, from: left, to: centre }
  - { <<: *beam, from: centre, to: right }
piles:
  - &pile
    head: left
    length: 18
    E: 2.2e10
    A: 0.785
    I: 0.0491
    massPerLength: 1960
    lateralStiffness: 3.5e6
    lateralStrength: 1.3e5
    tipStiffness: 5e8
  - { <<: *pile, head: right }
