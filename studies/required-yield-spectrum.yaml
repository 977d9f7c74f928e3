# The required-yield spectrum of the Japanese railway standard's oscillator, as Ishikawa and others state it.
name: required-yield-spectrum
description: Required yield coefficient of the railway standard's oscillator, by period and ductility

records:
  # Replace this with your design waves, such as "- path: waves/", or pass --records.
  - { synthetic: residual, count: 3, scaleToPga: 8 }

analysis: constant-ductility
parameters:
  model: clough
  postYieldRatio: 0.1
  unloadingExponent: 0.2
  damping: "= min(0.2, max(0.1, 0.04 / period))"
  period: [0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 4, 5]
  ductility: { from: 1, to: 10, step: 1 }

tables:
  required-yield:
    title: Required yield coefficient
    summarize: yieldCoefficient
    by: [period, ductility]
    columns: { envelope: max }
    pivot: { rows: [period], columns: [ductility], value: mean }
    # The paper gives one point, for the wave Spectrum II G3 alone: 0.45 at 0.85 s and a ductility of 5.26.
    # To set the standard's curves, or your last table, beside this one:
    # published: { file: standard.csv, source: The standard }

figures:
  - title: Required yield coefficient, mean of the records
    table: required-yield
    x: period
    y: mean
    series: ductility
    log: both
    yTitle: Required yield coefficient
  - title: Required yield coefficient, envelope of the records
    table: required-yield
    x: period
    y: envelope
    series: ductility
    log: both
    yTitle: Required yield coefficient
