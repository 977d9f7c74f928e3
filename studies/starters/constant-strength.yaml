# How far piers of a given strength move under each record.
records:
  # Made-up motions, so that this runs as it is. Put your own in their place, such as "- path: motions/".
  - { synthetic: crustal, count: 6 }

analysis: constant-strength
parameters:
  # One value is fixed. A list or a range is swept, and every combination is a case.
  model: takeda # or bilinear, clough, takeda-trilinear, imk, flag, bouc-wen
  postYieldRatio: 0.05 # the stiffness after yield over the elastic one
  damping: 0.05 # ratio to critical
  period: [0.3, 0.5, 0.8, 1.2, 2] # s, elastic
  yieldCoefficient: [0.2, 0.4] # the yield force over the weight
# To take the piers from a table instead, with one to a row and columns headed as above:
# inventory: piers.csv

# Among the outputs are peakDisplacement and residualDisplacement (m), and achievedDuctility.
tables:
  ductility:
    summarize: achievedDuctility
    by: [yieldCoefficient, period] # each row pools the records
    percentiles: [50, 84]
  residual:
    summarize: abs(residualDisplacement) # it has a sign, which would cancel in a mean
    by: [yieldCoefficient, period]

figures:
  - { title: Ductility demand, table: ductility, x: period, y: mean, series: yieldCoefficient }
