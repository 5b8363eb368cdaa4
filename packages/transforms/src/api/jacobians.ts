import {
  fail,
  type Program,
  programOf,
  range,
  rebuild,
  showType,
  sizeOf,
  type Tensor,
  typesOf,
  unflatten,
} from "@cotangent/core";
import { emitDiagonal } from "../diagonal.ts";
import { type Problem, parameterTypes, resultTypes } from "../differentiate.ts";
import { cheaperJacobian, forwardJacobian, reverseJacobian } from "../jacobians.ts";
import { filled } from "../lifting.ts";
import { applyProgram } from "../optimise.ts";
import { runPass } from "../pass.ts";
import { keepResults } from "../prune.ts";
import { checkFloatResults } from "./results.ts";
import { type ArgnumsOption, type DerivativeOptions, tracer } from "./tracing.ts";
import type {
  Chosen,
  Defaults,
  Jacobian,
  Main,
  Returnable,
  Transformed,
  WithAux,
} from "./types.ts";

type JacobianOf<Parameters extends unknown[], Result, Options> = Transformed<
  Parameters,
  WithAux<Jacobian<Main<Result, Options>, Chosen<Parameters, Options>>, Result, Options>
>;

/**
 * The Jacobian by forward mode, whose cost grows with the size of the argument. Each block has the
 * result's axes and then the argument's.
 *
 * @example
 * ```ts
 * import { jacfwd, np, type Tensor } from "cotangent";
 *
 * jacfwd((x: Tensor) => x.mul(x.sum()))(np.array([1, 2])).toArray(); // [[4, 1], [2, 5]]
 * ```
 */
export function jacfwd<
  Parameters extends unknown[] = Tensor[],
  Result extends Returnable = Tensor,
  const Options extends DerivativeOptions = Defaults,
>(f: (...args: Parameters) => Result, options?: Options): JacobianOf<Parameters, Result, Options> {
  return jacobianBy("jacfwd", forwardJacobian, f, options);
}

/**
 * The Jacobian by reverse mode, whose cost grows with the size of the result. If the function is only
 * a chain of matrix products and elementwise steps, they are multiplied in the cheaper order.
 *
 * @example
 * ```ts
 * import { jacrev, np, type Tensor } from "cotangent";
 *
 * jacrev((x: Tensor) => x.sum(1))(np.ones([2, 3])).shape; // [2, 2, 3]
 * ```
 */
export function jacrev<
  Parameters extends unknown[] = Tensor[],
  Result extends Returnable = Tensor,
  const Options extends DerivativeOptions = Defaults,
>(f: (...args: Parameters) => Result, options?: Options): JacobianOf<Parameters, Result, Options> {
  return jacobianBy("jacrev", reverseJacobian, f, options);
}

/**
 * `jacfwd` or `jacrev`, whichever the shapes make cheaper and the function allows.
 *
 * @example
 * ```ts
 * import { jacobian, np, type Tensor } from "cotangent";
 *
 * jacobian((t: Tensor) => np.stack([np.cos(t), np.sin(t)]))(0).toArray(); // [0, 1]
 * ```
 */
export function jacobian<
  Parameters extends unknown[] = Tensor[],
  Result extends Returnable = Tensor,
  const Options extends DerivativeOptions = Defaults,
>(f: (...args: Parameters) => Result, options?: Options): JacobianOf<Parameters, Result, Options> {
  return jacobianBy("jacobian", cheaperJacobian, f, options);
}

/**
 * The second derivatives: `jacfwd(jacrev(f))`.
 *
 * @example
 * ```ts
 * import { hessian, np, type Tensor } from "cotangent";
 *
 * hessian((x: Tensor) => x.pow(3).sum())(np.array([1, 2])).toArray(); // [[6, 0], [0, 12]]
 * ```
 */
export function hessian<
  Parameters extends unknown[] = Tensor[],
  Result extends Returnable = Tensor,
  const Options extends DerivativeOptions = Defaults,
>(
  f: (...args: Parameters) => Result,
  options?: Options,
): Transformed<
  Parameters,
  WithAux<
    Jacobian<
      Main<Result, Options>,
      Jacobian<Chosen<Parameters, Options>, Chosen<Parameters, Options>>
    >,
    Result,
    Options
  >
> {
  return jacobianBy(
    "hessian",
    forwardJacobian,
    jacobianBy("hessian", reverseJacobian, f, options),
    options,
  );
}

function jacobianBy(
  name: string,
  mode: (problem: Problem) => Program,
  f: unknown,
  options?: DerivativeOptions,
) {
  const trace = tracer(name, f, options);
  return (...args: readonly unknown[]) => {
    const traced = checkFloatResults(trace(args));
    const { parameters, results } = traced;
    const program = mode(traced);
    const wanted = filled(program.outputs.length, true).fill(false, 0, results);
    const outputs = applyProgram(keepResults(program, wanted), traced.inputs);
    const blocks = outputs.slice(outputs.length - parameters * results);
    const rows = range(results).map((row) =>
      rebuild(traced.parameterStructure, blocks.slice(row * parameters, (row + 1) * parameters)),
    );
    const matrix = unflatten(traced.resultStructure, rows);
    return (options?.hasAux ? [matrix, rebuild(traced.auxStructure, outputs)] : matrix) as never;
  };
}

/**
 * The true diagonal of a square Jacobian, shaped like the argument, whether or not the rest is zero.
 * For trees, each leaf of the result is paired with the argument's leaf in the same place.
 *
 * @example
 * ```ts
 * import { jacobianDiagonal, np, type Tensor } from "cotangent";
 *
 * jacobianDiagonal((x: Tensor) => x.mul(x.sum()))(np.array([1, 2])).toArray(); // [4, 5]
 * ```
 */
export function jacobianDiagonal<
  Parameters extends unknown[] = Tensor[],
  const Options extends ArgnumsOption = Defaults,
>(
  f: (...args: Parameters) => unknown,
  options?: Options,
): Transformed<Parameters, Chosen<Parameters, Options>> {
  const trace = tracer("jacobianDiagonal", f, options, ["argnums"]);
  return (...args) => {
    const traced = checkFloatResults(trace(args));
    return rebuild(
      traced.parameterStructure,
      applyProgram(diagonalProgram(traced), traced.inputs),
    ) as never;
  };
}

function diagonalProgram(problem: Problem): Program {
  const { name, program, parameters } = problem;
  const [given, gives] = [parameterTypes(problem), resultTypes(problem)];
  if (
    given.length !== gives.length ||
    given.some(({ shape }, at) => sizeOf(shape) !== sizeOf(gives[at].shape))
  ) {
    fail(
      "shape-mismatch",
      `${name}: the Jacobian must be square, but the function maps ${given.map(showType).join(", ")} ` +
        `to ${gives.map(showType).join(", ")}. Use jacobian for one of any shape.`,
    );
  }
  return runPass("diagonal", typesOf(program.inputs), (builder, inputs) =>
    range(parameters).map((leaf) => {
      const position = inputs.length - parameters + leaf;
      const toEnd = <Entry>(list: readonly Entry[]) => [
        ...list.toSpliced(position, 1),
        list[position],
      ];
      const own = programOf(toEnd(program.inputs), program.equations, [program.outputs[leaf]]);
      return emitDiagonal(
        builder,
        { name, program: own, parameters: 1, results: 1 },
        toEnd(inputs),
      );
    }),
  );
}
