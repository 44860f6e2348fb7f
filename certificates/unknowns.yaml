# The maximum of three numbers, from two hidden layers. `polycheck solve` finds a, b and c.
version: 1
variables: [x, y, z]
unknowns: [a, b, c]
define:
  m: "max(x, y)"
claim: "max(x, y, z) = a*(x + y + 2*z) + b*abs(x - y) + c*abs(m - z)"
