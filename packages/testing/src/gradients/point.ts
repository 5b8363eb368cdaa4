import { type HostValue, readValue, type Tensor, typesOf, unwrap } from "@cotangent/core";
import { type Evaluator, evaluatorOf, type FlatFunction } from "./evaluator.ts";
import { join, Layout, type Probe, perProbe, weightOf } from "./layout.ts";
import { type Curve, carefulSlopes, quickSlopes, type Slope } from "./slopes.ts";

/** Zero has no size of its own, so the steps from it reach this far down. */
const SCALE_OF_ZERO = 2 ** -20;
const SMALLEST_SCALE = 1e-280;

/** A function at the arguments where it is being checked, and its finite differences there. */
export class Point {
  readonly f: FlatFunction;
  readonly leaves: readonly Tensor[];
  readonly inputs: Layout;
  readonly outputs: Layout;
  readonly position: Float64Array;
  readonly value: Float64Array;
  readonly #evaluator: Evaluator;
  #noise: Float64Array | undefined;

  readonly quickSlopes: (probe: Probe) => Float64Array[] = perProbe((probe) =>
    quickSlopes(this.#curve(probe)),
  );
  readonly carefulSlopes: (probe: Probe) => Slope[] = perProbe((probe) =>
    carefulSlopes(this.#curve(probe)),
  );

  constructor(
    f: FlatFunction,
    leaves: readonly Tensor[],
    inputNames: readonly string[],
    outputNames: () => readonly string[],
  ) {
    const values: HostValue[] = leaves.map((leaf) => readValue("checkGrads", unwrap(leaf)));
    this.f = f;
    this.leaves = leaves;
    this.#evaluator = evaluatorOf(f, leaves);
    this.inputs = new Layout(typesOf(values), inputNames);
    this.outputs = new Layout(this.#evaluator.outputTypes, outputNames());
    this.position = join(values);
    this.value = this.#evaluator.run(this.inputs.split(this.position));
  }

  /** How far one step moves this entry of the arguments. */
  stride(entry: number): number {
    return weightOf(entry) * Math.max(Math.abs(this.position[entry]), 1);
  }

  noise(): Float64Array {
    this.#noise ??= this.#evaluator.noise(this.inputs.split(this.position));
    return this.#noise;
  }

  #curve({ start, end }: Probe): Curve {
    const sizes = this.position.subarray(start, end).map((x) => Math.min(Math.abs(x), 1));
    const finest = sizes.reduce((least, size) => Math.min(least, size || SCALE_OF_ZERO), 1);
    return {
      at: (step) => {
        const moved = this.position.slice();
        for (let entry = start; entry < end; entry++) moved[entry] += step * this.stride(entry);
        return this.#evaluator.run(this.inputs.split(moved));
      },
      centre: this.value,
      noise: () => this.noise(),
      finest: Math.max(finest, SMALLEST_SCALE),
      coarsest: 2 * sizes.reduce((most, size) => Math.max(most, size), 0),
    };
  }
}
