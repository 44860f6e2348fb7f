"""Seeded random claims on random domains, flat and degenerate ones among them, against z3.

z3 gets each claim twice: built here from the same choices, and as the SMT-LIB that `convert` writes.
"""

import json
import random
import subprocess
import tempfile
import unittest
from collections import Counter
from fractions import Fraction
from pathlib import Path

import z3
from replay import judge
from test_replay import BINARIES

NAMES = ["x", "y", "z"]
VARIABLES = z3.Reals(" ".join(NAMES))
RELATIONS = {"=": lambda a, b: a == b, "<=": lambda a, b: a <= b, ">=": lambda a, b: a >= b}


def polycheck(*arguments):
    return subprocess.run([BINARIES / "polycheck", *arguments], capture_output=True, check=False, timeout=120)


def affine(dice):
    """Like every maker of terms here, it gives the text and z3's term."""
    *row, constant = (dice.choice([0, 0, 1, -1, 1, 2]) for _ in range(4))
    text = " + ".join(f"({c})*{name}" for c, name in zip(row, NAMES))
    return f"({text} + ({constant}))", z3.Sum([c * x for c, x in zip(row, VARIABLES)]) + constant


def function(dice, depth):
    if depth == 0:
        return affine(dice)
    (a, u), (b, v) = function(dice, depth - 1), function(dice, dice.randrange(depth))
    return dice.choice(
        [
            (f"max({a}, {b})", z3.If(u >= v, u, v)),
            (f"min({a}, {b})", z3.If(u <= v, u, v)),
            (f"(abs({a}) - {b})", z3.If(u >= 0, u, -u) - v),
            (f"({a} + {b})", u + v),
        ]
    )


def domain(dice):
    conditions = []
    for _ in range(dice.randrange(4)):
        (a, u), (b, v), (c, w) = affine(dice), affine(dice), affine(dice)
        conditions += dice.choice(
            [
                [(f"{a} <= {b}", u <= v)],
                [(f"{a} >= {b}", u >= v)] * 2,
                [(f"{a} = {b}", u == v)],
                [(f"{a} <= {b} <= {c}", z3.And(u <= v, v <= w)), (f"{c} <= {a}", w <= u)],
            ]
        )
    if dice.random() < 0.6:
        conditions += [(f"-2 <= {name} <= 2", z3.And(x >= -2, x <= 2)) for name, x in zip(NAMES, VARIABLES)]
    dice.shuffle(conditions)
    return conditions


def is_satisfiable(*facts):
    solver = z3.SolverFor("QF_LRA")
    solver.add(*facts)
    return solver.check() == z3.sat


class RandomDomains(unittest.TestCase):
    def test_verdicts_logs_and_largest_differences(self):
        outcomes = Counter()
        for seed in range(400):
            with self.subTest(seed=seed), tempfile.TemporaryDirectory() as folder:
                outcomes.update(self.one_claim(random.Random(seed), Path(folder)))
        for outcome in (0, 1, 2, "largest", "eliminate"):
            self.assertGreater(outcomes[outcome], 10, outcomes)

    def one_claim(self, dice, folder):
        conditions, (a, left), (b, right) = domain(dice), function(dice, 2), function(dice, 2)
        if dice.random() < 0.5:
            b, right = f"max({a}, {b} - 3)", z3.If(left >= right - 3, left, right - 3)
        sign, tolerance = dice.choice([("=", None), ("<=", None), (">=", None), ("=", dice.randrange(12))])
        gap = z3.If(left >= right, left - right, right - left)
        holds = RELATIONS[sign](left, right) if tolerance is None else gap <= tolerance
        inside = [fact for _, fact in conditions]
        claim, log, problem = folder / "claim.json", folder / "log", folder / "problem.smt2"
        texts = [text for text, _ in conditions]
        claim.write_text(
            json.dumps({"variables": NAMES, "domain": texts, "tolerance": tolerance, "claim": f"{a} {sign} {b}"})
        )
        result = polycheck(claim, "--json", "--proof", log)
        if not is_satisfiable(*inside):
            self.assertEqual((result.returncode, b"domain is empty" in result.stderr), (2, True))
            return [2]
        status = int(is_satisfiable(*inside, z3.Not(holds)))
        self.assertEqual(result.returncode, status, claim.read_text())
        self.assertEqual(judge(log.read_bytes())[0], status)
        replayed = subprocess.run([BINARIES / "polycheck-replay", log], capture_output=True, check=False)
        self.assertEqual(replayed.returncode, status, replayed.stderr)
        self.assertEqual(polycheck("convert", claim, "-o", problem).returncode, 0)
        self.assertEqual(is_satisfiable(*z3.parse_smt2_file(str(problem))), bool(status))
        largest = json.loads(result.stdout).get("largest_difference")
        if largest:
            value = Fraction(largest["value"])
            there = [x == z3.RealVal(text) for x, text in zip(VARIABLES, largest["point"])]
            self.assertTrue(is_satisfiable(*inside, *there, gap == z3.RealVal(value)))
            self.assertFalse(is_satisfiable(*inside, gap > z3.RealVal(value)))
        return [status, "largest" if largest else None, "eliminate" if b"\neliminate" in log.read_bytes() else None]
