# How an elastic spectrum changes with damping, beside three codes' factors.
name: elastic-damping
description: Spectral displacement over that at 5% damping, beside the codes' factors

records:
  # Replace this with your own, such as "- path: motions/", or pass --records.
  - synthetic: residual

analysis: elastic-spectrum
parameters:
  period: [0.2, 0.3, 0.4, 0.5, 0.7, 1, 1.5, 2, 3]
  damping: [0.01, 0.02, 0.03, 0.05, 0.07, 0.1, 0.15, 0.2, 0.3]

tables:
  ratios:
    ratio: sd
    baseline: { damping: 0.05 }
    save: false
  factor:
    title: Spectral displacement over that at 5% damping
    from: ratios
    summarize: ratio
    by: [damping]
    columns:
      eta: max(0.55, sqrt(0.1 / (0.05 + damping))) # Eurocode 8
      cD: 1.5 / (40 * damping + 1) + 0.5 # Japan's highway bridge specification
      Fh: 1.5 / (1 + 10 * damping) # Japan's building code
    published:
      source: Eurocode 8's η
      formulas: { mean: eta }
  factor-by-period:
    title: Spectral displacement over that at 5% damping
    from: ratios
    summarize: ratio
    by: [period, damping]
    pivot: { rows: [period], columns: [damping], value: mean }

figures:
  - title: Damping factor, mean ± σ over records and periods
    table: factor
    x: damping
    y: [mean, eta, cD, Fh]
    labels: [Mean, Eurocode 8 η, Highway bridges cD, Building code Fh]
    band: sd
    published: false # the three formulas are the published values
    yTitle: Sd over Sd at 5%
  - title: Damping factor against period
    table: factor-by-period
    where: { damping: [0.02, 0.1, 0.2, 0.3] }
    x: period
    y: mean
    series: damping
    log: x
    yTitle: Sd over Sd at 5%
