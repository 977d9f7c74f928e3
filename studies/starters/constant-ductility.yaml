# The strength that holds an oscillator to a ductility under each record.
records:
  # Made-up motions, so that this runs as it is. Put your own in their place, such as "- path: motions/".
  - { synthetic: crustal, count: 6 }

analysis: constant-ductility
parameters:
  # One value is fixed. A list or a range is swept, and every combination is a case.
  model: takeda # or bilinear, clough, takeda-trilinear, imk, flag, bouc-wen
  postYieldRatio: 0.05 # the stiffness after yield over the elastic one
  damping: 0.05 # ratio to critical
  period: { from: 0.2, to: 3, count: 20, spacing: log } # s, elastic
  ductility: [2, 4, 6] # the peak over the yield displacement

# Among the outputs are yieldCoefficient, strengthRatio, peakDisplacement (m) and residualRatio.
tables:
  strength:
    summarize: yieldCoefficient
    by: [ductility, period] # each row pools the records
    pivot: { rows: period, columns: ductility } # also as a wide table

figures:
  - { title: Required yield coefficient, table: strength, x: period, y: mean, series: ductility, log: both }
