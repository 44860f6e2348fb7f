version: 1
name: "MAX5 as a network with hidden layers of 10 and 6 neurons"
source: "polycheck solve -n 5 --minimize neurons --effort 1 --group-sum"
variables: [x1, x2, x3, x4, x5]
group: ["(2 4)", "(1 5)", "(1 2)(4 5)"]
claim: >-
  max(x1, x2, x3, x4, x5) = (
  - 1/2*group_sum(max(max(x1, x3) + 2*max(x2, x4) + max(x3, x5), 2*max(x1, x5) + max(x2, x3) + max(x3, x4)))
  + group_sum(max(max(x1, x5), max(x2, x4)))
  + group_sum(max(max(x1, x3) + max(x3, x4), max(x2, x3) + max(x3, x5)))
  ) / 8
