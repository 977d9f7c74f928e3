# Iemura, Yanagawa and Iwata: required strength against peak displacement, one curve for each ductility.
# To check one pier against it, use "quakesweep design capacity".
name: demand-spectrum
description: Required strength against displacement, after Iemura, Yanagawa and Iwata

records:
  # Replace this with a design wave, such as "- path: L2.SPR", or pass --records.
  - { synthetic: residual, count: 3, scaleToPga: 8 }

analysis: constant-ductility
parameters:
  model: bilinear
  postYieldRatio: 0 # elastic-perfectly-plastic
  damping: 0.05
  period: { from: 0.1, to: 5, count: 60, spacing: log }
  ductility: [1, 2, 4, 6, 10]

tables:
  displacement:
    summarize: peakDisplacement
    by: [ductility, period]
    save: false
  # mean and sd are of the required yield coefficient
  demand:
    title: Required yield coefficient
    summarize: yieldCoefficient
    by: [ductility, period]
    columns: { peakDisplacement: displacement.mean }

figures:
  - title: Demand curves, mean of the records
    table: demand
    x: peakDisplacement
    y: mean
    series: ductility
    along: period
    yTitle: Required yield coefficient
    # To draw a pier's capacity, give its displacements in m and its forces over weight. This is the paper's:
    # overlay: { label: Capacity, points: [[0, 0], [0.0977, 0.8586], [0.339, 0.8586]] }
  - title: Required strength against period
    table: demand
    x: period
    y: mean
    series: ductility
    log: both
    intervals: false # of a few records, they would hide the lines
    yTitle: Required yield coefficient
