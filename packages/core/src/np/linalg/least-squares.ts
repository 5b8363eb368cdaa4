import { fail } from "../../errors.ts";
import { type Builder, buildProgram } from "../../ir/builder.ts";
import { asRows, extentsOf, filled, product, transpose } from "../../ir/matrices.ts";
import { type Atom, literal, type Program } from "../../ir/program.ts";
import { range } from "../../ir/shape.ts";
import { checkFinite, checkOptions } from "../../ops/arguments.ts";
import { broadcastTo } from "../../ops/broadcasting.ts";
import type { Scope } from "../../ops/scope.ts";
import { compute, computeMany, type Tensor, type TensorLike } from "../../tensor.ts";
import { asMatrices, byPrecision, isEmpty } from "./operands.ts";
import { singularValues, thinSvd } from "./spectra.ts";
import { systemOf } from "./systems.ts";

/** Singular values up to `ratio` times the largest count as zero; by default, `epsilons` · ε. */
interface Cutoff {
  readonly ratio: number | undefined;
  readonly epsilons: number;
}

/** A cutoff above this drops a real part of the matrix, and not just its rounding errors. */
const NOISE_LEVEL = 1e-6;

/** Up to this many rows and columns, the default cutoff is NumPy's. */
const LONG_SIDE = 1000;

/**
 * The pseudo-inverse. Singular values up to `rtol` times the largest count as zero; by default
 * `rtol` is ten times that of `matrixRank`.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * np.linalg.pinv([[1, 2], [2, 4]]).toArray(); // about [[0.04, 0.08], [0.08, 0.16]]
 * ```
 */
export function pinv(a: TensorLike, options?: { readonly rtol?: number }): Tensor {
  const name = "np.linalg.pinv";
  const ratio = checkRatio(name, "rtol", checkOptions(name, options, ["rtol"]).rtol);
  return compute(name, [a], (scope, [operand]) => {
    const matrix = asMatrices(scope, operand);
    return pseudoInverse(scope.builder, matrix, { ratio, epsilons: 10 * roundingLevel(matrix) })[0];
  });
}

/**
 * The shortest x that minimises ‖Ax − b‖, with `b` as in `solve`. Then come the squared residual
 * of each right-hand side, and A's rank and singular values. Those up to `rcond` times the largest
 * count as zero; by default `rcond` is the `rtol` of `matrixRank`.
 *
 * @example
 * ```ts
 * import { np } from "cotangent";
 *
 * const [line] = np.linalg.lstsq([[0, 1], [1, 1], [2, 1]], [1, 3, 5]);
 * line.toArray(); // about [2, 1]
 * ```
 */
export function lstsq(
  a: TensorLike,
  b: TensorLike,
  options?: { readonly rcond?: number },
): [x: Tensor, residuals: Tensor, rank: Tensor, singularValues: Tensor] {
  const name = "np.linalg.lstsq";
  const { rcond } = checkOptions(name, options, ["rcond"]);
  // LAPACK's convention, which NumPy keeps: a negative ratio stands for ε itself.
  const isEpsilon = typeof rcond === "number" && rcond < 0;
  const ratio = isEpsilon ? undefined : checkRatio(name, "rcond", rcond);
  const [x, residuals, rank, values] = computeMany(name, [a, b], (scope, operands) => {
    const epsilons = isEpsilon ? 1 : roundingLevel(asMatrices(scope, operands[0]));
    const system = systemOf(scope, operands);
    const [solution, ...details] = fitColumns(scope, system.a, system.sides, { ratio, epsilons });
    return [system.shapedAsGiven(solution), ...details];
  });
  return [x, residuals, rank, values];
}

function fitColumns(scope: Scope, matrix: Atom, b: Atom, cutoff: Cutoff): Atom[] {
  const { builder } = scope;
  const { batch } = extentsOf(b);
  const [inverse, values] = pseudoInverse(builder, matrix, cutoff);
  const [a, p] = [matrix, inverse].map((each) =>
    broadcastTo(scope, each, [...batch, ...each.type.shape.slice(-2)]),
  );
  const residual = (x: Atom) => builder.sub(b, product(builder, a, x));
  // The correction is zero but for rounding: it wins back the digits that an explicit inverse loses.
  const guess = product(builder, p, b);
  const x = builder.add(guess, product(builder, p, residual(guess)));
  const squares = builder.reduce("add", builder.integerPower(residual(x), 2), [batch.length]);
  return [x, squares, countOf(builder, significant(builder, values, cutoff)), values];
}

/**
 * The number of singular values above `rtol` times the largest, as `int32`. By default `rtol` is
 * n · ε for a longer side of n. Past 1,000 it is the largest of 1,000, √n and the shorter side,
 * times ε.
 */
export function matrixRank(a: TensorLike, options?: { readonly rtol?: number }): Tensor {
  const name = "np.linalg.matrixRank";
  const ratio = checkRatio(name, "rtol", checkOptions(name, options, ["rtol"]).rtol);
  return compute(name, [a], (scope, [operand]) => {
    const { builder } = scope;
    const matrix = builder.apply("stopGradient", asMatrices(scope, operand));
    const cutoff = { ratio, epsilons: roundingLevel(matrix) };
    return countOf(builder, significant(builder, singularValues(builder, matrix), cutoff));
  });
}

/** The pseudo-inverse and the singular values, from one decomposition. */
function pseudoInverse(builder: Builder, a: Atom, cutoff: Cutoff): readonly Atom[] {
  const { rows, columns } = extentsOf(a);
  if (isEmpty(a)) return [filled(0, a, columns, rows), filled(0, a, 0)];
  if ((cutoff.ratio ?? 0) > NOISE_LEVEL) return invertSpectrum(builder, a, cutoff);
  const body = buildProgram([a.type], (inner, [matrix]) => invertSpectrum(inner, matrix, cutoff));
  let built: Program | undefined;
  const rule = () => {
    built ??= buildProgram([a.type, a.type], (inner, [matrix, da]) => {
      const [p, values] = pseudoInverse(inner, matrix, cutoff);
      return [p, values, inverseTangent(inner, matrix, p, da), valuesTangent(inner, matrix, da)];
    });
    return built;
  };
  return builder.emit({ primitive: "customJvp", body, captures: 0, rule }, [a]);
}

function invertSpectrum(builder: Builder, a: Atom, cutoff: Cutoff): Atom[] {
  const [values, u, v] = thinSvd(builder, a);
  const kept = significant(builder, values, cutoff);
  const weights = builder.select(kept, builder.div(1, builder.select(kept, values, 1)), 0);
  const scaled = builder.mul(v, asRows(builder, weights, v.type.shape));
  return [product(builder, scaled, transpose(builder, u)), values];
}

/**
 * Golub and Pereyra's derivative of P = A⁺ at constant rank, which unlike the SVD's holds where
 * singular values repeat: −P dA P + P Pᵀ dAᵀ (I − AP) + (I − PA) dAᵀ Pᵀ P.
 */
function inverseTangent(builder: Builder, a: Atom, p: Atom, da: Atom): Atom {
  const flip = (x: Atom) => transpose(builder, x);
  const { rows, columns } = extentsOf(a);
  // In this order of products, no square of the longer side is ever formed.
  if (rows < columns) return flip(inverseTangent(builder, flip(a), flip(p), flip(da)));
  const moved = product(builder, p, da);
  const across = product(builder, p, flip(p), flip(da));
  const along = product(builder, flip(moved), p);
  return builder.sub(
    builder.add(
      builder.sub(across, product(builder, across, a, p)),
      builder.sub(along, product(builder, p, a, along)),
    ),
    product(builder, moved, p),
  );
}

/** The diagonal of Uᵀ dA V. */
function valuesTangent(builder: Builder, a: Atom, da: Atom): Atom {
  const [, u, v] = thinSvd(builder, a);
  return builder.reduce("add", builder.mul(u, product(builder, da, v)), [
    extentsOf(a).batch.length,
  ]);
}

/** Which of the singular values are above the cutoff. */
function significant(builder: Builder, varying: Atom, { ratio, epsilons }: Cutoff): Atom {
  const values = builder.apply("stopGradient", varying);
  const { shape } = values.type;
  const batch = range(shape.length - 1);
  const largest = builder.reduce("maximum", values, [batch.length]);
  const share =
    ratio === undefined
      ? byPrecision(builder, largest, epsilons * 2 ** -23, epsilons * 2 ** -52)
      : literal(ratio, largest.type);
  return builder.apply(
    "less",
    builder.broadcast(builder.mul(largest, share), shape, batch),
    values,
  );
}

function countOf(builder: Builder, flags: Atom): Atom {
  return builder.reduce("add", builder.convert(flags, "int32"), [flags.type.shape.length - 1]);
}

/**
 * A bound, in ε, on what rounding leaves of a singular value that should be zero. The textbook's is
 * the longer side, but at a million rows in `float32` that is 12% of the largest value, and drops
 * real ones. Long sums go block by block here, so their error grows far more slowly.
 */
function roundingLevel(a: Atom): number {
  const { rows, columns } = extentsOf(a);
  const [shorter, longer] = [Math.min(rows, columns), Math.max(rows, columns)];
  return Math.min(longer, Math.max(shorter, LONG_SIDE, Math.sqrt(longer)));
}

function checkRatio(
  operation: string,
  name: string,
  ratio: number | undefined,
): number | undefined {
  if (ratio === undefined || checkFinite(operation, name, ratio) >= 0) return ratio;
  return fail("invalid-argument", `${operation}: ${name} must not be negative, but got ${ratio}.`);
}
