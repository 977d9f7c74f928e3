# The storey ductilities of a shear building under each record.
records:
  # Made-up motions, so that this runs as it is. Put your own in their place, such as "- path: motions/".
  - { synthetic: crustal, count: 6 }

analysis: shear-building
parameters:
  # One value is fixed. A list or a range is swept, and every combination is a case.
  loading: earthquake # or impulse, srss and first-mode, with an initialVelocity in m/s
  damping: 0.02 # in the first two modes
  upperStrength: [1e5, 2e5, 4e5] # a parameter of this file's own, which the formula below reads

structure: # kg, N and m, from the ground up. These values are made up
  storeys:
    - { mass: 5e4, stiffness: 2e7, yieldForce: 6e5, postYieldRatio: 0.05 }
    - { mass: 2e4, stiffness: 1e7, yieldForce: = upperStrength, postYieldRatio: 0.05, model: takeda }

# Among the outputs are peakDuctility, roofDisplacement (m), and ductility1, ductility2, ... by storey.
tables:
  worst:
    summarize: peakDuctility
    by: [upperStrength] # each row pools the records
