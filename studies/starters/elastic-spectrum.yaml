# Elastic response spectra of a suite of records, with their mean and scatter.
records:
  # Made-up motions, so that this runs as it is. Put your own in their place, such as "- path: motions/".
  - { synthetic: crustal, count: 6 }

analysis: elastic-spectrum
parameters:
  # One value is fixed. A list or a range is swept, and every combination is a case.
  period: { from: 0.1, to: 5, count: 40, spacing: log } # s
  damping: [0.02, 0.05] # ratio to critical

# The outputs are sd (m), sv (m/s), sa and psa (m/s²), and inputEnergy (m²/s²).
tables:
  spectrum:
    summarize: sa # an output, or a formula such as sa / pga
    by: [damping, period] # each row pools the records

figures:
  - { title: Mean ± σ, table: spectrum, x: period, y: mean, band: sd, series: damping, log: x }
