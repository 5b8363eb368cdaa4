"""Polynomials of nearly the least worst-case error, with coefficients that a float holds."""

from mpmath import cos, fdot, lu_solve, matrix, mpf, pi, polyval, workprec

POINTS = 200
REWEIGHTINGS = 15


def rounded(value, bits):
    with workprec(bits):
        return +mpf(value)


def parts(value, *widths):
    """Numbers of so many bits each, whose sum is close to the value."""
    found = []
    for bits in widths:
        found.append(rounded(value - sum(found), bits))
    return found


def fit(function, weight, lower, upper, count, bits):
    """The coefficients, constant term first, and the worst of weight · |polynomial − function|."""
    middle, radius = (mpf(upper) + lower) / 2, (mpf(upper) - lower) / 2
    points = [middle + radius * cos(pi * (i + 0.5) / POINTS) for i in range(POINTS)]
    values = [function(x) for x in points]
    weights = [abs(weight(x)) for x in points]
    powers = [[x**degree for x in points] for degree in range(2 * count - 1)]

    def errors(coefficients):
        descending = coefficients[::-1]
        return [w * abs(polyval(descending, x) - y) for x, y, w in zip(points, values, weights)]

    def normal_equations(emphasis):
        moments = [fdot(emphasis, row) for row in powers]
        weighted = [e * y for e, y in zip(emphasis, values)]
        return moments, [fdot(weighted, row) for row in powers[:count]]

    def solve(moments, targets, fixed):
        free = range(len(fixed), count)
        left = matrix([[moments[i + j] for j in free] for i in free])
        right = matrix([targets[i] - fdot(fixed, moments[i:]) for i in free])
        return list(lu_solve(left, right))

    # Lawson's iteration: least squares, leaning ever more on the points that fit worst.
    emphasis = [w * w for w in weights]
    for _ in range(REWEIGHTINGS):
        misses = errors(solve(*normal_equations(emphasis), []))
        worst = max(misses)
        emphasis = [e * miss / worst for e, miss in zip(emphasis, misses)]

    # Rounding one coefficient at a time lets the later ones make up for it.
    system, fixed = normal_equations(emphasis), []
    while len(fixed) < count:
        fixed.append(rounded(solve(*system, fixed)[0], bits))
    return fixed, max(errors(fixed))
