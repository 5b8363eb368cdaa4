import { pick, range } from "@cotangent/core";
import { fill, list, type Step } from "./scope.ts";

/** Results that do not depend on the signs or the pivots that a factorisation happens to choose. */
const OF_SQUARE = [
  "np.linalg.inv($0)",
  "np.linalg.solve($0, $1)",
  "np.linalg.cholesky($0.matmul(np.swapaxes($0, -1, -2)))",
  "np.linalg.qr($0)[0].pow(2)",
  "np.linalg.qr($0)[1].pow(2)",
  "np.linalg.eigh($0.add(np.swapaxes($0, -1, -2)))[1].pow(2)",
  "np.linalg.svd($0)[0].pow(2)",
  '$1.mul(np.linalg.slogdet($0)[1].get("...", null, null))',
  '$1.div(np.linalg.det($0).get("...", null, null))',
];

const LETTERS = "abcdefgh";

/** Products, factorisations and convolutions. */
export const MATRIX_STEPS: Record<string, Step> = {
  matmul: (x, dice, scope) => {
    if (x.shape.length === 0) return undefined;
    const [depth, width] = [x.shape[x.shape.length - 1], dice.oneOf(scope.draft.extents)];
    const batch = dice.chance(0.3) ? x.shape.slice(0, -2) : [];
    const weights = dice.chance(0.3)
      ? `np.swapaxes(${scope.shaped(dice, [...batch, width, depth]).source}, -1, -2)`
      : scope.shaped(dice, [...batch, depth, width]).source;
    const bias = dice.chance(0.4) ? `.add(${scope.shaped(dice, [width]).source})` : "";
    return { source: `${x.source}.matmul(${weights})${bias}`, shape: x.shape.with(-1, width) };
  },
  einsum: (x, dice, scope) => {
    const own = range(x.shape.length);
    const extents = [...x.shape, dice.oneOf(scope.draft.extents)];
    const shuffled = (labels: number[]) => pick(labels, dice.permutation(labels.length));
    const other = shuffled([...own, own.length].filter(() => dice.chance(0.65)));
    const isShared = (label: number) => own.includes(label) && other.includes(label);
    const output = shuffled(
      [...new Set([...own, ...other])].filter((label) => !isShared(label) || dice.chance(0.35)),
    );
    const spell = (labels: number[]) => labels.map((label) => LETTERS[label]).join("");
    const operands = `${x.source}, ${scope.shaped(dice, pick(extents, other)).source}`;
    return {
      source: `np.einsum("${spell(own)},${spell(other)}->${spell(output)}", ${operands})`,
      shape: pick(extents, output),
    };
  },
  convolve: (x, dice, scope) => {
    if (x.shape.length < 2 || x.shape.includes(0)) return undefined;
    const [batch, features, ...space] = x.shape.length === 2 ? x.shape.toSpliced(1, 0, 1) : x.shape;
    const [sizes, strides] = [3, 2].map((most) => space.map(() => 1 + dice.below(most)));
    const outputs = dice.oneOf([1, 2, 5, 9]);
    const input = `${x.source}.reshape(${list([batch, features, ...space])})`;
    const kernel = scope.shaped(dice, [outputs, features, ...sizes]).source;
    return {
      source: `lax.conv(${input}, ${kernel}, ${list(strides)}, "SAME")`,
      shape: [batch, outputs, ...space.map((extent, axis) => Math.ceil(extent / strides[axis]))],
    };
  },
  factorise: (x, dice, scope) => {
    const size = x.shape.at(-2) ?? 0;
    if (size < 1 || size > 7) return undefined;
    const shape = x.shape.with(-1, size);
    const product = `${x.source}.matmul(${scope.shaped(dice, [x.shape.at(-1) ?? 0, size]).source})`;
    // A spread diagonal keeps the matrix invertible, and its eigenvalues apart.
    const diagonal = `np.diag(${list(dice.permutation(size).map((each) => 2 + 3 * each))})`;
    const square = scope.define({
      source: `np.sin(${product}).div(${size}).add(${diagonal})`,
      shape,
    });
    scope.draft.used.add(square);
    scope.draft.work += 50 * size * size;
    return { source: fill(dice.oneOf(OF_SQUARE), square, scope.shaped(dice, shape)), shape };
  },
};
