# How far a ductility lets the strength be reduced, and the coefficients of Nassar and Krawinkler (1991) fitted to it:
# R = (c (ductility - 1) + 1)^(1/c), with c = T^a / (1 + T^a) + b / T.
name: strength-reduction
description: Strength reduction factor at constant ductility, after Nassar and Krawinkler (1991)

records:
  # Replace this with your own, such as "- path: motions/", or pass --records.
  - synthetic: residual

analysis: constant-ductility
parameters:
  model: bilinear
  damping: 0.05
  period: [0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1, 1.5, 2, 3, 4]
  postYieldRatio: [0, 0.02, 0.1]
  ductility: [2, 3, 4, 6, 8]

tables:
  reduction:
    title: Elastic strength over the required strength
    summarize: strengthRatio
    by: [postYieldRatio, period, ductility]
    pivot: { rows: [postYieldRatio, period], columns: [ductility], value: mean }
    # The published relation, for the three post-yield ratios that it was fitted to
    columns:
      a0: "postYieldRatio == 0.1 ? 0.8 : 1"
      b0: "postYieldRatio == 0 ? 0.42 : postYieldRatio == 0.02 ? 0.37 : postYieldRatio == 0.1 ? 0.29 : null"
      c0: period^a0 / (1 + period^a0) + b0 / period
    published:
      source: Nassar and Krawinkler (1991)
      formulas: { mean: (c0 * (ductility - 1) + 1)^(1 / c0) }
  coefficients:
    title: Nassar and Krawinkler's a and b, fitted to the mean reduction factors
    from: reduction
    fit: mean
    model: ((period^a / (1 + period^a) + b / period) * (ductility - 1) + 1)^(1 / (period^a / (1 + period^a) + b / period))
    start: { a: 1, b: 0.4 }
    by: [postYieldRatio]
    published:
      source: Nassar and Krawinkler (1991)
      rows:
        - { postYieldRatio: 0, a: 1, b: 0.42 }
        - { postYieldRatio: 0.02, a: 1, b: 0.37 }
        - { postYieldRatio: 0.1, a: 0.8, b: 0.29 }
  amplification:
    title: Peak displacement over the elastic peak, without hardening
    summarize: displacementRatio
    where: postYieldRatio == 0
    by: [period, ductility]
    published:
      source: Miranda (2000)
      formulas: { mean: 1 / (1 + (1 / ductility - 1) * exp(-12 * period / ductility^0.8)) }

figures:
  - title: Strength reduction factor against period, mean of the records
    table: reduction
    x: period
    y: mean
    series: ductility
    panels: postYieldRatio
    log: x
    yTitle: Strength reduction factor
