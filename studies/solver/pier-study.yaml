# Run it with: quakesweep run pier-study.yaml --plugin pier.solver.yaml
records:
  # Made-up motions, so that this runs as it is. Put your own in their place, such as "- path: motions/".
  - { synthetic: crustal, count: 6 }

analysis: my-pier
parameters:
  period: [0.5, 1]
  yieldCoefficient: [0.2, 0.4]

tables:
  ductility:
    summarize: achievedDuctility
    by: [yieldCoefficient, period] # each row pools the records
