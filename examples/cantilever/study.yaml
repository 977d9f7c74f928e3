name: cantilever
analysis: cantilever
parameters:
  length: [2, 3, 4]
  width: [0.05, 0.1]
  depth: [0.1, 0.2]
tables:
  # By beam theory, the deflection is P L³ / (3 E I). So a is 1, but for shear.
  check:
    fit: deflection
    terms: { a: 4 * load * length^3 / (modulus * width * depth^3) }
