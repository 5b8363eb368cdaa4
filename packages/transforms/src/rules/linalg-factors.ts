// The derivatives of the factorisations. Each differentiates the identity that defines the
// factors, and separates their tangents by structure: triangular, diagonal or skew.

import { type Atom, type Builder, matrices, type Operation } from "@cotangent/core";
import { type Dual, dual, tangentOf } from "../jvp/dual.ts";

const { LOWER, UNIT_LOWER, UPPER } = matrices;
const { asColumns, asRows, block, extentsOf, identity, mirror, onDiagonal } = matrices;
const { positions, product, resize, solve, solveFromRight, solveTriangular } = matrices;
const { takeRows, transpose, triangle } = matrices;

/** A = LLᵀ gives L⁻¹ dA L⁻ᵀ = L⁻¹dL + (L⁻¹dL)ᵀ, and L⁻¹dL is lower triangular. */
export function choleskyJvp(builder: Builder, a: Dual): Dual[] {
  const l = builder.single({ primitive: "cholesky" }, a.primal);
  const half = solveTriangular(builder, l, mirror(builder, tangentOf(a)), LOWER);
  const both = solveTriangular(builder, l, transpose(builder, half), LOWER);
  const isShared = onDiagonal(builder, l.type.shape);
  const own = builder.select(isShared, builder.mul(both, 0.5), triangle(builder, both, LOWER));
  return [dual(l, product(builder, l, own))];
}

/**
 * With its rows and columns in order, A = L · diag(I, S) · U, where S is what elimination leaves,
 * and L and U are padded with the identity. So L⁻¹ dA U⁻¹ holds L⁻¹dL under the pivots, dS in the
 * corner, and dU U⁻¹ in the rest.
 */
export function luJvp(builder: Builder, a: Dual, operation: Operation<"lu">): Dual[] {
  const [packed, sign, rowOrder, columnOrder] = builder.emit(operation, [a.primal]);
  const { rows, columns } = extentsOf(packed);
  // A pivot in the last row divides nothing, so it may as well be zero.
  const steps = Math.min(operation.steps, rows - 1);
  const isMultiplier = ({ type }: Atom) => {
    const [row, column] = positions(builder, type.shape);
    return builder.apply("less", column, builder.apply("minimum", row, steps));
  };
  const [tall, wide] = [rows, columns].map((size) => resize(builder, packed, size, size));
  const l = builder.select(isMultiplier(tall), tall, identity(builder, tall));
  const u = paddedUpper(builder, wide, steps, operation.complete);
  let da = takeRows(builder, tangentOf(a), rowOrder);
  if (operation.complete)
    da = transpose(builder, takeRows(builder, transpose(builder, da), columnOrder));
  const mixed = solveFromRight(builder, u, solveTriangular(builder, l, da, UNIT_LOWER), UPPER);
  const below = isMultiplier(mixed);
  const dl = product(builder, l, builder.select(below, mixed, 0));
  const du = product(builder, builder.select(below, 0, mixed), u);
  return [
    dual(packed, builder.select(below, dl, du)),
    dual(sign),
    dual(rowOrder),
    dual(columnOrder),
  ];
}

/**
 * Under complete pivoting a zero pivot means that all the rest is zero. The factors have no
 * derivative there, but `det` multiplies theirs by those zeros, and only needs them to be finite.
 */
function paddedUpper(builder: Builder, packed: Atom, steps: number, complete: boolean): Atom {
  const { shape } = packed.type;
  const isDone = builder.apply("less", positions(builder, shape)[0], steps);
  const u = builder.select(isDone, triangle(builder, packed, UPPER), identity(builder, packed));
  if (!complete) return u;
  const vanishes = builder.apply("and", onDiagonal(builder, shape), builder.apply("equal", u, 0));
  return builder.select(vanishes, 1, u);
}

/** A = QR gives Qᵀ dA R⁻¹ = QᵀdQ + dR R⁻¹, a skew matrix plus an upper triangular one. */
export function qrJvp(builder: Builder, a: Dual, operation: Operation<"qr">): Dual[] {
  const [fullQ, fullR] = builder.emit(operation, [a.primal]);
  const { rows, columns } = extentsOf(a.primal);
  const size = Math.min(rows, columns);
  const [q, r] = [resize(builder, fullQ, rows, size), resize(builder, fullR, size, columns)];
  const da = tangentOf(a);
  const moved = solveFromRight(
    builder,
    resize(builder, r, size, size),
    resize(builder, da, rows, size),
    UPPER,
  );
  const within = product(builder, transpose(builder, q), moved);
  const below = triangle(builder, within, UNIT_LOWER);
  const spin = builder.sub(below, transpose(builder, below));
  const dq =
    rows > size
      ? builder.add(moved, product(builder, q, builder.sub(spin, within)))
      : product(builder, q, spin);
  const dr = builder.sub(product(builder, transpose(builder, q), da), product(builder, spin, r));
  const inner = extentsOf(fullR).rows;
  return [
    dual(fullQ, inner > size ? completeTangent(builder, fullQ, dq) : dq),
    dual(fullR, resize(builder, triangle(builder, dr, UPPER), inner, columns)),
  ];
}

/**
 * The tangent of Q = [Q₁ Q₂], from that of Q₁. Reflections move the identity [E₁ E₂] only within
 * the span of N = Q₁ − E₁, so Q₂ = E₂ + NK; and Q₁ᵀQ₂ = 0 then fixes both K and dK.
 */
function completeTangent(builder: Builder, q: Atom, dq1: Atom): Atom {
  const { batch, rows, columns } = extentsOf(dq1);
  const q1 = block(builder, q, [0, rows], [0, columns]);
  const q2 = block(builder, q, [0, rows], [columns, rows]);
  const n = builder.sub(q1, identity(builder, q1));
  const gram = transpose(builder, resize(builder, n, columns, columns));
  const k = solve(
    builder,
    gram,
    transpose(builder, block(builder, q, [columns, rows], [0, columns])),
  );
  const carried = product(builder, dq1, k);
  const drift = builder.add(
    product(builder, transpose(builder, dq1), q2),
    product(builder, transpose(builder, q1), carried),
  );
  const dq2 = builder.add(carried, product(builder, n, solve(builder, gram, drift)));
  return builder.concatenate([dq1, dq2], batch.length + 1);
}

/** A = VΛVᵀ gives Vᵀ dA V = dΛ + ΩΛ − ΛΩ, where Ω = VᵀdV is skew. */
export function eighJvp(builder: Builder, a: Dual): Dual[] {
  const [values, v] = builder.emit({ primitive: "eigh", vectors: true }, [a.primal]);
  const moved = product(builder, mirror(builder, tangentOf(a)), v);
  const mixed = product(builder, transpose(builder, v), moved);
  const spin = overPairs(builder, mixed, values, "subtract");
  return [dual(values, columnProducts(builder, v, moved)), dual(v, product(builder, v, spin))];
}

/**
 * A = USVᵀ gives Uᵀ dA V = dS + ΩS − SΨ, where Ω = UᵀdU and Ψ = VᵀdV are skew. Its symmetric part
 * fixes their sum, and its skew part their difference.
 */
export function svdJvp(builder: Builder, a: Dual): Dual[] {
  const [values, u, v] = builder.emit({ primitive: "svd", vectors: true }, [a.primal]);
  const moved = product(builder, tangentOf(a), v);
  const mixed = product(builder, transpose(builder, u), moved);
  const half = builder.mul(mixed, 0.5);
  const common = overPairs(
    builder,
    builder.add(half, transpose(builder, half)),
    values,
    "subtract",
  );
  const opposed = overPairs(builder, builder.sub(half, transpose(builder, half)), values, "add");
  let du = product(builder, u, builder.add(common, opposed));
  const { rows, columns } = extentsOf(u);
  if (rows > columns) {
    const outside = builder.sub(moved, product(builder, u, mixed));
    du = builder.add(du, builder.div(outside, asRows(builder, values, u.type.shape)));
  }
  const dv = product(builder, v, builder.sub(common, opposed));
  return [dual(values, columnProducts(builder, u, moved)), dual(u, du), dual(v, dv)];
}

/** The diagonal of XᵀY, without the rest. */
function columnProducts(builder: Builder, x: Atom, y: Atom): Atom {
  return builder.reduce("add", builder.mul(x, y), [x.type.shape.length - 2]);
}

/** Entry (i, j) over values[j] ± values[i], and zeros on the diagonal. */
function overPairs(builder: Builder, a: Atom, values: Atom, combine: "add" | "subtract"): Atom {
  const { shape } = a.type;
  const isOwn = onDiagonal(builder, shape);
  const pairs = builder.apply(
    combine,
    asRows(builder, values, shape),
    asColumns(builder, values, shape),
  );
  return builder.select(isOwn, 0, builder.div(a, builder.select(isOwn, 1, pairs)));
}
