import {
  type ArgumentsLike,
  checkOptions,
  describe,
  fail,
  pathsOf,
  type Structure,
  showShape,
  type Tensor,
} from "@cotangent/core";
import { type AxisTree, axesOfLeaves } from "@cotangent/transforms";
import { capture } from "../capture.ts";
import { writeProgram } from "./program.ts";
import { typeOf } from "./rule.ts";
import { names, printType, type Type, Writer } from "./writer.ts";

const NAME = "toStableHLO";

export interface StableHLOOptions {
  /** Splits arguments evenly over devices. XLA then partitions the program, and adds the all-reduces. */
  readonly shard?: {
    readonly devices: number;
    /** As for `vmap`: the axis to split, or `null` for an argument that every device has whole. Default 0. */
    readonly inAxes?: AxisTree;
  };
}

/**
 * `f` at these shapes as the text of a StableHLO module, for XLA. Its public `@main` takes and gives the
 * flattened leaves, and whatever `f` closes over is a constant in it.
 *
 * @example
 * ```ts
 * import { grad, np, type Tensor } from "cotangent";
 * import { toStableHLO } from "cotangent/export";
 *
 * const loss = (w: Tensor, x: Tensor) => np.tanh(x.matmul(w)).mean();
 * const shard = { devices: 4, inAxes: [null, 0] };
 * console.log(toStableHLO(grad(loss), [np.zeros([3]), np.zeros([64, 3])], { shard }));
 * ```
 */
export function toStableHLO<Parameters extends unknown[] = Tensor[]>(
  f: (...args: Parameters) => unknown,
  exampleArgs: NoInfer<Readonly<ArgumentsLike<Parameters>>>,
  options?: StableHLOOptions,
): string {
  const { shard } = checkOptions(NAME, options, ["shard"]);
  const { program, constants, parameters } = capture(NAME, f, exampleArgs);
  const writer = new Writer();
  const inputs = program.inputs
    .slice(constants.length)
    .map(({ type }) => writer.fresh(typeOf(type)));
  const axes = shard === undefined ? undefined : splitAxes(shard, parameters, inputs);
  const results = writeProgram(writer, program, [
    ...constants.map(({ type, data }) => writer.constant(data, typeOf(type))),
    ...inputs,
  ]);
  const declare = (type: Type, axis: number | null) =>
    printType(type) + (axes ? printSharding(type, axis) : "");
  const declared = inputs.map(
    (input, at) => `${input.name}: ${declare(input, axes?.[at] ?? null)}`,
  );
  const types = results.map(printType).join(", ");
  return [
    `module @cotangent attributes {mhlo.num_partitions = ${shard?.devices ?? 1} : i32, mhlo.num_replicas = 1 : i32} {`,
    ...(shard ? [`  sdy.mesh @mesh = <["batch"=${shard.devices}]>`] : []),
    `  func.func public @main(${declared.join(", ")}) -> (${results.map((result) => declare(result, null)).join(", ")}) {`,
    ...writer.lines.map((line) => `    ${line}`),
    `    "func.return"(${names(results)}) : (${types}) -> ()`,
    "  }",
    "}\n",
  ].join("\n");
}

/** In the notation of Shardy, XLA's partitioner. With no axis, every device has the whole tensor. */
function printSharding({ shape }: Type, axis: number | null): string {
  const axes = shape.map((_, each) => (each === axis ? '{"batch"}' : "{}"));
  return ` {sdy.sharding = #sdy.sharding<@mesh, [${axes.join(", ")}]>}`;
}

function splitAxes(
  shard: StableHLOOptions["shard"],
  parameters: Structure,
  types: readonly Type[],
): (number | null)[] {
  const { devices = NaN, inAxes = 0 } = checkOptions(NAME, shard, ["devices", "inAxes"]);
  if (!Number.isInteger(devices) || devices < 1) {
    fail(
      "invalid-argument",
      `${NAME}: shard.devices must be a whole number from 1, but is ${describe(shard?.devices)}.`,
    );
  }
  const paths = pathsOf(parameters, "arguments");
  return axesOfLeaves(NAME, "inAxes", inAxes, parameters).map((axis, leaf) => {
    if (axis === null) return null;
    const { shape } = types[leaf];
    const subject = `${NAME}: ${paths[leaf]}, of shape ${showShape(shape)},`;
    const extent =
      shape.at(axis) ??
      fail(
        "invalid-axis",
        `${subject} has no axis ${axis} to split. Give null in inAxes to replicate it.`,
      );
    if (extent % devices !== 0)
      fail(
        "shape-mismatch",
        `${subject} cannot be split evenly over ${devices} devices along axis ${axis}.`,
      );
    return (axis + shape.length) % shape.length;
  });
}
