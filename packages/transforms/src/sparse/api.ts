import { register, type StaticData, type Tensor, wrap } from "@cotangent/core";
import { checkFloatResults, checkScalar } from "../api/results.ts";
import { type ArgnumsOption, type Traced, tracer } from "../api/tracing.ts";
import type { Transformed } from "../api/types.ts";
import type { Problem } from "../differentiate.ts";
import { gradientProgram } from "../jacobians.ts";
import { applyProgram } from "../optimise.ts";
import { keepResults } from "../prune.ts";
import { rowsOfEntries } from "./pattern.ts";
import { recoverJacobian, vectorOf } from "./recovery.ts";

/** A matrix whose entry at `rows[k]`, `cols[k]` is `values[k]`, in row-major order. The rest is zero. */
export interface SparseMatrix {
  /** An `int32` vector, as is `cols`. */
  readonly rows: Tensor;
  readonly cols: Tensor;
  readonly values: Tensor;
  readonly shape: readonly [rows: number, columns: number] & StaticData;
}

/** A class, so that `shape` stays a pair of numbers on its way out of `jit` or `vmap`. */
class Coordinates implements SparseMatrix {
  readonly rows: Tensor;
  readonly cols: Tensor;
  readonly values: Tensor;
  readonly shape: SparseMatrix["shape"];

  constructor({ rows, cols, values, shape }: SparseMatrix) {
    this.rows = rows;
    this.cols = cols;
    this.values = values;
    this.shape = shape;
  }
}

register(Coordinates, {
  name: "cotangent.SparseMatrix",
  flatten: (matrix) => ({ ...matrix, shape: JSON.stringify(matrix.shape) }),
  unflatten: (fields) => new Coordinates({ ...fields, shape: JSON.parse(fields.shape) }),
});

/**
 * The Jacobian of the flattened result by the flattened argument, with only the entries that the
 * function's structure allows. Columns that share no row come from one jvp, and the odd long row
 * from a vjp. Under `jit`, the pattern is found once.
 *
 * @example
 * ```ts
 * import { np, sparseJacobian, type Tensor } from "cotangent";
 *
 * const { rows, cols, values } = sparseJacobian((x: Tensor) => np.diff(x))(np.ones([3]));
 * console.log(rows.toArray(), cols.toArray()); // [0, 0, 1, 1] [0, 1, 1, 2]
 * values.toArray(); // [-1, 1, -1, 1]
 * ```
 */
export function sparseJacobian<Parameters extends unknown[] = Tensor[]>(
  f: (...args: Parameters) => unknown,
  options?: ArgnumsOption,
): Transformed<Parameters, SparseMatrix> {
  const trace = tracer("sparseJacobian", f, options, ["argnums"]);
  return (...args) => {
    const traced = checkFloatResults(trace(args));
    return sparseMatrix(traced, traced);
  };
}

/**
 * The Hessian of a scalar function by its flattened argument: the `sparseJacobian` of its gradient,
 * with both triangles.
 *
 * @example
 * ```ts
 * import { np, sparseHessian, type Tensor } from "cotangent";
 *
 * sparseHessian((x: Tensor) => x.pow(3).sum())(np.array([1, 2])).values.toArray(); // [6, 12]
 * ```
 */
export function sparseHessian<Parameters extends unknown[] = Tensor[]>(
  f: (...args: Parameters) => unknown,
  options?: ArgnumsOption,
): Transformed<Parameters, SparseMatrix> {
  const trace = tracer("sparseHessian", f, options, ["argnums"]);
  return (...args) => {
    const traced = checkScalar(
      trace(args),
      "Sum it, or use sparseJacobian for its first derivatives.",
    );
    const { name, parameters } = traced;
    const withValue = gradientProgram(traced);
    const program = keepResults(
      withValue,
      withValue.outputs.map((_, at) => at > 0),
    );
    return sparseMatrix({ name, program, parameters, results: parameters }, traced);
  };
}

function sparseMatrix(problem: Problem, traced: Traced): SparseMatrix {
  const { pattern, program, tables } = recoverJacobian(problem, constantsOf(traced));
  const [values] = applyProgram(program, [...tables, ...traced.inputs]);
  return new Coordinates({
    rows: wrap(vectorOf(rowsOfEntries(pattern))),
    cols: wrap(vectorOf(pattern.indices)),
    values: wrap(values),
    shape: [pattern.rows, pattern.columns] as const as SparseMatrix["shape"],
  });
}

/** The values that may shape the pattern: all that are at hand, except the point itself. */
function constantsOf({ inputs, parameters }: Traced) {
  return inputs.map((value, at) =>
    at < inputs.length - parameters && (value.kind === "host" || value.kind === "literal")
      ? value
      : undefined,
  );
}
