# Ohi and Lee (2000): one building under an impulse, SRSS, first-mode loading and an earthquake.
# The paper gives no dimensions, so this building is an assumed one. Its top storey is light and weak, which only
# the higher modes show, and its ground storey has a brace that breaks.
name: impulse-pushover
description: Impulse push-over beside SRSS, first-mode loading and earthquakes, after Ohi and Lee (2000)

records:
  # Scaled to the paper's 400 gal. Records given with --records are taken as they are.
  - { synthetic: crustal, count: 3, scaleToPga: 4 }

analysis: shear-building
parameters:
  initialVelocity: [0.5, 1] # m/s; or sv or energy, to take it from each record
  reduction: 1
  damping: 0.02 # of the earthquake response; an impulse is undamped
  loading: [impulse, srss, first-mode, earthquake]
  topStrength: 1 # a parameter of this file's own, which the formula below reads

structure: # kg, N and m, from the ground up
  storeys:
    - mass: 100000
      stiffness: 6e7
      yieldForce: 2.4e6
      postYieldRatio: 0.05
      brace: { stiffness: 6e7, yieldForce: 1.2e6, breakDrift: 0.03 }
    - { mass: 100000, stiffness: 1.1e8, yieldForce: 3.6e6, postYieldRatio: 0.05 }
    - { mass: 100000, stiffness: 9e7, yieldForce: 3e6, postYieldRatio: 0.05 }
    - { mass: 100000, stiffness: 7e7, yieldForce: 2.3e6, postYieldRatio: 0.05 }
    - { mass: 20000, stiffness: 1.2e7, yieldForce: = 4.2e5 * topStrength, postYieldRatio: 0.05 }

tables:
  ground: { summarize: ductility1, by: [initialVelocity, loading], save: false }
  top: { summarize: ductility5, by: [initialVelocity, loading], save: false }
  braces: { summarize: brokenBraces, by: [initialVelocity, loading], save: false }
  # mean is the ductility of the worst storey. Only the earthquake differs between records, and it ignores initialVelocity.
  loadings:
    summarize: peakDuctility
    by: [initialVelocity, loading]
    columns: { groundStorey: ground.mean, topStorey: top.mean, brokenBraces: braces.mean }

figures:
  - title: Each storey's ductility under the four loadings, mean of the records
    x: loading
    y: [ductility1, ductility2, ductility3, ductility4, ductility5]
    labels: [Storey 1, Storey 2, Storey 3, Storey 4, Storey 5]
    panels: initialVelocity
    yTitle: Storey ductility
