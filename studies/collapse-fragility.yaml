# Incremental dynamic analysis of a deteriorating pier under its own weight, and the chance that it collapses.
name: collapse-fragility
description: Incremental dynamic analysis to collapse, and its lognormal fragility

records:
  # Replace this with your own, such as "- path: motions/", or pass --records.
  - synthetic: residual

analysis: constant-strength
parameters:
  # A made-up pier. Replace its values with your own.
  model: imk
  period: [0.5, 1]
  damping: 0.05
  yieldCoefficient: 0.25
  postYieldRatio: 0.05
  cappingDuctility: 4
  postCappingRatio: -0.1
  residualStrengthRatio: 0.2
  ultimateDuctility: 12
  energyCapacity: 100
  stabilityCoefficient: 0.03
  intensityMeasure: psa # at the pier's period and 5% damping
  intensity: { from: 0.5, to: 30, step: 0.5 } # m/s²

tables:
  fragility:
    title: Intensity at collapse
    fragility: status == "collapsed"
    intensity: intensity
    by: [period]
  observed:
    title: Share of the records under which it collapses, beside the fitted chance
    summarize: status == "collapsed"
    by: [period, intensity]
    columns:
      fitted: normalCdf(ln(intensity / fragility.median) / fragility.dispersion)
  ida:
    title: Ductility at each intensity, with collapses ranked highest
    summarize: achievedDuctility
    by: [period, intensity]
    percentiles: [16, 50, 84]

figures:
  - title: IDA curves
    table: ida
    x: intensity
    y: [p16, p50, p84]
    labels: [16%, 50%, 84%]
    behind: achievedDuctility
    panels: period
    swap: true
    yTitle: Ductility
  - title: Fragility
    table: observed
    x: intensity
    y: [mean, fitted]
    mark: [point, line]
    labels: [Observed, Fitted]
    panels: period
    yTitle: Chance of collapse
