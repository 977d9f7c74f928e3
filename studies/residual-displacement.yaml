# Hoshikuma, Nagaya and Unjoh (2001): the displacement that an RC pier keeps after an earthquake.
# With 63 records it is the paper's 7,560 cases.
name: residual-displacement
description: Residual displacement ratio of RC piers, after Hoshikuma, Nagaya and Unjoh (2001)

records:
  # Replace this with your own, such as "- path: motions/", or pass --records.
  - synthetic: residual

analysis: constant-ductility
parameters: # a value is fixed; a list or a range is an axis
  model: takeda
  unloadingExponent: 0.5
  innerLoops: false # the reading that reproduces the paper's table
  damping: 0.02
  freeVibration: 20 # seconds of zeros appended; the residual is the mean of the last 4
  period: [0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3]
  postYieldRatio: [-0.05, 0, 0.05, 0.1]
  ductility: [2, 4, 6]

tables:
  # As in the paper, sd is pooled over records and periods.
  residual-ratio:
    summarize: residualRatio
    by: [postYieldRatio, ductility]
    percentiles: [16, 50, 84]
    published: # the paper's table 2; remove it if you summarize something else
      source: Hoshikuma, Nagaya and Unjoh (2001)
      remark: The published cell for r = 0.05 and ductility 6 repeats its neighbour and may be a misprint; it is kept as printed.
      rows:
        - { postYieldRatio: -0.05, ductility: 2, mean: 0.249, sd: 0.134 }
        - { postYieldRatio: -0.05, ductility: 4, mean: 0.253, sd: 0.129 }
        - { postYieldRatio: -0.05, ductility: 6, mean: 0.299, sd: 0.139 }
        - { postYieldRatio: 0, ductility: 2, mean: 0.218, sd: 0.126 }
        - { postYieldRatio: 0, ductility: 4, mean: 0.18, sd: 0.115 }
        - { postYieldRatio: 0, ductility: 6, mean: 0.181, sd: 0.11 }
        - { postYieldRatio: 0.05, ductility: 2, mean: 0.19, sd: 0.117 }
        - { postYieldRatio: 0.05, ductility: 4, mean: 0.131, sd: 0.092 }
        - { postYieldRatio: 0.05, ductility: 6, mean: 0.131, sd: 0.092 }
        - { postYieldRatio: 0.1, ductility: 2, mean: 0.164, sd: 0.108 }
        - { postYieldRatio: 0.1, ductility: 4, mean: 0.094, sd: 0.072 }
        - { postYieldRatio: 0.1, ductility: 6, mean: 0.068, sd: 0.051 }
  ratio-by-period:
    title: Residual ratio at each period
    summarize: residualRatio
    by: [postYieldRatio, ductility, period]
  ratio-by-record:
    summarize: residualRatio
    by: [record, postYieldRatio, ductility]

figures:
  - title: Residual ratio against ductility and post-yield ratio
    table: residual-ratio
    x: ductility
    y: mean
    series: postYieldRatio
    yTitle: Mean residual ratio
  - title: Residual ratio against period, mean ± σ (r = 0)
    table: ratio-by-period
    where: { postYieldRatio: 0 }
    x: period
    y: mean
    band: sd
    panels: ductility
    log: x
    yTitle: Residual ratio
  # Ground types come from a site table: add "sites: sites.csv".
  - title: Residual ratio by ground type (r = 0, ductility 4)
    where: { postYieldRatio: 0, ductility: 4 }
    x: period
    y: residualRatio
    series: groundType
    log: x
    yTitle: Mean residual ratio
  - title: Residual ratio against duration (r = 0, ductility 4)
    table: ratio-by-record
    where: { postYieldRatio: 0, ductility: 4 }
    x: duration
    y: mean
    mark: point
    yTitle: Residual ratio, mean over periods
  - title: Residual ratio against peak power (r = 0, ductility 4)
    table: ratio-by-record
    where: { postYieldRatio: 0, ductility: 4 }
    x: peakPower
    y: mean
    mark: point
    yTitle: Residual ratio, mean over periods
