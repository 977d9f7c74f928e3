# The yield point of a frame on piles. It needs no records.
analysis: frame-pushover
parameters:
  # One value is fixed. A list or a range is swept, and every combination is a case.
  soilFactor: [0.5, 1, 2] # scales the soil's stiffness

# One pier on one pile, in kg, N and m. These values are made up. It may also be the path of a file.
structure:
  top: deck # the node whose displacement counts
  footing: base
  nodes:
    base: { x: 0, y: 0, mass: 20000 }
    deck: { x: 0, y: 7, mass: 150000 }
  members:
    - from: base
      to: deck
      E: 2.5e10
      A: 2
      I: 0.3
      hinge: { model: takeda, yieldMoment: 3.5e6, stiffness: 1e10, postYieldRatio: 0.01, ultimateRotation: 0.04 }
  piles:
    - {
        head: base,
        length: 15,
        E: 2.2e10,
        A: 3.1,
        I: 0.79,
        lateralStiffness: 3e7,
        lateralStrength: 1e6,
        tipStiffness: 2e9,
      }

# Among the outputs are yieldCoefficient, yieldDisplacement (m) and period (s). cases.csv has them all.
figures:
  - { title: Yield displacement, x: soilFactor, y: yieldDisplacement }
