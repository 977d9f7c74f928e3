# The peak displacement of a frame on piles under each record.
records:
  # Made-up motions, so that this runs as it is. Put your own in their place, such as "- path: motions/".
  - { synthetic: crustal, count: 3 }

analysis: frame-history
parameters:
  # One value is fixed. A list or a range is swept, and every combination is a case.
  soilFactor: [1, 2, 4] # scales the soil's stiffness
  soilDamping: 0.3
  memberDamping: 0.05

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

tables:
  peak:
    summarize: peakDisplacement # of the top, m
    by: [soilFactor] # each row pools the records
