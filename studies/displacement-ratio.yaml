# The peak of a yielding oscillator over that of an elastic one, and the coefficient a of ASCE 41's C1 fitted to it.
name: displacement-ratio
description: Inelastic displacement ratio at constant strength, and ASCE 41's C1

records:
  # Replace this with your own, such as "- path: motions/", or pass --records.
  - synthetic: residual

analysis: constant-strength-ratio
parameters:
  model: bilinear
  postYieldRatio: 0 # elastic-perfectly-plastic
  damping: 0.05
  period: { from: 0.2, to: 1, step: 0.1 } # the range of the standard's formula
  strengthRatio: [1.5, 2, 3, 4, 5, 6]

tables:
  ratio:
    title: Peak displacement over the elastic peak
    summarize: displacementRatio
    by: [period, strengthRatio]
    distribution: lognormal
    pivot: { rows: [period], columns: [strengthRatio], value: mean }
    published:
      source: ASCE 41, C1 for site classes D to F
      formulas: { mean: 1 + (strengthRatio - 1) / (60 * period^2) }
  coefficients:
    title: The coefficient a of C1 = 1 + (R − 1) / (a T²), fitted to the mean ratios
    from: ratio
    fit: mean
    model: 1 + (strengthRatio - 1) / (a * period^2)
    start: { a: 60 }
    published:
      source: ASCE 41, for site classes D to F
      remark: It gives 90 for class C, and 130 for A and B. Least squares on a suite's means can come out far lower.
      rows: [{ a: 60 }]

figures:
  - title: Displacement ratio against period, mean of the records
    table: ratio
    x: period
    y: mean
    series: strengthRatio
    log: y
    yTitle: Peak over the elastic peak
