import { otherAxes, pick, range, sizeOf } from "@cotangent/core";
import type { Dice } from "./dice.ts";
import { fill, list, type Scope, type Step, type Term } from "./scope.ts";

/** A step along one axis, which a scalar does not have. */
function alongAxis(
  write: (x: Term, axis: number, dice: Dice, scope: Scope) => Term | undefined,
): Step {
  return (x, dice, scope) =>
    x.shape.length === 0 ? undefined : write(x, dice.below(x.shape.length), dice, scope);
}

/** An index that takes everything along the axes before this one. */
function indexAt(axis: number, index: string): string {
  return [...range(axis).map(() => "slice()"), index].join(", ");
}

/** Indices with repeats: either known in advance, or computed from data. */
function indices(extent: number, dice: Dice, scope: Scope): Term {
  const count = dice.oneOf(scope.draft.extents);
  const values = list(range(Math.min(count, 9)).map(() => dice.below(2 * extent) - extent));
  if (count <= 9 && dice.chance(0.5)) {
    return { source: `np.array(${values}, { dtype: "int32" })`, shape: [count] };
  }
  const { source } = scope.shaped(dice, [count]);
  const positions = `np.abs(np.sin(${source})).mul(${extent - 0.25})`;
  return { source: `${positions}.astype("int32")`, shape: [count] };
}

const TOTALS = ["np.sum($0", "np.sum($0", "np.prod(np.cos($0)"];
/** These have no value over no elements. */
const STATISTICS = ["np.mean($0", "np.max($0", "np.min($0", "np.var($0", "nn.logsumexp($0"];
const RUNNING = ["np.cumsum($0", "np.cumprod(np.cos($0)", "np.sort($0", "np.flip($0"];

/** Operations that move or combine elements. */
export const ARRAY_STEPS: Record<string, Step> = {
  reduce: (x, dice) => {
    const axes = range(x.shape.length).filter(() => dice.chance(0.5));
    if (axes.length === 0 && x.shape.length > 0) axes.push(dice.below(x.shape.length));
    const isEmpty = sizeOf(pick(x.shape, axes)) === 0;
    const call = fill(dice.oneOf(isEmpty ? TOTALS : [...TOTALS, ...STATISTICS]), x);
    const dropped = pick(x.shape, otherAxes(x.shape.length, axes));
    const kept = x.shape.map((extent, axis) => (axes.includes(axis) ? 1 : extent));
    return dice.chance(0.3)
      ? { source: `${call}, ${list(axes)}, { keepdims: true })`, shape: kept }
      : { source: `${call}, ${list(axes)})`, shape: dropped };
  },
  normalise: alongAxis(({ source, shape }, axis, dice) => {
    const centred = `${source}.sub(${source}.mean(${axis}, { keepdims: true }))`;
    const forms = [`nn.softmax(${source}, ${axis})`, `nn.logSoftmax(${source}, ${axis})`, centred];
    return shape[axis] === 0 ? undefined : { source: dice.oneOf(forms), shape };
  }),
  running: alongAxis((x, axis, dice) => ({
    source: `${fill(dice.oneOf(RUNNING), x)}, ${axis})`,
    shape: x.shape,
  })),
  roll: alongAxis(({ source, shape }, axis, dice) => ({
    source: `np.roll(${source}, ${dice.below(7) - 3}, ${axis})`,
    shape,
  })),
  transpose: ({ source, shape }, dice) => {
    const order = dice.permutation(shape.length);
    if (shape.length < 2) return undefined;
    return { source: `np.transpose(${source}, ${list(order)})`, shape: pick(shape, order) };
  },
  reshape: (x, dice) => {
    const at = dice.below(x.shape.length + 1);
    const factor = [2, 3, 5].find((each) => x.shape[at] % each === 0) ?? 1;
    const shape = dice.oneOf([
      pick(x.shape, dice.permutation(x.shape.length)),
      x.shape.toSpliced(at, 2, sizeOf(x.shape.slice(at, at + 2))),
      x.shape.toSpliced(at, 1, factor, (x.shape[at] ?? 1) / factor),
    ]);
    return { source: `${x.source}.reshape(${list(shape)})`, shape };
  },
  broadcast: (x, dice, { draft }) => {
    const axis = dice.below(x.shape.length + 1);
    const shape = x.shape.toSpliced(axis, 0, dice.oneOf(draft.extents));
    return { source: `np.broadcastTo(np.expandDims(${x.source}, ${axis}), ${list(shape)})`, shape };
  },
  slice: alongAxis(({ source, shape }, axis, dice) => {
    const [start, step] = [dice.below(Math.min(shape[axis], 3)), dice.oneOf([1, 1, 2, 3])];
    const stop = Math.max(shape[axis] - dice.below(2), start);
    const [index, span] = dice.chance(0.25)
      ? [`slice(${-1 - start}, undefined, ${-step})`, shape[axis] - start]
      : [`slice(${start}, ${stop}, ${step})`, stop - start];
    const extent = Math.ceil(span / step);
    return { source: `${source}.get(${indexAt(axis, index)})`, shape: shape.with(axis, extent) };
  }),
  element: alongAxis(({ source, shape }, axis, dice, scope) => {
    if (shape[axis] === 0) return undefined;
    const index = dice.chance(0.5)
      ? String(dice.below(shape[axis]))
      : `np.argmax(${scope.shaped(dice, [shape[axis]]).source})`;
    return { source: `${source}.get(${indexAt(axis, index)})`, shape: shape.toSpliced(axis, 1) };
  }),
  pad: alongAxis(({ source, shape }, _, dice) => {
    const widths = shape.map(() => [dice.oneOf([0, 0, 1, 2]), dice.oneOf([0, 0, 1])]);
    return {
      source: `np.pad(${source}, ${list(widths.map(list))})`,
      shape: shape.map((extent, axis) => extent + widths[axis][0] + widths[axis][1]),
    };
  }),
  concatenate: alongAxis((x, axis, dice, scope) => {
    const extent = dice.oneOf([x.shape[axis], ...scope.draft.extents.slice(0, 3)]);
    const other = scope.shaped(dice, x.shape.with(axis, extent));
    return {
      source: `np.concatenate([${x.source}, ${other.source}], ${axis})`,
      shape: x.shape.with(axis, x.shape[axis] + extent),
    };
  }),
  stack: (x, dice, scope) => {
    const axis = dice.below(x.shape.length + 1);
    return {
      source: `np.stack([${scope.shaped(dice, x.shape, x).source}, ${x.source}], ${axis})`,
      shape: x.shape.toSpliced(axis, 0, 2),
    };
  },
  gather: alongAxis(({ source, shape }, axis, dice, scope) => {
    if (shape[axis] === 0) return undefined;
    const index = indices(shape[axis], dice, scope);
    return {
      source: `${source}.get(${indexAt(axis, index.source)})`,
      shape: shape.with(axis, index.shape[0]),
    };
  }),
  permute: alongAxis((x, axis, dice, scope) => {
    const order = `np.argsort(${scope.shaped(dice, x.shape, x).source}, ${axis})`;
    return { source: `np.takeAlongAxis(${x.source}, ${order}, ${axis})`, shape: x.shape };
  }),
  scatter: alongAxis(({ source, shape }, axis, dice, scope) => {
    if (shape[axis] === 0) return undefined;
    const index = indices(shape[axis], dice, scope);
    const updates = scope.shaped(dice, shape.with(axis, index.shape[0]));
    const place = `${source}.at(${indexAt(axis, index.source)})`;
    return { source: `${place}.${dice.oneOf(["set", "add"])}(${updates.source})`, shape };
  }),
};
