import {
  type ArgumentsLike,
  type Callable,
  checkFunction,
  checkOptions,
  isFloat,
  type Program,
  rebuild,
  type Tensor,
  type TensorTree,
  type TreeLike,
  type Value,
} from "@cotangent/core";
import {
  forwardProgram,
  linearise,
  parameterTypes,
  pullbackProgram,
  resultTypes,
} from "../differentiate.ts";
import { resolveCustomLinear } from "../jvp/custom-linear.ts";
import { refuseOffsets } from "../jvp/offset.ts";
import { filled } from "../lifting.ts";
import { applyProgram } from "../optimise.ts";
import { split } from "../split/split.ts";
import { partnerValues, tangentValues } from "./partners.ts";
import { checkFloats, checkList, type Traced, traceAt, unpack } from "./tracing.ts";
import type { Defaults, Half, Main, Returnable } from "./types.ts";

/** From a cotangent of the result, to one for each argument. */
type Pullback<Parameters, Result> = (
  cotangent: TreeLike<TensorTree<Result>>,
) => TensorTree<Parameters>;

/**
 * The function's value, and its derivative along the tangents. Both lists have one entry for each
 * argument.
 *
 * @example
 * ```ts
 * import { jvp, type Tensor } from "cotangent";
 *
 * const [area, change] = jvp((w: Tensor, h: Tensor) => w.mul(h), [3, 4], [1, 0]);
 * console.log(area.item(), change.item()); // 12 4
 * ```
 */
export function jvp<Parameters extends unknown[] = Tensor[], Result extends Returnable = Tensor>(
  f: (...args: Parameters) => Result,
  primals: NoInfer<Readonly<ArgumentsLike<Parameters>>>,
  tangents: NoInfer<Readonly<ArgumentsLike<Parameters>>>,
): [out: TensorTree<Result>, tangentOut: TensorTree<Result>] {
  return jvpAs("jvp", checkFunction("jvp", f), primals, tangents) as never;
}

export function jvpAs(
  name: string,
  f: Callable,
  primals: unknown,
  tangents: unknown,
): [unknown, unknown] {
  const traced = traceList(name, f, primals);
  const given = tangentsOf(traced, checkList(name, "tangents", tangents));
  const { result, rest } = unpack(
    traced,
    applyProgram(forwardProgram(traced), [...traced.inputs, ...given]),
  );
  return [result, rebuild(traced.resultStructure, rest)];
}

/**
 * The function's value, and the pullback that takes a cotangent of it back to the arguments.
 *
 * @example
 * ```ts
 * import { type Tensor, vjp } from "cotangent";
 *
 * const [area, pullback] = vjp((w: Tensor, h: Tensor) => w.mul(h), [3, 4]);
 * console.log(area.item(), pullback(1).map((slope) => slope.item())); // 12 [4, 3]
 * ```
 */
export function vjp<
  Parameters extends unknown[] = Tensor[],
  Result extends Returnable = Tensor,
  const Options extends { readonly hasAux?: boolean } = Defaults,
>(
  f: (...args: Parameters) => Result,
  primals: NoInfer<Readonly<ArgumentsLike<Parameters>>>,
  options?: Options,
): [
  out: TensorTree<Main<Result, Options>>,
  pullback: Pullback<Parameters, Main<Result, Options>>,
  ...aux: Options extends { readonly hasAux: true } ? [TensorTree<Half<Result, 1>>] : [],
] {
  checkOptions("vjp", options, ["hasAux"]);
  const traced = traceList("vjp", f, primals, options?.hasAux);
  // Integers beside floats get zeros. Alone, they are a mistake.
  if (!parameterTypes(traced).some(({ element }) => isFloat(element)))
    checkFloats("vjp", "primals", primals);
  const halves = linearise(traced);
  const program = pullbackProgram(halves);
  const { result, aux, rest } = unpack(traced, applyProgram(halves.known, traced.inputs));
  return [result, pullbackOf(traced, program, rest), ...(options?.hasAux ? [aux] : [])] as never;
}

/**
 * The function's value, and the linear map from tangents to its derivative along them. Unlike
 * `jvp`, the map does the nonlinear work only once.
 *
 * @example
 * ```ts
 * import { linearize, np } from "cotangent";
 *
 * const [, along] = linearize(np.exp, [0]);
 * along(2).item(); // 2
 * ```
 */
export function linearize<
  Parameters extends unknown[] = Tensor[],
  Result extends Returnable = Tensor,
>(
  f: (...args: Parameters) => Result,
  primals: NoInfer<Readonly<ArgumentsLike<Parameters>>>,
): [
  out: TensorTree<Result>,
  along: (...tangents: ArgumentsLike<Parameters>) => TensorTree<Result>,
] {
  const traced = traceList("linearize", f, primals);
  const { known, unknown } = linearise(traced);
  const linear = resolveCustomLinear("linearize", unknown);
  const { result, rest } = unpack(traced, applyProgram(known, traced.inputs));
  const along = (...tangents: unknown[]) =>
    rebuild(
      traced.resultStructure,
      applyProgram(linear, [...rest, ...tangentsOf(traced, tangents)]),
    );
  return [result, along] as never;
}

/**
 * The transpose of a linear function. Only the shapes and dtypes of `primals` matter.
 *
 * @example
 * ```ts
 * import { linearTranspose, np, type Tensor } from "cotangent";
 *
 * linearTranspose((x: Tensor) => x.sum(), [np.zeros([3])])(2)[0].toArray(); // [2, 2, 2]
 * ```
 */
export function linearTranspose<
  Parameters extends unknown[] = Tensor[],
  Result extends Returnable = Tensor,
>(
  f: (...args: Parameters) => Result,
  primals: NoInfer<Readonly<ArgumentsLike<Parameters>>>,
): Pullback<Parameters, Result> {
  const traced = traceList("linearTranspose", f, primals);
  const captured = traced.inputs.length - traced.parameters;
  const halves = split(
    refuseOffsets(
      traced.program,
      traced,
      "linearTranspose: the function is not zero at zero, so it is not linear. Subtract its value " +
        "there, or use vjp.",
    ),
    traced.inputs.map((_, at) => at >= captured),
    filled(traced.results, true),
  );
  const program = pullbackProgram(halves);
  return pullbackOf(
    traced,
    program,
    applyProgram(halves.known, traced.inputs.slice(0, captured)),
  ) as never;
}

function traceList(name: string, f: unknown, primals: unknown, hasAux?: boolean): Traced {
  const callable = checkFunction(name, f);
  return traceAt(
    name,
    (args) => callable(...(args as unknown[])),
    checkList(name, "primals", primals),
    hasAux,
  );
}

function tangentsOf(traced: Traced, tangents: unknown): Value[] {
  return tangentValues(
    traced.name,
    "tangents",
    traced.parameterStructure,
    parameterTypes(traced),
    tangents,
  );
}

function pullbackOf(traced: Traced, program: Program, residuals: readonly Value[]) {
  return (cotangent: unknown) => {
    const given = partnerValues(
      traced.name,
      "cotangent",
      traced.resultStructure,
      resultTypes(traced),
      cotangent,
    );
    return rebuild(traced.parameterStructure, applyProgram(program, [...residuals, ...given]));
  };
}
