import { type Shape, sameShape } from "./shape.ts";

export type DType = "bool" | "int32" | "uint32" | "float32" | "float64";

/**
 * The IR keeps weak floats apart from explicit `float64`, because only they may be narrowed: they
 * are doubles on the CPU and `float32` on a device that has no doubles.
 */
export type ElementType = DType | "weak";

export interface TensorType {
  readonly shape: Shape;
  readonly element: ElementType;
}

export function isFloat(element: ElementType): boolean {
  return element === "weak" || element === "float32" || element === "float64";
}

export function isInteger(element: ElementType): boolean {
  return element === "int32" || element === "uint32";
}

/** The dtype that holds this element type on the host. */
export function dtypeOf(element: ElementType): DType {
  return element === "weak" ? "float64" : element;
}

export function sameType(left: TensorType, right: TensorType): boolean {
  return left.element === right.element && sameShape(left.shape, right.shape);
}

export function typesOf(typed: readonly { readonly type: TensorType }[]): TensorType[] {
  return typed.map(({ type }) => type);
}

/** The type of `count` such tensors along a new first axis. */
export function stacked({ shape, element }: TensorType, count: number): TensorType {
  return { shape: [count, ...shape], element };
}

/** The type of one tensor of a stack. */
export function unstacked({ shape, element }: TensorType): TensorType {
  return { shape: shape.slice(1), element };
}

/** A type as messages show it, such as `float32[2, 3]`. */
export function showType({ element, shape }: TensorType): string {
  return `${dtypeOf(element)}[${shape.join(", ")}]`;
}

/** The nearest number the element type holds. Integers truncate and saturate; NaN becomes 0. */
export function castNumber(value: number, element: ElementType): number {
  switch (element) {
    case "bool":
      return value === 0 ? 0 : 1;
    case "int32":
      return Math.min(Math.max(value, -(2 ** 31)), 2 ** 31 - 1) | 0;
    case "uint32":
      return Math.min(Math.max(value, 0), 2 ** 32 - 1) >>> 0;
    case "float32":
      return Math.fround(value);
    default:
      return value;
  }
}
