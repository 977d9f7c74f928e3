# The lowest intensity of each record at which a pier collapses.
records:
  # Made-up motions, so that this runs as it is. Put your own in their place, such as "- path: motions/".
  - { synthetic: crustal, count: 6 }

analysis: limit-intensity
parameters:
  # One value is fixed. A list or a range is swept, and every combination is a case.
  model: imk # a rule that loses strength. These values are made up
  period: [0.5, 1, 1.5] # s, elastic
  yieldCoefficient: 0.3 # the yield force over the weight
  postYieldRatio: 0.05
  cappingDuctility: 4 # at the peak strength
  postCappingRatio: -0.1 # the slope after it over the elastic one
  residualStrengthRatio: 0.2
  ultimateDuctility: 12
  stabilityCoefficient: 0.03 # P–Δ
  intensityMeasure: psa # or pga, pgv, averagePsa, scale

# The outputs are intensity (in SI), scaleFactor and strengthRatio.
tables:
  capacity:
    summarize: intensity
    by: [period] # each row pools the records
    distribution: lognormal # gives the median and the dispersion of a fragility curve
