import { checkChoice, sameShape, showShape } from "@cotangent/core";
import { type Shape, Tensor, type TensorLike } from "@cotangent/core/public";
import { checkFunctions, refuse, show } from "../arguments.ts";

/** A pair of pure functions. The layer holds its settings, and the caller holds its parameters. */
export interface Layer<Params> {
  /** New parameters, as a plain tree of tensors. */
  init(key: TensorLike): Params;
  apply(params: Params, x: TensorLike): Tensor;
}

export type FloatType = "float32" | "float64";

export interface FloatOptions {
  /** The type of the parameters, `float32` by default. */
  readonly dtype?: FloatType;
}

/** Makes a parameter's first value, in `float32` unless `dtype` says otherwise. */
export type Initializer = (key: TensorLike, shape: Shape, options?: FloatOptions) => Tensor;

export function checkFloatType(operation: string, dtype: FloatType): void {
  checkChoice(operation, "dtype", dtype, ["float32", "float64"]);
}

/** The initialiser that an option names, made to refuse a result that is not the parameter asked for. */
export function checkedInitializer(
  operation: string,
  option: string,
  initializer: Initializer,
): Initializer {
  checkFunctions(operation, { [option]: initializer });
  return (key, shape, options) => {
    const made: unknown = initializer(key, shape, options);
    if (made instanceof Tensor && sameShape(made.shape, shape)) return made;
    const hint = typeof made === "function" ? " Call it first, as in heNormal()." : "";
    const wanted = `a tensor of shape ${showShape(shape)}`;
    return refuse(operation, `${option} must make ${wanted}, but made ${show(made)}.${hint}`);
  };
}

/**
 * Checks a layer's parameters or state against the shapes it would have made, so that another
 * layer's never broadcast by luck. An entry with no shape must be absent.
 */
export function checkEntries(
  operation: string,
  what: "params" | "state",
  entries: unknown,
  shapes: Readonly<Record<string, Shape | undefined>>,
): void {
  for (const [name, shape] of Object.entries(shapes)) {
    const entry: unknown = Reflect.get(Object(entries), name);
    const isTensor = entry instanceof Tensor;
    if (isTensor ? entry.shape.join() === shape?.join() : !shape && entry === undefined) continue;
    const wanted = shape ? `a tensor of shape [${shape.join(",")}]` : "absent";
    refuse(
      operation,
      `${what}.${name} must be ${wanted}, but is ${show(entry)}. Pass what this layer's ` +
        `${what === "params" ? "init" : "initState"} made.`,
      isTensor && shape ? "shape-mismatch" : "tree-mismatch",
    );
  }
}
