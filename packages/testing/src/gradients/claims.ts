import { hostValue, literal, type Tensor, wrap } from "@cotangent/core";
import { jvp, vjp } from "@cotangent/transforms/public";
import { weight } from "../scramble.ts";
import { evaluatorOf, type FlatFunction } from "./evaluator.ts";
import { type Layout, type Probe, perProbe, sumOver, weightOf } from "./layout.ts";
import { Point } from "./point.ts";

/** Forward mode is `jvp`, and reverse mode is `vjp`. */
export type Mode = "fwd" | "rev";

/** What one mode says about the Jacobian at a point. */
export interface Claims {
  /** The function's value, which a custom rule computes anew. */
  value(): Float64Array;
  valueNoise(): Float64Array;
  /** The weighted sum of a block of the Jacobian. */
  slope(output: Probe, input: Probe): number;
  slopeNoise(output: Probe, input: Probe): number;
}

/** The function's results, and the derivative applied to the seeds. */
function differentiate(mode: Mode, f: FlatFunction, leaves: Tensor[], seeds: Tensor[]): Tensor[][] {
  if (mode === "fwd") return jvp(f, leaves, seeds);
  const [results, pullback] = vjp(f, leaves);
  return [results, pullback(seeds)];
}

function seedLayout(mode: Mode, point: Point): Layout {
  return mode === "fwd" ? point.inputs : point.outputs;
}

export function claimsOf(mode: Mode, point: Point): Claims {
  const { f, leaves, inputs, outputs, position } = point;
  const seeds = seedLayout(mode, point);
  const stride = (entry: number) => point.stride(entry);
  const [seedWeight, resultWeight] = mode === "fwd" ? [stride, weightOf] : [weightOf, stride];
  const evaluator = evaluatorOf(
    (...all) =>
      differentiate(mode, f, all.slice(0, leaves.length), all.slice(leaves.length)).flat(),
    [...leaves, ...seeds.types.map((type) => wrap(literal(0, type)))],
  );
  const operands = ({ start, end }: Probe) => {
    const seed = new Float64Array(seeds.size);
    for (let entry = start; entry < end; entry++) seed[entry] = seedWeight(entry);
    return [...inputs.split(position), ...seeds.split(seed)];
  };
  const results = perProbe((probe) => evaluator.run(operands(probe)));
  const noise = perProbe((probe) => evaluator.ownNoise(operands(probe)));
  const contract =
    (source: typeof results, measure: (term: number) => number) =>
    (output: Probe, input: Probe) => {
      const vector = source(mode === "fwd" ? input : output);
      return sumOver(mode === "fwd" ? output : input, (entry) =>
        measure(resultWeight(entry) * vector[outputs.size + entry]),
      );
    };
  const nothing = { start: 0, end: 0 };
  return {
    value: () => results(nothing).subarray(0, outputs.size),
    valueNoise: () => noise(nothing).subarray(0, outputs.size),
    slope: contract(results, (term) => term),
    slopeNoise: contract(noise, Math.abs),
  };
}

/** The derivative along one random seed, as a function in its own right: the next order's subject. */
export function derivativeOf(mode: Mode, point: Point, order: number): Point {
  const seeds = seedLayout(mode, point).types.map((type, leaf) => {
    const seed = hostValue(type);
    for (const entry of seed.data.keys()) seed.data[entry] = weight(entry, order * 1000 + leaf);
    return wrap(seed);
  });
  const names =
    mode === "fwd"
      ? point.outputs.names.map((name) => `the tangent of ${name}`)
      : point.inputs.names.map((name) => `the cotangent of ${name}`);
  const derivative: FlatFunction = (...leaves) => differentiate(mode, point.f, leaves, seeds)[1];
  return new Point(derivative, point.leaves, point.inputs.names, () => names);
}
