# Describes a program that solves one case. Give this file to --plugin.
name: my-pier # a study names it as its analysis
description: A bilinear oscillator, solved in Python.
command: [python3, pier.py] # no shell reads it
files: [pier.py] # copied into each case's folder. After an edit to one, all cases are solved anew

# What the program finds in case.json. All values are in SI.
parameters:
  period: { unit: s, min: 0.05 }
  yieldCoefficient: { min: 0.01 } # the yield force over the weight
  postYieldRatio: { default: 0.05, min: 0, max: 1 }
  damping: { default: 0.05, min: 0, max: 1 }
  ultimateDuctility: { default: 50, min: 1 }

# What it writes into result.json, each with its unit.
# With "infinite", a case that collapses exceeds any limit in the tables. That suits a value that is never negative.
outputs:
  peakDisplacement: { unit: m, ifCollapsed: infinite }
  achievedDuctility: { unit: "", ifCollapsed: infinite }

keep: [history.csv] # stored for each case. quakesweep inspect brings it back
timeout: 60 # seconds for one case

# Only for --runner aws. Lambda has no Python unless an image brings it.
lambda: { dockerfile: pier.Dockerfile }
