import { cpu } from "@cotangent/backend-cpu";
import {
  countWork,
  type HostValue,
  hostValue,
  interpreter,
  type Tensor,
  type TensorType,
  typesOf,
} from "@cotangent/core";
import { recordCall } from "../call.ts";
import { retypeProgram, retypeValue, WIDEN } from "../retype.ts";
import { distance, roundDifferently } from "../rounding.ts";
import { join } from "./layout.ts";

export type FlatFunction = (...leaves: Tensor[]) => Tensor[];

/** A function traced once, to be run many times in double precision whatever its own. */
export interface Evaluator {
  readonly outputTypes: readonly TensorType[];
  run(leaves: readonly HostValue[]): Float64Array;
  /** How far rounding moves each result of `run`. */
  noise(leaves: readonly HostValue[]): Float64Array;
  /** The same in the function's own precision, to which the constants in its rules are rounded. */
  ownNoise(leaves: readonly HostValue[]): Float64Array;
}

const TRIALS = 6;
/** Past this for each equation, compiling costs less than interpreting a few dozen runs. */
const INTERPRETED_WORK = 2000;

export function evaluatorOf(f: FlatFunction, example: readonly Tensor[]): Evaluator {
  const own = recordCall("checkGrads", f, example);
  const captured = own.inputs.slice(0, own.inputs.length - example.length);
  const wide = retypeProgram(own.program, WIDEN);
  const constants = captured.map((value) => retypeValue(value, WIDEN));
  const isHeavy = countWork(wide) > INTERPRETED_WORK * wide.equations.length;
  const executable = (isHeavy ? cpu() : interpreter).compile(wide);
  const run = (leaves: readonly HostValue[]) =>
    join(executable.run([...constants, ...leaves]) as HostValue[]);
  const inOwnPrecision = (leaves: readonly HostValue[]) =>
    leaves.map(({ data }, at) => {
      const copy = hostValue(own.inputs[captured.length + at].type);
      copy.data.set(data);
      return copy;
    });
  return {
    outputTypes: typesOf(own.program.outputs),
    run,
    noise: (leaves) =>
      spread(run(leaves), (trial) => roundDifferently(wide, [...constants, ...leaves], trial)),
    ownNoise: (leaves) =>
      spread(run(leaves), (trial) =>
        roundDifferently(own.program, [...captured, ...inOwnPrecision(leaves)], trial),
      ),
  };
}

function spread(centre: Float64Array, sample: (trial: number) => HostValue[]): Float64Array {
  const farthest = new Float64Array(centre.length);
  for (let trial = 0; trial < TRIALS; trial++) {
    for (const [entry, value] of join(sample(trial)).entries()) {
      // A trial that overflows, or leaves a function's domain, would excuse any number at all.
      if (Number.isFinite(value))
        farthest[entry] = Math.max(farthest[entry], distance(value, centre[entry]));
    }
  }
  return farthest;
}
