import {
  type ArgumentsLike,
  rebuild,
  type Tensor,
  type TensorTree,
  type TreeLike,
} from "@cotangent/core";
import { gradientProgram } from "../jacobians.ts";
import { filled } from "../lifting.ts";
import { applyProgram } from "../optimise.ts";
import { keepResults } from "../prune.ts";
import { jvpAs } from "./linear-maps.ts";
import { checkFloatResults, checkScalar } from "./results.ts";
import {
  type ArgnumsOption,
  type DerivativeOptions,
  type Traced,
  tracer,
  unpack,
} from "./tracing.ts";
import type { Chosen, Defaults, Returnable, Transformed, WithAux } from "./types.ts";

/**
 * The gradient of a function that returns a scalar. It has the structure of its argument.
 *
 * @example
 * ```ts
 * import { grad, np, type Tensor } from "cotangent";
 *
 * const f = (x: Tensor) => np.sin(x).mul(x).sum();
 * grad(f)(np.array([0, 1])).toArray(); // [0, 1.3818]
 * ```
 */
export function grad<
  Parameters extends unknown[] = Tensor[],
  Result extends Returnable = Tensor,
  const Options extends DerivativeOptions = Defaults,
>(
  f: (...args: Parameters) => Result,
  options?: Options,
): Transformed<Parameters, WithAux<Chosen<Parameters, Options>, Result, Options>> {
  const trace = tracer("grad", f, options);
  return (...args) => {
    const { gradient, aux } = gradientOf(checkScalar(trace(args)));
    return (options?.hasAux ? [gradient, aux] : gradient) as never;
  };
}

/**
 * The function's value and its gradient, from one pass.
 *
 * @example
 * ```ts
 * import { type Tensor, valueAndGrad } from "cotangent";
 *
 * const [value, slope] = valueAndGrad((x: Tensor) => x.pow(2))(3);
 * console.log(value.item(), slope.item()); // 9 6
 * ```
 */
export function valueAndGrad<
  Parameters extends unknown[] = Tensor[],
  Result extends Returnable = Tensor,
  const Options extends DerivativeOptions = Defaults,
>(
  f: (...args: Parameters) => Result,
  options?: Options,
): Transformed<Parameters, [WithAux<Tensor, Result, Options>, Chosen<Parameters, Options>]> {
  const trace = tracer("valueAndGrad", f, options);
  return (...args) => {
    const traced = checkScalar(trace(args));
    const { result, aux, rest } = unpack(
      traced,
      applyProgram(gradientProgram(traced), traced.inputs),
    );
    return [
      options?.hasAux ? [result, aux] : result,
      rebuild(traced.parameterStructure, rest),
    ] as never;
  };
}

/**
 * The pullback of ones, which is the Jacobian's column sums. For an elementwise function that is
 * its derivative at each element; for any other, see `jacobianDiagonal`.
 *
 * @example
 * ```ts
 * import { elementwiseGrad, np } from "cotangent";
 *
 * elementwiseGrad(np.sin)(np.array([0, Math.PI])).toArray(); // [1, -1]
 * ```
 */
export function elementwiseGrad<
  Parameters extends unknown[] = Tensor[],
  const Options extends ArgnumsOption = Defaults,
>(
  f: (...args: Parameters) => unknown,
  options?: Options,
): Transformed<Parameters, Chosen<Parameters, Options>> {
  const trace = tracer("elementwiseGrad", f, options, ["argnums"]);
  return (...args) => gradientOf(checkFloatResults(trace(args))).gradient as never;
}

/**
 * The Hessian of `f` at `x`, times `v`, for about the cost of two gradients.
 *
 * @example
 * ```ts
 * import { hvp, np, type Tensor } from "cotangent";
 *
 * hvp((x: Tensor) => x.pow(3).sum())(np.array([1, 2]), np.array([1, 1])).toArray(); // [6, 12]
 * ```
 */
export function hvp<Point, Rest extends unknown[]>(
  f: (x: Point, ...rest: Rest) => unknown,
): (x: TreeLike<Point>, v: TreeLike<Point>, ...rest: ArgumentsLike<Rest>) => TensorTree<Point> {
  const trace = tracer("hvp", f, undefined);
  return (x, v, ...rest) => {
    const slope = (point: unknown) => gradientOf(checkScalar(trace([point, ...rest]))).gradient;
    return jvpAs("hvp", slope, [x], [v])[1] as never;
  };
}

/** Leaves the value out, so that work which only it needs is not done. */
function gradientOf(traced: Traced): { gradient: unknown; aux: unknown } {
  const program = gradientProgram(traced);
  const wanted = filled(program.outputs.length, true).fill(false, 0, traced.results);
  const outputs = applyProgram(keepResults(program, wanted), traced.inputs);
  const gradient = rebuild(
    traced.parameterStructure,
    outputs.slice(outputs.length - traced.parameters),
  );
  return { gradient, aux: rebuild(traced.auxStructure, outputs) };
}
