import { type Shape, sizeOf } from "./ir/shape.ts";
import { type DType, dtypeOf } from "./ir/types.ts";
import type { Value } from "./runtime/trace.ts";

/** The library's own view of a tensor. Users have no use for it. */
export let unwrap: (tensor: Tensor) => Value;
export let wrap: (value: Value) => Tensor;

/** An immutable n-dimensional array. */
export class Tensor {
  readonly #value: Value;

  static {
    unwrap = (tensor) => tensor.#value;
    wrap = (value) => new Tensor(value);
  }

  private constructor(value: Value) {
    this.#value = value;
  }

  get shape(): Shape {
    return this.#value.type.shape;
  }

  get dtype(): DType {
    return dtypeOf(this.#value.type.element);
  }

  get ndim(): number {
    return this.shape.length;
  }

  get size(): number {
    return sizeOf(this.shape);
  }
}
