import { range, type Shape, sizeOf } from "@cotangent/core";
import type { Signature } from "./body.ts";
import type { Dice } from "./dice.ts";
import { list } from "./scope.ts";

/** The transforms that may be stacked on a random program. */
export type TransformName =
  "jit" | "jvp" | "grad" | "vmap" | "jacfwd" | "jacrev" | "jet" | "laplacian";

/** A transformed function. Both sources are expressions in the parameters `x0`, `x1`, … */
export interface Layer extends Signature {
  readonly source: string;
  /** The same results by another road, which shares as few rules as it can. */
  readonly reference: string;
}

/** The function to transform. */
export interface Below extends Signature {
  readonly name: string;
  /** The sizes that a new batch may have. */
  readonly batches: readonly number[];
}

export function parameterNames({ inputs }: Signature): string[] {
  return inputs.map((_, index) => `x${index}`);
}

/** The function of one chosen argument, closing over the others. */
function partial(below: Below, dice: Dice) {
  const index = dice.chance(0.5) ? 0 : dice.below(below.inputs.length);
  const call = (argument: string) =>
    `${below.name}(${parameterNames(below).with(index, argument).join(", ")})`;
  return { x: `x${index}`, shape: below.inputs[index], call };
}

function totalSize(shapes: readonly Shape[]): number {
  return shapes.reduce((total, shape) => total + sizeOf(shape), 0);
}

function jacobian(name: string, other: string) {
  return (below: Below, dice: Dice): Layer => {
    const { x, shape, call } = partial(below, dice);
    return {
      source: `${name}((x) => ${call("x")})(${x})`,
      reference: `${other}((x) => ${call("x")})(${x})`,
      inputs: below.inputs,
      outputs: below.outputs.map((output) => [...output, ...shape]),
      work: 2 * below.work * Math.max(sizeOf(shape), totalSize(below.outputs), 1),
    };
  };
}

export const LAYERS: Record<TransformName, (below: Below, dice: Dice) => Layer> = {
  jit: (below) => {
    const names = parameterNames(below).join(", ");
    const { name, inputs, outputs, work } = below;
    return {
      source: `jit(${name})(${names})`,
      reference: `${name}(${names})`,
      inputs,
      outputs,
      work,
    };
  },
  jacfwd: jacobian("jacfwd", "jacrev"),
  jacrev: jacobian("jacrev", "jacfwd"),
  jvp: (below, dice) => {
    const { x, call } = partial(below, dice);
    const pullback = `vjp((x) => ${call("x")}, [${x}])`;
    // The pullback is linear, so its own pullback is the pushforward.
    const twice = `([ys, back]) => [...ys, ...vjp(back, [ys])[1]([np.cos(${x})])[0]]`;
    return {
      source: `jvp((x) => ${call("x")}, [${x}], [np.cos(${x})]).flat()`,
      reference: `(${twice})(${pullback})`,
      inputs: below.inputs,
      outputs: [...below.outputs, ...below.outputs],
      work: 3 * below.work,
    };
  },
  grad: (below, dice) => {
    const names = parameterNames(below).join(", ");
    const argnums = range(below.inputs.length).filter((index) => index === 0 || dice.chance(0.6));
    const total = `${below.name}(...xs).map((y) => np.sin(y).sum()).reduce((a, b) => a.add(b))`;
    const call = `((...xs) => ${total}, { argnums: ${list(argnums)} })(${names})`;
    const outputs = argnums.map((index) => below.inputs[index]);
    return {
      source: `grad${call}`,
      reference: `${totalSize(outputs) * below.work < 100_000 ? "jacfwd" : "jacrev"}${call}`,
      inputs: below.inputs,
      outputs,
      work: 3 * below.work,
    };
  },
  vmap: (below, dice) => {
    const size = dice.oneOf(below.batches);
    const sure = dice.below(below.inputs.length);
    const inAxes = below.inputs.map(({ length }, index) =>
      index === sure || dice.chance(0.5) ? dice.oneOf([0, dice.below(length + 1)]) : null,
    );
    const outAxis = dice.oneOf([0, 0, -1]);
    const names = parameterNames(below);
    const mapped = names.filter((_, index) => inAxes[index] !== null);
    const moved = names.flatMap((name, index) =>
      inAxes[index] === null ? [] : `np.moveaxis(${name}, ${inAxes[index]}, 0)`,
    );
    const loop = `lax.map((${list(mapped)}) => ${below.name}(${names.join(", ")}), ${list(moved)})`;
    const options = `{ inAxes: ${list(inAxes)}, outAxes: ${outAxis} }`;
    return {
      source: `vmap(${below.name}, ${options})(${names.join(", ")})`,
      reference: `${loop}.map((y) => np.moveaxis(y, 0, ${outAxis}))`,
      inputs: below.inputs.map((shape, index) =>
        inAxes[index] === null ? shape : shape.toSpliced(inAxes[index], 0, size),
      ),
      outputs: below.outputs.map((shape) => (outAxis === 0 ? [size, ...shape] : [...shape, size])),
      work: below.work * Math.max(size, 1),
    };
  },
  laplacian: (below, dice) => {
    const { x, shape, call } = partial(below, dice);
    const diagonal = `np.eye(${sizeOf(shape)})`;
    const flat = `(x) => ${call(`x.reshape(${list(shape)})`)}`;
    return {
      source: `laplacian((x) => ${call("x")})(${x})`,
      reference: `hessian(${flat})(np.ravel(${x})).map((h) => np.where(${diagonal}.gt(0), h, 0).sum([-2, -1]))`,
      inputs: below.inputs,
      outputs: below.outputs,
      work: below.work * 4 * (sizeOf(shape) + 2) * Math.max(totalSize(below.outputs), 1),
    };
  },
  jet: (below, dice) => {
    const { x, call } = partial(below, dice);
    const series = range(1 + dice.below(4)).map((order) => `np.cos(${x}.add(${order}))`);
    const flat = (argument: string) => `np.concatenate(${call(argument)}.map((y) => np.ravel(y)))`;
    const offset = series.reduceRight(
      (rest, term, order) => `${term}.add(${rest}).mul(t.div(${order + 1}))`,
      "0",
    );
    const next = "(gs) => [...gs, (t) => jvp(gs.at(-1), [t], [1])[1]]";
    const path = `(t) => ${flat(`${x}.add(${offset})`)}`;
    return {
      source: `jet((x) => ${flat("x")}, [${x}], [${list(series)}]).flat()`,
      reference: `${list(range(series.length))}.reduce(${next}, [${path}]).map((g) => g(np.array(0)))`,
      inputs: below.inputs,
      outputs: range(series.length + 1).map(() => [totalSize(below.outputs)]),
      work: below.work * 3 ** series.length,
    };
  },
};
