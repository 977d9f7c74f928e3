# Tanaka and Murono (2013): how the required yield coefficient changes with damping.
# With 243 crustal and 86 long records it is the paper's 629,200 cases.
name: damping-correction
description: Equivalent damping and the damping correction factor, after Tanaka and Murono (2013)

records:
  # Replace these with your own, or pass --records crustal=PATH --records long=PATH.
  - { suite: crustal, synthetic: crustal }
  - { suite: long, synthetic: long }
# The paper took PGA of 100 gal or more, at sites with AVS30 of 400 m/s or more:
# sites: sites.csv
# select: { pga: { min: 1 }, avs30: { min: 400 } }

analysis: constant-ductility
parameters:
  model: clough
  unloadingExponent: 0.2
  freeVibration: 0 # as in the paper; the tables use no residual displacement
  period: { from: 0.2, to: 2, step: 0.2 }
  damping: [0.01, 0.02, 0.03, 0.04, 0.05, 0.06, 0.07, 0.08, 0.09, 0.1, 0.2]
  ductility: { from: 1, to: 10, step: 1 }

variants: # one whose suite has no records is left out
  - { case: 1, suite: crustal, parameters: { postYieldRatio: 0.1 } }
  - { case: 2, suite: crustal, parameters: { postYieldRatio: 0.01 } }
  - { case: 3, suite: long, parameters: { postYieldRatio: 0.1 } }

tables:
  # heq - h0 = alpha (1 - 1/sqrt(ductility)), for each record, period and damping
  record-alpha:
    fit: equivalentDamping - damping
    terms: { alpha: 1 - 1 / sqrt(achievedDuctility) }
    by: [record, case, postYieldRatio, period, damping]
  alpha:
    title: α of heq − h0 = α (1 − 1/√μ)
    from: record-alpha
    summarize: alpha
    by: [case, postYieldRatio, period, damping]
    columns: { variation: sd / mean }
  coefficients:
    title: The coefficients of α = c1 h0 + c2 ln T0 + c3
    from: alpha
    fit: mean
    terms: { c1: damping, c2: ln(period), c3: 1 }
    by: [case, postYieldRatio]
    residuals: true
    published: # the paper's table 2; remove it if you fit something else
      source: Tanaka and Murono (2013)
      remark: On real records c2 has come out at about twice the published value or more. The cause is not known.
      rows:
        - { case: 1, postYieldRatio: 0.1, c1: 1.53, c2: -0.028, c3: 0.177 }
        - { case: 2, postYieldRatio: 0.01, c1: 2.14, c2: -0.039, c3: 0.251 }
        - { case: 3, postYieldRatio: 0.1, c1: 1.51, c2: -0.04, c3: 0.213 }
  durations:
    from: record-alpha
    summarize: duration
    by: [case]
    save: false
  factors:
    ratio: yieldCoefficient
    baseline: { damping: 0.05 }
    save: false
  # The measured factor from 5% damping, beside the paper's formula with this run's coefficients
  correction:
    title: Required yield coefficient over that at 5% damping
    from: factors
    summarize: ratio
    by: [case, postYieldRatio, period, damping, ductility]
    columns:
      duration: durations.mean
      formula: dampingCorrection(0.05, damping, period, ductility, postYieldRatio, duration, coefficients.c1, coefficients.c2, coefficients.c3)
      buildingCode: codeCorrection(damping)
  # The measured heq, beside the fitted model and its rivals
  equivalent-damping:
    summarize: equivalentDamping
    where: damping == 0.05
    by: [case, postYieldRatio, period, damping, ductility]
    columns:
      fitted: modelDamping(damping, period, ductility, coefficients.c1, coefficients.c2, coefficients.c3)
      resonant: resonantDamping(damping, ductility)
      Shibata: shibataDamping(damping, ductility)
      Hwang: hwangDamping(damping, ductility, postYieldRatio)
      Iwan: iwanDamping(damping, ductility)

figures:
  - title: Equivalent damping against ductility, with the fit and its rivals (T0 = 0.4 s, h0 = 0.05)
    table: equivalent-damping
    where: { period: 0.4 }
    x: ductility
    y: [mean, fitted, resonant, Shibata, Hwang, Iwan]
    panels: case
    yTitle: Equivalent damping ratio
  - title: α against initial damping
    table: alpha
    where: { period: [0.2, 0.6, 1, 2] }
    x: damping
    y: mean
    series: period
    panels: case
    yTitle: Mean α
  - title: α against period
    table: alpha
    where: { damping: [0.01, 0.05, 0.1, 0.2] }
    x: period
    y: mean
    series: damping
    panels: case
    log: x
    yTitle: Mean α
  - title: Correction factor from 5% damping, mean ± σ (T0 = 0.4 s, ductility 2)
    table: correction
    where: { period: 0.4, ductility: 2 }
    x: damping
    y: [mean, formula, buildingCode]
    band: sd
    panels: case
    yTitle: Correction factor
