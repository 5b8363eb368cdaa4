"""True values by mpmath: `judge.py NAME ARITY` maps doubles on stdin to pairs of doubles on stdout.

A pair is a value and its rounding error. It is NaN where the answer is not a real number, or is
fixed by convention: at a pole, or when an operand is zero, infinite or NaN.
"""

import math
import sys
from array import array
from fractions import Fraction

import mpmath
from mpmath import cosh, cospi, erfc, exp, factorial, log, log1p, mp, mpf, pi, sinpi

mp.prec = 100


def sinc(order, x):
    """By Taylor's series near zero, and by Leibniz's rule elsewhere."""
    if abs(x) < 0.125:
        degrees = range(order + order % 2, order + 26, 2)
        terms = ((-1) ** (k // 2) * pi**k * x ** (k - order) / factorial(k - order) / (k + 1) for k in degrees)
        return sum(terms)
    waves = [sinpi(x), cospi(x), -sinpi(x), -cospi(x)]
    terms = (pi**k * waves[k % 4] * (-x) ** (k - order) / factorial(k) for k in range(order + 1))
    return sum(terms) * factorial(order) / (pi * x)


def bounded(x, limit=2000):
    """Far past any overflow, where mpmath would only be slow."""
    return max(-limit, min(x, limit))


def power(x, y):
    if x < 0 and y != int(y):
        return math.nan
    return (-1 if x < 0 and int(y) % 2 else 1) * exp(bounded(y * log(abs(x))))


def remainder(x, y):
    return math.copysign(Fraction(abs(float(x))) % Fraction(abs(float(y))), x)


def lgamma(x):
    return math.nan if x < 0 and x == int(x) else mpmath.loggamma(x).real


def polygamma(order, x):
    """Reflected left of zero, where mpmath would walk up one step at a time."""
    if x > 0:
        return mpmath.psi(order, x)
    if x == int(x):
        return math.nan
    c = pi * cospi(x) / sinpi(x)
    slopes = [c, -(pi**2) - c**2, 2 * c * (pi**2 + c**2)]
    return (-1) ** order * mpmath.psi(order, 1 - x) - slopes[order]


FORMULAS = {
    "sigmoid": lambda x: 1 / (1 + exp(-bounded(x))),
    "softplus": lambda x: max(x, 0) + log1p(exp(-abs(bounded(x)))),
    "logaddexp": lambda x, y: max(x, y) + log1p(exp(-abs(bounded(x - y)))),
    "sechSquared": lambda x: cosh(bounded(x)) ** -2,
    "erfc": lambda x: erfc(bounded(x, 40)),
    "erfInv": lambda x: mpmath.erfinv(x) if abs(x) < 1 else math.nan,
    "digamma": lambda x: polygamma(0, x),
    **{f.__name__: f for f in (sinc, power, remainder, lgamma, polygamma)},
    **{
        name: lambda x, f=getattr(mpmath, name): f(bounded(x))
        for name in ("exp", "expm1", "sinh", "cosh", "tanh")
    },
}


def judge(formula, parameters, operands):
    if not all(x != 0 and math.isfinite(x) for x in operands):
        return math.nan, 0
    value = formula(*parameters, *map(mpf, operands))
    if isinstance(value, mpmath.mpc) or not mpmath.isfinite(value):
        return math.nan, 0
    return float(value), float(value - float(value))


def main():
    (name, *parameters), arity = sys.argv[1].split(), int(sys.argv[2])
    formula = FORMULAS.get(name) or getattr(mpmath, name)
    numbers = array("d", sys.stdin.buffer.read())
    count = len(numbers) // arity
    pairs = (judge(formula, map(int, parameters), numbers[row::count]) for row in range(count))
    sys.stdout.buffer.write(array("d", (part for pair in pairs for part in pair)).tobytes())


main()
