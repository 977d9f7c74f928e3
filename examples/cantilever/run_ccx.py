"""Runs CalculiX on beam.inp, and passes the tip's deflection to quakesweep."""

import json
import subprocess
import sys

run = subprocess.run(["ccx", "beam"], capture_output=True, text=True)
# CalculiX can end with exit code 0 after an error.
if run.returncode != 0 or "*ERROR" in run.stdout:
    sys.exit(run.stdout + run.stderr)

with open("beam.dat") as file:
    node, x, y, z = file.read().split()[-4:]  # the last line has the tip's displacements
with open("result.json", "w") as file:
    json.dump({"deflection": float(y)}, file)
