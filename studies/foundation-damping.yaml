# Ishikawa and others: modal damping from strain energy, beside the shortcut h = hG α + hE (1 - α).
# The five structures follow the paper's Table 3, which gives only their type, height and piles.
# EVERY OTHER DIMENSION HERE IS ASSUMED. Each is one plane across the track, in kg, N and m.
name: foundation-damping
description: Damping from the foundation's share of the motion, after Ishikawa and others, on assumed dimensions

analysis: frame-modes
parameters:
  soilDamping: 0.3
  memberDamping: 0.05
  soilFactor: { from: 0.01, to: 100, count: 9, spacing: log }
  memberFactor: { from: 0.01, to: 100, count: 9, spacing: log }

variants:
  # One-storey viaduct, 7.1 m, one pile of 1.0 m under each column. Columns 0.8 m square, 5 m apart; deck 190 t.
  - case: 1
    structure:
      top: deckLeft
      footing: centre
      nodes:
        left: { x: -2.5, y: 0 }
        centre: { x: 0, y: 0 }
        right: { x: 2.5, y: 0 }
        deckLeft: { x: -2.5, y: 7.1, mass: 95000 }
        deckRight: { x: 2.5, y: 7.1, mass: 95000 }
      members:
        - &column {
            from: left,
            to: deckLeft,
            E: 2.5e10,
            A: 0.64,
            I: 0.0341,
            massPerLength: 1600,
            rigidEnds: [0.6, 0.6],
            hinge: { model: clough, yieldMoment: 1.4e6, stiffness: 1.5e9, postYieldRatio: 0.01 },
          }
        - { <<: *column, from: right, to: deckRight }
        - &beam { from: deckLeft, to: deckRight, E: 2.5e10, A: 0.96, I: 0.115, massPerLength: 2400 }
        - { <<: *beam, from: left, to: centre }
        - { <<: *beam, from: centre, to: right }
      piles: # 18 m long, in soft ground
        - &large {
            head: left,
            length: 18,
            E: 2.2e10,
            A: 0.785,
            I: 0.0491,
            massPerLength: 1960,
            lateralStiffness: 3.5e6,
            lateralStrength: 1.3e5,
            tipStiffness: 5e8,
          }
        - { <<: *large, head: right }

  # One-storey viaduct, 8.6 m, on a rigid footing over 10 × 10 piles of 0.35 m, taken as five rows of twenty.
  # The block has eight columns, four to a side, and a deck of 720 t.
  - case: 2
    structure:
      top: deckLeft
      footing: centre
      nodes:
        <<: &raft
          centre: { x: 0, y: 0, mass: 400000, inertia: 3.3e6 }
          row1: { x: -4, y: -0.6 }
          row2: { x: -2, y: -0.6 }
          row3: { x: 0, y: -0.6 }
          row4: { x: 2, y: -0.6 }
          row5: { x: 4, y: -0.6 }
          left: { x: -2.5, y: 0.6 }
          right: { x: 2.5, y: 0.6 }
        deckLeft: &deck { x: -2.5, y: 8.6, mass: 360000 }
        deckRight: { <<: *deck, x: 2.5 }
      rigid: &rigidRaft [[centre, row1, row2, row3, row4, row5, left, right]]
      members:
        - &columns { from: left, to: deckLeft, E: 2.5e10, A: 2.56, I: 0.136, massPerLength: 6400 }
        - { <<: *columns, from: right, to: deckRight }
        - &beams { from: deckLeft, to: deckRight, E: 2.5e10, A: 3.84, I: 0.46, massPerLength: 9600 }
      piles: &smallPiles # 10 m long
        - &small {
            head: row1,
            count: 20,
            length: 10,
            E: 3e10,
            A: 0.055,
            I: 0.0006,
            massPerLength: 140,
            lateralStiffness: 1.5e6,
            tipStiffness: 8e7,
          }
        - { <<: *small, head: row2 }
        - { <<: *small, head: row3 }
        - { <<: *small, head: row4 }
        - { <<: *small, head: row5 }

  # Two-storey viaduct, 16.9 m, on the same foundation. Columns 1.1 m square, with a beam at half height.
  - case: 3
    structure:
      top: deckLeft
      footing: centre
      nodes:
        <<: *raft
        middleLeft: { x: -2.5, y: 8.5 }
        middleRight: { x: 2.5, y: 8.5 }
        deckLeft: { <<: *deck, y: 16.9 }
        deckRight: { <<: *deck, x: 2.5, y: 16.9 }
      rigid: *rigidRaft
      members:
        - &tall { from: left, to: middleLeft, E: 2.5e10, A: 4.84, I: 0.488, massPerLength: 12100 }
        - { <<: *tall, from: right, to: middleRight }
        - { <<: *tall, from: middleLeft, to: deckLeft }
        - { <<: *tall, from: middleRight, to: deckRight }
        - { <<: *beams, from: middleLeft, to: middleRight }
        - *beams
      piles: *smallPiles

  # Pier, 8.0 m, whose column yields first. Piles of 1.0 m in rows of 3, 2 and 2; a column of 2.0 × 3.0 m; girder 600 t.
  - case: 4
    structure:
      top: girder
      footing: centre
      nodes:
        <<: &cap
          centre: { x: 0, y: 0, mass: 250000, inertia: 1.2e6 }
          row1: { x: -2.5, y: -1 }
          row2: { x: 0, y: -1 }
          row3: { x: 2.5, y: -1 }
          foot: { x: 0, y: 1 }
        girder: { x: 0, y: 8, mass: 600000 }
      rigid: &rigidCap [[centre, row1, row2, row3, foot]]
      members:
        - &shaft {
            from: foot,
            to: girder,
            E: 2.5e10,
            A: 6,
            I: 2,
            massPerLength: 15000,
            hinge: { at: from, model: clough, yieldMoment: 1.8e7, stiffness: 4e10, postYieldRatio: 0.01 },
          }
      piles: &pierPiles
        - &group { <<: *large, head: row1, count: 3, lateralStiffness: 2e7, lateralStrength: 4e5, tipStrength: 4.5e6 }
        - { <<: *group, head: row2, count: 2 }
        - { <<: *group, head: row3, count: 2 }

  # Pier, 6.0 m, whose foundation yields first: the same, with a column of 3.0 × 3.0 m that stays elastic.
  - case: 5
    structure:
      top: girder
      footing: centre
      nodes:
        <<: *cap
        girder: { x: 0, y: 6, mass: 600000 }
      rigid: *rigidCap
      members:
        - { from: foot, to: girder, E: 2.5e10, A: 9, I: 6.75, massPerLength: 22500 }
      piles: *pierPiles

bootstrap: { replicates: 0 } # there are no records to resample
tables:
  # The shortcut's damping less the modal damping, over all the stiffness factors
  shortcut-error:
    summarize: shortcutError
    by: [case]
    columns: { largest: "max(abs(min), abs(max))" }

figures:
  - title: Damping against the amplitude ratio, with the footing's rotation removed
    x: amplitudeRatio
    y: modalDamping
    series: case
    mark: point
    overlay: { label: Shortcut, points: [[0, 0.05], [1, 0.3]] }
  - title: Damping against the amplitude ratio, with the rotation left in
    x: amplitudeRatioWithRotation
    y: modalDamping
    series: case
    mark: point
    overlay: { label: Shortcut, points: [[0, 0.05], [1, 0.3]] }
  - { title: Damping against period, x: period, y: modalDamping, series: case, mark: point, log: x }
