"""Writes the compiler's table of constants. Needs mpmath. Afterwards, run `npm run format`."""

from pathlib import Path

from fitting import fit, parts, rounded
from mpmath import (
    asin, atan, atanh, bernoulli, cos, digamma, erf, erfc, erfinv, exp, expm1, findroot, log, loggamma,
    mp, mpf, nint, pi, sin, sinh, sqrt, tan, workprec,
)  # fmt: skip

mp.dps = 100
TARGET = Path(__file__).parents[2] / "packages/compiler/src/maths/coefficients.ts"
DIGAMMA_ZERO = findroot(digamma, 1.46) - 2


def odd(function, lower_terms=(1,)):
    """P and its weight, where function(x) = x · (lower terms in z, then a power of z times P(z))."""
    degree = len(lower_terms)

    def ratio(z):
        return function(sqrt(z)) / sqrt(z)

    def rest(z):
        return (ratio(z) - sum(term * z**k for k, term in enumerate(lower_terms))) / z**degree

    return rest, lambda z: z**degree / ratio(z)


def double_atanh(s):
    return 2 * atanh(s)


def mills(t):
    x = 2 * (1 + t) / (1 - t)
    return x, exp(-x * x) / (sqrt(pi) * erfc(x))


def erfinv_factor(y):
    x = sqrt(-expm1(-2 - y))
    return erfinv(x) / x


def erfinv_tail(y):
    root = 1 / (y + 0.25)
    return erfinv(sqrt(-expm1(-root * root))) - root


def lgamma_factor(y):
    return loggamma(2 + y) / (y * (y + 1))


def digamma_factor(y):
    return digamma(2 + y) / (y - DIGAMMA_ZERO)


def entries(single):
    """Each field's name, meaning and value. A pair in `by` is for float32, then float64."""

    def by(for_single, for_double):
        return for_single if single else for_double

    bits, exp_limit, quarter_bits = by(24, 53), by(106, 748), by(12, 20)

    def polynomial(name, meaning, function, weight, lower, upper, count):
        coefficients, error = fit(function, weight, lower, upper, count, bits)
        print(f"{name:12} {bits} bits, {count:2} terms: {float(error * 2**bits):.3f} ulps at most")
        return name, meaning, coefficients

    log_range = (3 - 2 * sqrt(2)) ** 2
    angle_range = (pi / 4 + 0.002) ** 2
    erfc_end = (sqrt(exp_limit) - 2) / (sqrt(exp_limit) + 2)
    return [
        ("precision", "Bits in the significand.", bits),
        ("leastNormal", "Below this, numbers are subnormal.", f"2 ** {by(-126, -1022)}"),
        ("expLimit", "Beyond ± this, even 4eˣ underflows and eˣ / 2 overflows.", exp_limit),
        ("angleLimit", "Up to this, `halfPi` is long enough to reduce an angle.", 2**quarter_bits),
        ("ln2", "A head whose product with any exponent is exact, and the rest.",
            parts(log(2), bits - by(8, 11), bits)),
        ("halfPi", "Three short parts and the rest.", parts(pi / 2, *[bits - quarter_bits] * 3, bits)),
        ("twoPi", "A high and a low part.", parts(2 * pi, bits, bits)),
        ("twoThirds", "A high and a low part.", parts(mpf(2) / 3, bits, bits)),
        ("logRootPi", "A high and a low part of log √π.", parts(log(pi) / 2, bits, bits)),
        ("digammaZero", "A high and a low part of the y with ψ(2 + y) = 0.",
            parts(DIGAMMA_ZERO, bits, bits)),
        ("turnDigits", "1 / 2π in signed digits of ⌊precision / 2⌋ bits.",
            turn_digits(bits // 2, by(16, 45))),
        ("bernoulli", "B₂, B₄, …", [rounded(bernoulli(2 * k + 2), bits) for k in range(by(3, 10))]),
        polynomial("expm1", "eˣ = 1 + x + x² · P(x) for |x| ≤ log √2.",
            lambda x: (expm1(x) - x) / x**2, lambda x: x**2 / expm1(x), -0.347, 0.347, by(5, 10)),
        polynomial("exp", "eˣ = 1 + x · P(x) for |x| ≤ log 2.",
            lambda x: expm1(x) / x, lambda x: x / exp(x), -0.694, 0.694, by(7, 13)),
        polynomial("log", "2 atanh s = 2s + s³ · P(s²) for |s| ≤ 3 − 2√2.",
            *odd(double_atanh, [2]), 0, log_range, by(3, 7)),
        polynomial("logUpToTwo", "The same for |s| ≤ 1/3.",
            *odd(double_atanh, [2]), 0, 1 / 9, by(4, 10)),
        polynomial("extendedLog", "2 atanh s = 2s + 2s³/3 + s⁵ · P(s²) for |s| ≤ 3 − 2√2.",
            *odd(double_atanh, [2, mpf(2) / 3]), 0, log_range, by(3, 7)),
        polynomial("sin", "sin x = x + x³ · P(x²) for |x| ≤ π/4.", *odd(sin), 0, angle_range, by(3, 6)),
        polynomial("cos", "cos x = 1 + x² · P(x²) for |x| ≤ π/4.",
            lambda z: (cos(sqrt(z)) - 1) / z, lambda z: z / cos(sqrt(z)), 0, angle_range, by(4, 7)),
        polynomial("tan", "tan x = x + x³ · P(x²) for |x| ≤ π/4.", *odd(tan), 0, angle_range, by(6, 14)),
        polynomial("cot", "π cot πx = 1 / x + x · P(x²) for |x| ≤ 3/8.",
            lambda z: pi / (sqrt(z) * tan(pi * sqrt(z))) - 1 / z, lambda z: z, 0, 9 / 64, by(5, 11)),
        polynomial("asin", "asin x = x + x³ · P(x²) for |x| ≤ 1/2.", *odd(asin), 0, 0.25, by(5, 12)),
        polynomial("atan", "atan x = x + x³ · P(x²) for |x| ≤ 1.", *odd(atan), 0, 1, by(8, 20)),
        polynomial("sinh", "sinh x = x + x³ · P(x²) for |x| ≤ 1.", *odd(sinh), 0, 1, by(3, 7)),
        polynomial("erf", "erf x = x + x · P(x²) for |x| ≤ 1.",
            lambda z: erf(sqrt(z)) / sqrt(z) - 1, lambda z: sqrt(z) / erf(sqrt(z)), 0, 1, by(7, 13)),
        polynomial("erfc", "e^(−x²) / (√π · erfc x) = x + P((x − 2) / (x + 2)) for x ≥ 1/2.",
            lambda t: mills(t)[1] - mills(t)[0], lambda t: 1 / mills(t)[1], -0.6, erfc_end, by(9, 23)),
        polynomial("erfInv", "erfInv x = x + x · P(w − 2) for w = −log(1 − x²) ≤ 6.",
            lambda y: erfinv_factor(y) - 1, lambda y: 1 / erfinv_factor(y), -2, 4, by(11, 24)),
        polynomial("erfInvTail", "erfInv x = √w + P(1 / √w − 1/4) beyond.",
            erfinv_tail, lambda y: y + 0.25, by(0, -0.084), 0.159, by(6, 24)),
        polynomial("lgamma", "log Γ(2 + y) = y · (y + 1) · P(y) for |y| ≤ 1.",
            lgamma_factor, lambda y: 1 / lgamma_factor(y), -1, 1, by(13, 28)),
        polynomial("digamma", "ψ(2 + y) = (y − digammaZero) · P(y) for |y| ≤ 1.",
            digamma_factor, lambda y: 1 / digamma_factor(y), -1, 1, by(14, 30)),
    ]  # fmt: skip


def turn_digits(width, count):
    with workprec(width * count + 64):
        rest, digits = 1 / (2 * pi), []
        for _ in range(count):
            digits.append(int(nint(rest * 2**width)))
            rest = rest * 2**width - digits[-1]
        return digits


def show(value, single):
    """The shortest text that rounds to the value."""
    if isinstance(value, list):
        return f"[{', '.join(show(each, single) for each in value)}]"
    if isinstance(value, (int, str)):
        return str(value)
    texts = (f"{float(value):.{digits}g}" for digits in range(1, 10))
    return next(t for t in texts if rounded(t, 24) == value) if single else repr(float(value))


def main():
    tables = {"FLOAT32": entries(True), "FLOAT64": entries(False)}
    lines = [
        "// Written by scripts/coefficients/derive.py. Change that, not this.",
        "// biome-ignore-all lint/suspicious/noApproximativeNumericConstant: parts of constants",
        "",
        "/** The constants of one float type. A polynomial P starts with its constant term. */",
        "export interface Format {",
    ]
    for name, meaning, value in tables["FLOAT32"]:
        kind = "readonly number[]" if isinstance(value, list) else "number"
        lines += [f"  /** {meaning} */", f"  readonly {name}: {kind};"]
    lines.append("}")
    for title, table in tables.items():
        lines += ["", f"export const {title}: Format = {{"]
        lines += [f"  {name}: {show(value, title == 'FLOAT32')}," for name, _, value in table]
        lines.append("};")
    TARGET.write_text("\n".join(lines) + "\n", encoding="utf-8")


main()
