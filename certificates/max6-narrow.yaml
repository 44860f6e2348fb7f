version: 1
name: "MAX6 as a network with hidden layers of 22 and 36 neurons"
source: "polycheck solve -n 6 --minimize neurons --effort 1 --group-sum"
variables: [x1, x2, x3, x4, x5, x6]
group: ["(1 2 3)(4 5 6)", "(1 4)(2 6)(3 5)"]
claim: >-
  max(x1, x2, x3, x4, x5, x6) = (
  3/2*group_sum(max(x1, x2))
  + group_sum(max(x1, x5))
  + 1/2*group_sum(max(x1, x6))
  - 1/2*group_sum(max(max(x1, x5) + max(x3, x6), max(x1, x6) + max(x3, x5)))
  - 3/2*group_sum(max(2*x1 + max(x2, x3), max(x1, x2) + max(x1, x3) + max(x4, x6)))
  + 1/4*group_sum(max(max(x1, x2) + max(x3, x5) + max(x4, x6), max(x1, x4) + max(x2, x3) + max(x5, x6)))
  + 1/12*group_sum(max(max(x1, x4) + max(x2, x5) + max(x3, x6), max(x1, x6) + max(x2, x4) + max(x3, x5)))
  - group_sum(max(x1 + x5, max(x1, x5) + max(x2, x4)))
  + 2*group_sum(max(max(x1, x2), max(x3, x4)))
  - 1/4*group_sum(max(max(x1, x3) + max(x2, x4) + max(x3, x5) + max(x4, x6), max(x1, x4) + max(x2, x3) + max(x3, x6) + max(x4, x5)))
  - 1/2*group_sum(max(x2 + x4, max(x2, x4) + max(x3, x6)))
  + 3/2*group_sum(max(x1 + x2 + max(x5, x6), max(x1, x2) + max(x3, x5) + max(x3, x6)))
  ) / 6
