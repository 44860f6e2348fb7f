"""Claims that take a while, with verdicts that are plain by construction."""

import random
from itertools import combinations, pairwise

import polycheck


def skewed(n, is_true=True):
    """The sum of the distances of n forms, from the sums of their k largest. It has n! cones, and no symmetry."""
    draw, xs = random.Random(n), polycheck.variables(n)
    forms = [sum(draw.randint(-9, 9) * x for x in xs) for _ in xs]
    largest = [polycheck.maximum(sum(chosen) for chosen in combinations(forms, k)) for k in range(1, n)]
    left = sum(abs(a - b) for a, b in combinations(forms, 2))
    right = 2 * sum(largest) - (n - 1) * sum(forms)
    if not is_true:
        a, b, *_ = gaps = [low - high for high, low in pairwise(forms)]
        right += polycheck.relu(polycheck.minimum(a - 1009 * b, 1010 * b - a, *gaps))
    return polycheck.claim(left == right)


def spoilt_inside(name, multiple=1):
    """A certificate for the maximum with two more terms, which cancel on every ray of the chamber."""
    claim = polycheck.example(name).restated("injections")
    extra = [(1, "aa aa | bb cc"), (-1, "ab ac | ab ac")]
    return polycheck.certificate(len(claim.variables), claim.terms() + extra, multiple=multiple)
