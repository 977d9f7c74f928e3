# A steel cantilever with a load at its tip, solved by CalculiX.
name: cantilever
description: A cantilever of rectangular section, in four quadratic beam elements of CalculiX.
command: [python3, run_ccx.py]
files: [run_ccx.py]
templates: [beam.inp] # its {{ }} are filled in for each case
env: { OMP_NUM_THREADS: 1 } # quakesweep already runs one case on each core
records: none
parameters:
  length: { unit: m, min: 0.1 }
  width: { unit: m, min: 0.001 }
  depth: { unit: m, min: 0.001 }
  load: { unit: N, default: 1000 }
  modulus: { unit: Pa, default: 2.0e11 }
outputs: { deflection: m }
keep: [beam.dat]
timeout: 60
lambda: { dockerfile: Dockerfile }
