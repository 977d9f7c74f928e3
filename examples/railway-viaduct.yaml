# A rigid-frame railway viaduct (ラーメン高架橋), along the track: three 10 m spans, with one pile under each column.
# The model is one of the two rows of columns, and carries half of a double-track deck. Every dimension is assumed.
# Units are kg, N and m. docs/guides/bridges.md analyses it.
#
# A study or an inventory, such as railway-viaducts.csv, must give these three values:
#   height        m     from the axis of the ground beam to that of the top beam, such as 7.5
#   columnMoment  N m   the yield moment of a column under its dead load, such as 1.6e6
#   subgrade      N/m²  the soil's horizontal stiffness for each metre of pile, such as 4e7
gravity: true
rayleigh: by-part
top: top1
footing: base1
nodes:
  base1: { x: 0, y: 0 }
  base2: { x: 10, y: 0 }
  base3: { x: 20, y: 0 }
  base4: { x: 30, y: 0 }
  top1: { x: 0, y: = height, mass: 4e4 } # half of the girder that spans to the next viaduct
  top2: { x: 10, y: = height }
  top3: { x: 20, y: = height }
  top4: { x: 30, y: = height, mass: 4e4 }
members:
  - &column # 0.9 × 0.9 m
    name: endColumn
    from: base1
    to: top1
    E: 2.5e10
    A: 0.81
    I: 0.022 # the secant to yield, about 40% of the gross section's
    massPerLength: 2000
    rigidEnds: [0.6, 0.7]
    hinge: { model: takeda, yieldMoment: = columnMoment, postYieldRatio: 0.02, ultimateRotation: 0.03 }
  - { <<: *column, name: column, from: base2, to: top2 }
  - { <<: *column, name: column3, from: base3, to: top3 }
  - { <<: *column, name: endColumn4, from: base4, to: top4 }
  - &beam # 0.8 × 1.4 m. Its mass includes the slab and the track.
    name: beam
    from: top1
    to: top2
    E: 2.5e10
    A: 1.12
    I: 0.11
    massPerLength: 11000
    rigidEnds: [0.45, 0.45]
    # Sagging, then hogging. The slab's bars add to the hogging strength.
    hinge: { model: takeda, yieldMoment: [1.8e6, 3.2e6], postYieldRatio: 0.02, ultimateRotation: 0.03 }
  - { <<: *beam, name: beam2, from: top2, to: top3 }
  - { <<: *beam, name: beam3, from: top3, to: top4 }
  - &groundBeam { from: base1, to: base2, E: 2.5e10, A: 0.96, I: 0.07, massPerLength: 2400 } # 0.8 × 1.2 m
  - { <<: *groundBeam, from: base2, to: base3 }
  - { <<: *groundBeam, from: base3, to: base4 }
piles:
  - &pile # Cast in place, 1.2 m in diameter
    head: base1
    length: 20
    E: 2.2e10
    A: 1.13
    I: 0.102
    massPerLength: 2800
    lateralStiffness: = subgrade
    lateralStrength: 3e5
    tipStiffness: 8e8
  - { <<: *pile, head: base2 }
  - { <<: *pile, head: base3 }
  - { <<: *pile, head: base4 }
