import { valueOnly } from "../case.ts";
import { library } from "../expression.ts";
import { bool, floats, int, positive, real } from "../inputs.ts";

const { np, lax, jit } = library;

const gaps = floats([
  [NaN, 2, -1],
  [NaN, NaN, NaN],
]);

export const finding = [
  ...[np.nonzero, np.flatnonzero, np.argwhere, np.unique].flatMap((f) => [
    f(int(4, 5)),
    f(bool(6)),
    f(int(0)),
    f(int(2, 3), { size: 2 }),
    jit((x) => f(x, { size: 7 }))(int(2, 2)),
    jit((x) => f(x, { size: 7, fillValue: -1 }))(int(2, 2)),
  ]),
  np.unique(real(5), { size: 6 }),
  valueOnly(np.unique(gaps, { size: 4 })),
  ...[np.nanargmax, np.nanargmin].flatMap((f) => [
    valueOnly(f(gaps)),
    valueOnly(f(gaps, 1, { keepdims: true })),
    f(int(2, 3), 0),
  ]),
  ...[np.fmax, np.fmin].flatMap((f) => [
    f(real(2, 3), real(3)),
    f(int(3), 1),
    valueOnly(f(gaps, real(3))),
  ]),
];

export const runningTotals = [
  ...[lax.cummax, lax.cummin, lax.cumlogsumexp].flatMap((f) => [
    f(real(7)),
    f(real(2, 6), 1, { reverse: true }),
    f(real(1, 2)),
  ]),
  lax.cummax(int(9)),
  lax.associativeScan(np.add, real(2, 5), 1),
  lax.associativeScan(np.matmul, real(6, 2, 2)),
  lax.associativeScan(np.matmul, real(5, 2, 2), 0, { reverse: true }),
];

export const fitting = [
  np.polyfit(real(6), real(6), 2),
  np.polyfit(real(5), real(5, 2), 1, { w: positive(5) }),
];

export const signsAndAngles = [
  np.copysign(real(2, 3), real(3)),
  np.copysign(int(3), -1),
  np.heaviside(floats([-2, 0, 3]), real()),
  valueOnly(np.heaviside(gaps, 0.5)),
  ...[np.deg2rad, np.rad2deg].map((f) => f(real(3))),
];

export const reducingMethods = [
  ...["prod", "var", "std", "argmax", "argmin"].map((name) => real(2, 3)[name](1)),
  ...["all", "any"].map((name) => bool(2, 3)[name](0, { keepdims: true })),
];
