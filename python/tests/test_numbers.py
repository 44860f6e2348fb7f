"""Numbers of every kind count exactly."""

from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
import scipy.sparse
import sympy

import polycheck


class LikeSage:
    def numerator(self):
        return -3

    def denominator(self):
        return 7


HUGE = Fraction(7**9000 + 1, 3**9500)
NUMBERS = {
    "int": (-5, -5),
    "long int": (2**64 + 1, 2**64 + 1),
    "fraction": (Fraction(-2, 6), Fraction(-1, 3)),
    "more digits than str takes": (HUGE, HUGE),
    "text": (" -1/3 ", Fraction(-1, 3)),
    "decimal text": ("0.1", Fraction(1, 10)),
    "decimal": (Decimal("1.5E-3"), Fraction(3, 2000)),
    "float": (0.1, Fraction(3602879701896397, 2**55)),
    "least float": (5e-324, Fraction(1, 2**1074)),
    "numpy int": (numpy.int8(-128), -128),
    "numpy unsigned": (numpy.uint64(2**64 - 1), 2**64 - 1),
    "numpy float32": (numpy.float32(0.1), Fraction(13421773, 2**27)),
    "numpy float64": (numpy.float64(0.25), Fraction(1, 4)),
    "numpy long double": (numpy.longdouble(0.5), Fraction(1, 2)),
    "numpy array of no axes": (numpy.array(3), 3),
    "sympy integer": (sympy.Integer(4), 4),
    "sympy rational": (sympy.Rational(5, 3), Fraction(5, 3)),
    "sympy float": (sympy.Float(-0.1), -Fraction(0.1)),
    "sage": (LikeSage(), Fraction(-3, 7)),
}


@pytest.mark.parametrize("kind", NUMBERS)
def test_a_number_is_the_same_everywhere(kind):
    given, exact = NUMBERS[kind]
    (x,) = polycheck.variables("x")
    assert polycheck.evaluate(x * given == x, [1]).left == exact
    assert polycheck.evaluate(given * x == x, [1]).left == exact
    assert polycheck.evaluate(x == 0, [given]).point == (exact,)
    assert polycheck.evaluate(polycheck.network([[[given]]], [[given]]), [2]).left == 3 * exact
    assert polycheck.certificate(1, [(given, "aa | aa")]).terms()[0][0] == exact


@pytest.mark.parametrize(
    "given", [float("nan"), float("inf"), numpy.float32("inf"), Decimal("NaN"), "1/0", "x", "1e999999"]
)
def test_what_is_no_finite_number_is_bad_input(given):
    with pytest.raises(polycheck.InputError):
        polycheck.network([[[given]]])


@pytest.mark.parametrize("given", [None, 1j, sympy.pi, sympy.sqrt(2), sympy.Symbol("a"), object()])
def test_what_is_not_rational_is_a_type_error(given):
    with pytest.raises(TypeError):
        polycheck.network([[[1, given]]])


def test_a_float_is_not_rounded():
    (x,) = polycheck.variables("x")
    at = polycheck.check(0.1 * x + 0.2 * x == 0.3 * x).counterexample
    assert at.left - at.right == Fraction(1, 2**55) * at.point[0]
    assert polycheck.check("0.1" * x + "0.2" * x == "0.3" * x)


@pytest.mark.parametrize(
    "matrix", [list, numpy.array, lambda rows: numpy.array(rows, numpy.float32), sympy.Matrix, scipy.sparse.csr_matrix]
)
def test_weights_come_in_any_container(matrix):
    assert polycheck.check(polycheck.network([matrix([[1, -1], [0, 1], [0, -1]]), matrix([[1, 1, -1]])]))


@pytest.mark.parametrize("column", [sympy.Matrix, lambda entries: numpy.array([entries]).T])
def test_a_column_is_a_vector(column):
    claim = polycheck.network([[[1, 0], [0, 1]], [[1, 1]]], [column([10, 20]), None])
    assert polycheck.evaluate(claim, column([1, 2])).left == 33
    assert polycheck.check(polycheck.conv([0, 0]) + column([1, 2]) == polycheck.conv([1, 2]))
