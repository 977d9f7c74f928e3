"""Solves one case for quakesweep: a bilinear oscillator of unit mass, by central differences."""

import json
import math

# 1. Read the case. Each case runs in a new folder, which has these two files.
with open("case.json", encoding="utf-8") as file:
    case = json.load(file)
with open("motion.txt") as file:
    ground = [float(line) for line in file]  # m/s2, one for each time step
given, dt = case["parameters"], case["dt"]

# 2. Solve it. Put your own model here.
period, ratio = given["period"], given["postYieldRatio"]
omega = 2 * math.pi / period
stiffness = omega * omega
dashpot = 2 * given["damping"] * omega
strength = given["yieldCoefficient"] * 9.80665
ultimate = given["ultimateDuctility"] * strength / stiffness

substeps = max(2, math.ceil(200 * dt / period))
step = dt / substeps
ground += [0.0] * math.ceil(3 * period / dt)  # the peak may come after the record ends

displacement = force = peak = 0.0
velocity = ground[0] * step / 2  # half a step before the start
history = []
for i in range(len(ground) - 1):
    history.append((i * dt, displacement, force))
    for j in range(substeps):
        load = -(ground[i] + (ground[i + 1] - ground[i]) * j / substeps)
        velocity += step * (load - force - dashpot * velocity) / (1 + dashpot * step / 2)
        displacement += step * velocity
        centre, reach = ratio * stiffness * displacement, (1 - ratio) * strength
        force = min(centre + reach, max(centre - reach, force + stiffness * step * velocity))
        peak = max(peak, abs(displacement))
    if peak > ultimate:
        break

# 3. Write the result, and any file that "keep" lists.
if peak > ultimate:
    result = {"status": "collapsed"}
else:
    result = {"peakDisplacement": peak, "achievedDuctility": peak * stiffness / strength}
with open("result.json", "w") as file:
    json.dump(result, file)
with open("history.csv", "w") as file:
    file.write("time (s),displacement (m),force per mass (m/s2)\n")
    file.writelines("%.4f,%.6g,%.6g\n" % row for row in history)
