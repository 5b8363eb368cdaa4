import type { Tensor } from "cotangent";
import { arb } from "cotangent/testing";
import fc from "fast-check";

export type Operand = arb.TensorOptions & { shape: readonly number[] };

/** Makes the choices of one instance of a case. They all shrink towards the first option. */
export class Choices {
  readonly #rolls: number[];
  #next = 0;

  constructor(rolls: number[]) {
    this.#rolls = rolls;
  }

  between(min: number, max: number): number {
    return min + (this.#rolls[this.#next++ % this.#rolls.length] % (max - min + 1));
  }

  oneOf<Option>(...options: Option[]): Option {
    return options[this.between(0, options.length - 1)];
  }

  /** Sizes around the vector width of four, and now and then none. */
  extent(): number {
    return this.oneOf(1, 2, 3, 5, 2, 3, 4, 0);
  }

  shape(minRank = 0, maxRank = 3): number[] {
    return Array.from({ length: this.between(minRank, maxRank) }, () => this.extent());
  }

  /** A shape, and an axis of it that is not empty. */
  shapeAndAxis(): [shape: number[], axis: number] {
    const shape = this.shape(1);
    const axis = this.between(0, shape.length - 1);
    return [shape.with(axis, this.between(1, 6)), axis];
  }

  /** A shape that broadcasts to this one. */
  partOf(shape: number[]): number[] {
    const dropped = this.oneOf(0, 0, this.between(0, shape.length));
    return shape.slice(dropped).map((extent) => this.oneOf(extent, extent, 1));
  }

  permutation(length: number): number[] {
    const remaining = Array.from({ length }, (_, axis) => axis);
    return [...remaining].map(() => remaining.splice(this.between(0, remaining.length - 1), 1)[0]);
  }
}

export interface Instance {
  f: (...args: Tensor[]) => unknown;
  operands: Operand[];
}

/** A family of small functions that exercises a few primitives. */
export interface Case {
  draw(choose: Choices): Instance;
  /**
   * The derivatives that it has. Default "all". With "none" the result or every operand is not a
   * float, and with "declared" they differ on purpose from the function's slopes.
   */
  derivatives?: "all" | "forward" | "reverse" | "declared" | "none";
  /** Whether NaN, infinities and huge values have one right answer, as they do elementwise. */
  total?: boolean;
}

export function instances(each: Case): fc.Arbitrary<Instance> {
  const rolls = fc.noBias(fc.array(fc.nat(839), { minLength: 24, maxLength: 24 }));
  return rolls.map((drawn) => ({
    ...each.draw(new Choices(drawn)),
    [fc.toStringMethod]: () => `case.draw(new Choices([${drawn.join(", ")}]))`,
  }));
}

export function argumentsFor(operands: Operand[]): fc.Arbitrary<Tensor[]> {
  return fc.noBias(fc.tuple(...operands.map((operand) => arb.tensor(operand))));
}

export function isFloatOperand({ dtype }: { dtype?: string }): boolean {
  return dtype === undefined || dtype.startsWith("float");
}

export function indices(shape: number[], min: number, max: number): Operand {
  return { shape, dtype: "int32", domain: { min, max } };
}
