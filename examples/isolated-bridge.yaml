# An isolated highway bridge (免震橋), along its axis: a steel girder of three 40 m spans, on two RC piers and two
# abutments. Every dimension is assumed. Units are kg, N and m. docs/guides/bridges.md analyses it.
#
# A study or an inventory, such as isolated-bridges.csv, must give these four values:
#   pierHeight  m    from the footing to the bearings, such as 10
#   pierMoment  N m  the yield moment at a pier's base, such as 3.6e7
#   leadForce   N    the yield force of all the bearings on one pier, such as 8e5
#   clearance   m    the gap between the girder and each abutment (遊間), such as 0.25
gravity: true
rayleigh: { mass: 0, stiffness: 0.004 } # 5% in a pier's own mode of 0.26 s, once the bearings have yielded
top: deck1
footing: footing1
nodes:
  deck0: { x: 0, y: 0 }
  deck1: { x: 40, y: 0 }
  deck2: { x: 80, y: 0 }
  deck3: { x: 120, y: 0 }
  abutment1: { x: 0, y: 0, fix: true }
  abutment2: { x: 120, y: 0, fix: true }
  head1: { x: 40, y: 0, mass: 6e4 } # the overhangs of the pier's cap
  head2: { x: 80, y: 0, mass: 6e4 }
  footing1: { x: 40, y: = -pierHeight, mass: 4e5, inertia: 2.6e6 } # 8.5 × 8.5 × 2.2 m
  footing2: { x: 80, y: = -pierHeight, mass: 4e5, inertia: 2.6e6 }
members:
  - &girder { from: deck0, to: deck1, E: 2e11, A: 0.6, I: 0.45, massPerLength: 16000 }
  - { <<: *girder, from: deck1, to: deck2 }
  - { <<: *girder, from: deck2, to: deck3 }
  - &pier # 5.0 × 2.2 m
    name: pier
    from: footing1
    to: head1
    E: 2.5e10
    A: 11
    I: 1.8 # the secant to yield, about 40% of the gross section's
    massPerLength: 27500
    hinge: { at: from, model: takeda, yieldMoment: = pierMoment, ultimateRotation: 0.02 }
  - { <<: *pier, name: pier2, from: footing2, to: head2 }
links:
  # Lead-rubber bearings. Each link stands for all the bearings on one support. Their loops are their only damping.
  - &bearing
    name: bearing
    from: head1
    to: deck1
    direction: x
    stiffness: 1e8
    yieldForce: = leadForce
    postYieldRatio: 0.15
  - { <<: *bearing, name: bearing2, from: head2, to: deck2 }
  - &endBearing {
      <<: *bearing,
      name: endBearing,
      from: abutment1,
      to: deck0,
      stiffness: 4e7,
      yieldForce: = 0.4 * leadForce,
    }
  - { <<: *endBearing, name: endBearing2, from: abutment2, to: deck3 }
  # The same bearings carry the girder's weight.
  - { name: seat, from: head1, to: deck1, direction: y, stiffness: 6e9 }
  - { from: head2, to: deck2, direction: y, stiffness: 6e9 }
  - { from: abutment1, to: deck0, direction: y, stiffness: 2.4e9 }
  - { from: abutment2, to: deck3, direction: y, stiffness: 2.4e9 }
  # The girder strikes an abutment's back wall. Each link runs from left to right, so a negative deformation closes it.
  - &contact { name: leftGap, from: abutment1, to: deck0, direction: x, stiffness: 2e8, gap: = -clearance }
  - { <<: *contact, name: rightGap, from: deck3, to: abutment2 }
springs: # Each footing's group of piles
  - &sway { node: footing1, direction: x, stiffness: 2.5e9, dashpot: 2e7 }
  - &vertical { node: footing1, direction: y, stiffness: 4e9, dashpot: 3e7 }
  - &rocking { node: footing1, direction: rotation, stiffness: 5e10, dashpot: 2e8 }
  - { <<: *sway, node: footing2 }
  - { <<: *vertical, node: footing2 }
  - { <<: *rocking, node: footing2 }
