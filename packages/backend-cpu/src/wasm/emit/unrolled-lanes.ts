import { bytesPerElement, type Computation } from "@cotangent/compiler";
import { type DType, range } from "@cotangent/core";
import {
  type Address,
  type Code,
  displaced,
  type Integer,
  plus,
  type ValueType,
} from "../binary/code.ts";
import type { Lanes, Parts } from "./lanes.ts";

/** Several vectors side by side, so that a sum has that many additions in flight. */
export class UnrolledLanes implements Lanes {
  readonly count: number;
  readonly base: Lanes;
  readonly #groups: readonly number[];

  constructor(base: Lanes, factor: number) {
    this.count = base.count * factor;
    this.base = base;
    this.#groups = range(factor);
  }

  /** One value of the base lanes for each vector. */
  groupsOf(value: Parts): Parts[] {
    const size = value.length / this.#groups.length;
    return this.#groups.map((group) => value.slice(group * size, (group + 1) * size));
  }

  registerType(dtype: DType): ValueType {
    return this.base.registerType(dtype);
  }

  constant(value: number, dtype: DType): Parts {
    return this.#groups.flatMap(() => this.base.constant(value, dtype));
  }

  index(first: Integer, stride: number): Parts {
    return this.#groups.flatMap((group) =>
      this.base.index(plus(first, group * this.base.count * stride), stride),
    );
  }

  load(dtype: DType, address: Address, stride: number): Parts {
    return this.#groups.flatMap((group) =>
      this.base.load(dtype, this.#ahead(dtype, address, stride, group), stride),
    );
  }

  gather(dtype: DType, start: Address, positions: Parts): Parts {
    return this.groupsOf(positions).flatMap((each) => this.base.gather(dtype, start, each));
  }

  store(dtype: DType, address: Address, stride: number, value: Parts): Code[] {
    return this.groupsOf(value).flatMap((each, group) =>
      this.base.store(dtype, this.#ahead(dtype, address, stride, group), stride, each),
    );
  }

  compute(node: Computation, operands: readonly Parts[]): Parts {
    return this.#each(operands, (own) => this.base.compute(node, own));
  }

  call(name: string, dtype: DType, operands: readonly Parts[]): Parts {
    return this.#each(operands, (own) => this.base.call(name, dtype, own));
  }

  bound(name: "pmin" | "pmax", dtype: DType, operands: readonly Parts[]): Parts {
    return this.#each(operands, (own) => this.base.bound?.(name, dtype, own) ?? []);
  }

  settle(value: Parts, dtype: DType): Parts {
    return this.groupsOf(value).flatMap((each) => this.base.settle(each, dtype));
  }

  any(condition: Parts): Code {
    return this.base.any(condition);
  }

  #each(operands: readonly Parts[], apply: (own: readonly Parts[]) => Parts): Parts {
    const grouped = operands.map((operand) => this.groupsOf(operand));
    return this.#groups.flatMap((group) => apply(grouped.map((each) => each[group])));
  }

  #ahead(dtype: DType, address: Address, stride: number, group: number): Address {
    return displaced(address, group * this.base.count * stride * bytesPerElement(dtype));
  }
}
