import { grad, jacfwd, jacrev, jvp, lax, nn, np, type Tensor, valueAndGrad, vmap } from "cotangent";

/** A derivative with a known value. It has the function's axes, then the argument's `order` times. */
export interface Row {
  name: string;
  f: (x: Tensor) => Tensor;
  at: unknown;
  dtype?: "float32";
  /** Zero is the function's own value, as each mode computes it on the way. */
  order: number;
  /** Where only one entry of the derivative is known. */
  entry?: number[];
  right: unknown;
  /** Whether NaN would be honest too. */
  orNaN?: boolean;
}

function orders(name: string, f, at, rights: Record<number, unknown>, rest = {}): Row[] {
  return Object.entries(rights).map(([order, right]) => ({
    name: `${name} at ${JSON.stringify(at)}, order ${order}`,
    f,
    at,
    order: Number(order),
    right,
    ...rest,
  }));
}

const grid = (rows: number, columns: number, entry) =>
  Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, at) => entry(row, at)),
  );
const single = { dtype: "float32" };
const entropy = (x) => np.where(x.gt(0), x.mul(np.log(x)), 0);
const maskedLog = (a) => {
  const v = np.array([-1, 0, Math.E]);
  return np.where(v.gt(0), a.mul(np.log(v)), 0).sum();
};
const multiples = (x) => x.mul(np.arange(501));
const emptyProduct = (x) => np.prod(np.broadcastTo(x, [3, 0, 5]), 1);
const runningSum = (xs) => lax.scan((total, x) => [total.add(x), total.add(x)], 0, xs)[1];
/** Doubling never gets a number that is not positive to 10. */
const doubleIfPositive = (x) =>
  lax.cond(
    x.gt(0),
    (y) =>
      lax.whileLoop(
        (z) => z.lt(10),
        (z) => z.mul(2),
        y,
        { maxSteps: 8 },
      ),
    np.negative,
    x,
  );
const SORTED_ALONG = [
  [10, 20, 30],
  [40, 60, 50],
];

// biome-ignore format: a table, one row to a line
export const ROWS: Record<string, Row[]> = {
  "an unselected branch": [
    ...orders("where(x < 1, x, √x)", (x) => np.where(x.lt(1), x, np.sqrt(x)), 0, { 1: 1 }),
    ...orders("where(x > 0, x log x, 0)", entropy, 0, { 1: 0, 2: 0 }),
    ...orders("where(x > 0, x log x, 0)", entropy, -1, { 1: 0, 2: 0 }),
    ...orders("Σ where(v > 0, a log v, 0)", maskedLog, 2, { 1: 1 }),
  ],
  "an honest singularity": orders("(√x)²", (x) => np.sqrt(x).pow(2), 0, { 1: 1 }, { orNaN: true }),
  powers: [
    ...orders("exp(−x²)", (x) => np.exp(np.power(x, 2).neg()), 0, { 1: 0, 2: -2, 3: 0, 4: 12 }),
    ...orders("exp(−x²), the 2 a tensor", (x) => np.exp(np.power(x, np.array([2])).neg()).sum(), 0, { 1: 0, 2: -2, 3: 0, 4: 12 }),
    ...orders("x²", (x) => np.power(x, 2), 0, { 1: 0 }),
    ...orders("x²", (x) => np.power(x, 2), -3, { 1: -6 }),
    ...orders("x³", (x) => np.power(x, 3), 0, { 3: 6 }),
    ...orders("xʸ", (p) => np.power(p.get(0), p.get(1)), [4, 0], { 2: [[0, 0.25], [0.25, 1.92181205567]] }),
    ...orders("0⁰, 1^∞, (−4)^1.5", (x) => np.power(x, [0, Infinity, 1.5]), [0, 1, -4], { 0: [1, 1, Number.NaN] }),
    ...orders("1 / x in float32", (x) => np.divide(1, x), 4, { 6: 0.0439453125 }, single),
  ],
  "a removable singularity": orders("sinc", np.sinc, 0, { 2: -(Math.PI ** 2) / 3, 4: Math.PI ** 4 / 5 }),
  "a zero in a product": [
    ...orders("prod", (x) => np.prod(x), [0, 2, 3], { 1: [6, 0, 0] }),
    ...orders("prod", (x) => np.prod(x), [0, 0, 3], { 2: [[0, 3, 0], [3, 0, 0], [0, 0, 0]] }),
  ],
  "a stable value with a wrong slope": [
    ...orders("softplus", nn.softplus, 0, { 1: 0.5, 2: 0.25, 3: 0, 4: -0.125 }),
    ...orders("logaddexp(x, 0)", (x) => np.logaddexp(x, 0), -800, { 2: 0 }),
    ...orders("logaddexp(−∞, −∞)", (x) => np.logaddexp(x, x), -Infinity, { 0: -Infinity }),
  ],
  tails: [
    ...orders("sigmoid", nn.sigmoid, 40, { 1: 4.24835425529e-18 }),
    ...orders("tanh", np.tanh, 20, { 1: 1.69934170212e-17 }),
    ...orders("tanh in float32", np.tanh, [100, 1e-8], { 0: [1, 1e-8] }, single),
    ...orders("tanh in float32", np.tanh, 190, { 1: 0 }, single),
    ...orders("log1p in float32", np.log1p, 1e-10, { 0: 1e-10 }, single),
  ],
  "high orders": [
    ...orders("tanh", np.tanh, 2, { 2: -0.136218687427 }),
    ...orders("tanh", np.tanh, 0.5, { 10: 7300.98329719 }),
    ...orders("sin((abcd)²)", (x) => np.sin(np.prod(x).pow(2)), [0.1, 0.2, 0.3, 0.4], { 4: 0.0383999999828 }, { entry: [0, 1, 2, 3] }),
  ],
  ties: [
    ...orders("maximum(x, 0) + minimum(x, 0)", (x) => np.maximum(x, 0).add(np.minimum(x, 0)), 0, { 1: 1 }),
    ...orders("max", (x) => np.max(x), [1, 3, 3], { 1: [0, 0.5, 0.5] }),
  ],
  nesting: [
    ...orders("x · grad(x + y)", (x) => x.mul(grad((y) => x.add(y))(1)), 1, { 1: 1 }),
    ...orders("x · jvp(x + y)", (x) => x.mul(jvp((y) => x.add(y), [1], [1])[1]), 1, { 1: 1 }),
    ...orders("the value from valueAndGrad(x²)", (x) => valueAndGrad((y) => y.pow(2))(x)[0], 3, { 1: 6 }),
  ],
  shapes: [
    ...orders("1 to 501 numbers", multiples, [1], { 1: grid(501, 1, (row) => row), 2: grid(501, 1, () => [0]) }),
    ...orders("jacfwd of jacrev, 1 to 501 numbers", jacfwd(jacrev((x) => multiples(x.pow(2)))), [1], { 0: grid(501, 1, (row) => [2 * row]) }),
    ...orders("a broadcast product", (x) => x.mul([[1, 2, 3], [4, 5, 6]]).sum(), [[1], [1]], { 1: [[6], [15]] }),
    ...orders("vmap of dot over columns", (m) => vmap(np.dot, { inAxes: [1, null] })(m, np.ones([3])), [[1, 2], [3, 4], [5, 6]], { 0: [9, 12] }),
    ...orders("Σ concatenate(x, [4, 5])", (x) => np.concatenate([x, np.array([4, 5])]).sum(), [1, 2, 3], { 1: [1, 1, 1] }),
    ...orders("a constant", () => np.array([1, 2, 3]), [1, 2], { 1: grid(3, 2, () => 0), 2: grid(3, 2, () => [0, 0]) }),
    ...orders("prod over an empty axis", emptyProduct, 2, { 0: grid(3, 5, () => 1), 1: grid(3, 5, () => 0) }),
    ...orders("sort along a line", (t) => np.sort(t.mul(SORTED_ALONG).add([[3, 1, 2], [4, 6, 5]])), 0, { 1: [[20, 30, 10], [40, 50, 60]] }),
  ],
  types: [
    ...orders("the mean of integers", (x) => x.astype("int32").mean(), [1, 2, 3, 4], { 0: 2.5 }),
    ...orders("1 ≥ NaN", (x) => np.where(np.greaterEqual(1, x), 1, 0), Number.NaN, { 0: 0 }),
  ],
  loops: [
    ...orders("a running sum", runningSum, [1, 2, 3, 4], { 1: grid(4, 4, (row, at) => Number(at <= row)) }),
    ...orders("vmap of a cond around a loop", vmap(doubleIfPositive), [3, -1, 0], { 0: [12, 1, 0], 1: [[4, 0, 0], [0, -1, 0], [0, 0, -1]] }),
  ],
  "an ignored triangle": [
    ...orders("Σ inv", (m) => np.linalg.inv(m).sum(), [[2, 1], [1, 3]], { 1: [[-0.16, -0.08], [-0.08, -0.04]] }),
    ...orders("solve Lᵀx = [1, 1]", (m) => np.linalg.solveTriangular(m, np.ones([2]), { lower: true, trans: true }), [[1, 1e6], [1, 1]], { 0: [0, 1], 1: [[[0, 0], [-1, 1]], [[0, 0], [0, -1]]] }),
  ],
};
