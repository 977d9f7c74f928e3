# How the peak of a yielding oscillator compares with the elastic one.
records:
  # Made-up motions, so that this runs as it is. Put your own in their place, such as "- path: motions/".
  - { synthetic: crustal, count: 6 }

analysis: constant-strength-ratio
parameters:
  # One value is fixed. A list or a range is swept, and every combination is a case.
  model: takeda # or bilinear, clough, takeda-trilinear, imk, flag, bouc-wen
  postYieldRatio: 0.05 # the stiffness after yield over the elastic one
  damping: 0.05 # ratio to critical
  period: [0.2, 0.3, 0.5, 0.8, 1.2, 2] # s, elastic
  strengthRatio: [2, 4] # the elastic force under each record over the yield force

# Among the outputs are displacementRatio, achievedDuctility and yieldCoefficient.
tables:
  ratio:
    summarize: displacementRatio # the peak over the elastic peak
    by: [strengthRatio, period] # each row pools the records
    pivot: { rows: period, columns: strengthRatio } # also as a wide table

figures:
  - { title: Inelastic displacement ratio, table: ratio, x: period, y: mean, series: strengthRatio }
