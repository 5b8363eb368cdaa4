import { bytesPerElement, type Computation, type Opcode } from "@cotangent/compiler";
import { type DType, isFloat, range } from "@cotangent/core";
import {
  type Address,
  access,
  type Code,
  displaced,
  type Integer,
  i32,
  op,
  opWith,
  type ValueType,
  type WasmFunction,
} from "../binary/code.ts";
import { FLOAT_FIELDS, vectorConstant } from "./float-fields.ts";
import { elementAt, type Lanes, type Parts, signOf } from "./lanes.ts";
import { SCALAR_RULES } from "./scalar-lanes.ts";

export const LANE_COUNT = 4;

const SHAPES = {
  bool: "i32x4",
  int32: "i32x4",
  uint32: "i32x4",
  float32: "f32x4",
  float64: "f64x2",
} as const;

/**
 * Four points at a time, so a `float64` takes two registers. A boolean is a mask of all ones or
 * all zeros, as wide as the comparison that made it.
 */
export class VectorLanes implements Lanes {
  readonly count: number = LANE_COUNT;
  readonly #function: WasmFunction;
  readonly #relaxed: boolean;
  readonly #splats = new Map<string, Code>();

  constructor(owner: WasmFunction, relaxed: boolean) {
    this.#function = owner;
    this.#relaxed = relaxed;
  }

  registerType(): ValueType {
    return "v128";
  }

  constant(value: number, dtype: DType): Parts {
    return [dtype === "bool" ? vectorConstant(-value, "int32") : vectorConstant(value, dtype)];
  }

  index(first: Integer, stride: number): Parts {
    const start = op("i32x4.splat", i32(first));
    const steps = range(LANE_COUNT).map((lane) => lane * stride);
    return [stride === 0 ? start : op("i32x4.add", start, this.#hoisted(steps, "int32"))];
  }

  load(dtype: DType, address: Address, stride: number): Parts {
    const bytes = bytesPerElement(dtype);
    if (stride === 0) return asLoaded(dtype, [access(`v128.load${8 * bytes}_splat`, address)]);
    if (stride !== 1) return loadLanes(dtype, (lane) => displaced(address, lane * stride * bytes));
    return asLoaded(
      dtype,
      partsOf(dtype).map((part) => access("v128.load", displaced(address, 16 * part))),
    );
  }

  gather(dtype: DType, start: Address, positions: Parts): Parts {
    return loadLanes(dtype, (lane) =>
      elementAt(start, extractLane(positions, "int32", lane), dtype),
    );
  }

  store(dtype: DType, address: Address, stride: number, value: Parts): Code[] {
    const bytes = bytesPerElement(dtype);
    const parts = dtype === "bool" ? [op("i32x4.neg", narrow(value))] : value;
    if (stride === 1) {
      return partsOf(dtype).map((part) =>
        access("v128.store", displaced(address, 16 * part), partAt(parts, part)),
      );
    }
    return range(LANE_COUNT).map((lane) => {
      const [part, within] = locateLane(dtype, lane);
      return access(
        `v128.store${8 * bytes}_lane`,
        displaced(address, lane * stride * bytes),
        partAt(parts, part),
        within,
      );
    });
  }

  settle(value: Parts, dtype: DType): Parts {
    return dtype === "bool" ? [narrow(value)] : partsOf(dtype).map((part) => partAt(value, part));
  }

  any(condition: Parts): Code {
    return op(
      "v128.any_true",
      condition.reduce((first, second) => op("v128.or", first, second)),
    );
  }

  compute(node: Computation, operands: readonly Parts[]): Parts {
    const { opcode, dtype } = node;
    const from = node.operands[0].dtype;
    if (opcode === "convert") return convert(operands[0], from, dtype);
    if (opcode === "select" || opcode === "rarely") return this.#select(dtype, operands);
    if (opcode === "shiftLeft" || opcode === "shiftRight") return shift(node, operands);
    if (opcode === "div" && !isFloat(dtype)) return asScalars(node, operands);
    const isWide = from === "float64" || operands.every((parts) => parts.length === 2);
    const inputs = from === "bool" && !isWide ? operands.map((mask) => [narrow(mask)]) : operands;
    return (isWide ? [0, 1] : [0]).map((part) =>
      this.#computePart(
        opcode,
        from,
        inputs.map((parts) => partAt(parts, part)),
      ),
    );
  }

  call(name: string, dtype: DType, operands: readonly Parts[]): Parts {
    return laneByLane(dtype, operands, (scalars) => opWith("call", name, ...scalars));
  }

  bound(name: "pmin" | "pmax", dtype: DType, operands: readonly Parts[]): Parts {
    return partsOf(dtype).map((part) =>
      op(`${SHAPES[dtype]}.${name}`, ...operands.map((parts) => partAt(parts, part))),
    );
  }

  #computePart(opcode: Opcode, dtype: DType, operands: readonly Code[]): Code {
    const shape = SHAPES[dtype];
    const [x, y] = operands;
    const constant = (value: number) => this.#hoisted(value, dtype);
    switch (opcode) {
      case "lt":
      case "le":
      case "min":
      case "max":
        return op(`${shape}.${opcode}${signOf(dtype)}`, x, y);
      case "and":
      case "or":
      case "xor":
      case "not":
        return op(`v128.${opcode}`, ...operands);
      case "mulAdd":
        return multiplyAdd(shape, this.#relaxed, x, y, operands[2]);
      case "copySign":
        return op("v128.bitselect", y, x, constant(-0));
      case "isNan":
        return op(`${shape}.ne`, x, x);
      case "powerOfTwo":
      case "exponent":
      case "mantissa":
        return FLOAT_FIELDS[opcode](x, dtype, constant);
      case "bitcast":
        return x;
      default:
        return op(`${shape}.${opcode}`, ...operands);
    }
  }

  #select(dtype: DType, [condition, ...values]: readonly Parts[]): Parts {
    const masks = dtype === "float64" ? widen(condition) : [narrow(condition)];
    const [onTrue, onFalse] = dtype === "bool" ? values.map((mask) => [narrow(mask)]) : values;
    const name = this.#relaxed ? "i32x4.relaxed_laneselect" : "v128.bitselect";
    return masks.map((mask, part) => op(name, partAt(onTrue, part), partAt(onFalse, part), mask));
  }

  /** V8 builds a vector constant anew wherever it stands, so it must stand outside the loops. */
  #hoisted(values: number | readonly number[], dtype: DType): Code {
    const key = `${dtype} ${Object.is(values, -0) ? "-0" : values}`;
    const owner = this.#function;
    const local =
      this.#splats.get(key) ?? owner.hold(owner.body, vectorConstant(values, dtype), "v128");
    this.#splats.set(key, local);
    return local;
  }
}

export function multiplyAdd(shape: string, relaxed: boolean, a: Code, b: Code, c: Code): Code {
  return relaxed
    ? op(`${shape}.relaxed_madd`, a, b, c)
    : op(`${shape}.add`, op(`${shape}.mul`, a, b), c);
}

export function splat(value: Code, dtype: DType): Code {
  return op(`${SHAPES[dtype]}.splat`, value);
}

function partsOf(dtype: DType): number[] {
  return dtype === "float64" ? [0, 1] : [0];
}

/** A `float64` that is the same in every lane needs only one register. */
function partAt(parts: Parts, part: number): Code {
  return parts[part] ?? parts[0];
}

function locateLane(dtype: DType, lane: number): [part: number, within: number] {
  return dtype === "float64" ? [lane >> 1, lane & 1] : [0, lane];
}

/** One lane, as `SCALAR_LANES` would hold it. */
export function extractLane(parts: Parts, dtype: DType, lane: number): Code {
  const [part, within] = locateLane(dtype, lane);
  const register = dtype === "bool" ? op("i32x4.neg", narrow(parts)) : partAt(parts, part);
  return opWith(`${SHAPES[dtype]}.extract_lane`, within, register);
}

/** Swaps each lane of a settled value with the one that is 1 or 2 away. */
export function exchangeLanes(parts: Parts, dtype: DType, distance: number): Parts {
  if (dtype !== "float64")
    return [
      shuffle(
        range(LANE_COUNT).map((lane) => lane ^ distance),
        parts[0],
      ),
    ];
  return distance === 1 ? parts.map((part) => shuffle([2, 3, 0, 1], part)) : parts.toReversed();
}

function asLoaded(dtype: DType, parts: Parts): Parts {
  return dtype === "bool" ? [op("i32x4.neg", parts[0])] : parts;
}

function loadLanes(dtype: DType, addressOf: (lane: number) => Address): Parts {
  const bits = 8 * bytesPerElement(dtype);
  const parts: Code[] = [];
  for (const lane of range(LANE_COUNT)) {
    const [part, within] = locateLane(dtype, lane);
    parts[part] =
      within === 0
        ? access(`v128.load${bits}_zero`, addressOf(lane))
        : access(`v128.load${bits}_lane`, addressOf(lane), parts[part], within);
  }
  return asLoaded(dtype, parts);
}

/** Picks 32-bit words: 0 to 3 from the first register, and 4 to 7 from the second. */
export function shuffle(words: readonly number[], first: Code, second: Code = first): Code {
  const bytes = words.flatMap((word) => [4 * word, 4 * word + 1, 4 * word + 2, 4 * word + 3]);
  return opWith("i8x16.shuffle", bytes, first, second);
}

function narrow(mask: Parts): Code {
  return mask.length === 1 ? mask[0] : shuffle([0, 2, 4, 6], mask[0], mask[1]);
}

function widen(mask: Parts): Parts {
  return mask.length === 2
    ? mask
    : [shuffle([0, 0, 1, 1], mask[0]), shuffle([2, 2, 3, 3], mask[0])];
}

function convert(parts: Parts, from: DType, to: DType): Parts {
  const [x] = parts;
  if (to === "float64") {
    const name =
      from === "float32" ? "f64x2.promote_low_f32x4" : `f64x2.convert_low_i32x4${signOf(from)}`;
    return [op(name, x), op(name, shuffle([2, 3, 2, 3], x))];
  }
  if (from === "float64") {
    const name =
      to === "float32" ? "f32x4.demote_f64x2_zero" : `i32x4.trunc_sat_f64x2${signOf(to)}_zero`;
    return [shuffle([0, 1, 4, 5], op(name, x), op(name, partAt(parts, 1)))];
  }
  if (from === "float32") return [op(`i32x4.trunc_sat_f32x4${signOf(to)}`, x)];
  return [to === "float32" ? op(`f32x4.convert_i32x4${signOf(from)}`, x) : x];
}

/** Wasm shifts every lane by one count. */
function shift(node: Computation, operands: readonly Parts[]): Parts {
  const count = node.operands[1];
  if (count.kind !== "constant") return asScalars(node, operands);
  const name = node.opcode === "shiftLeft" ? "i32x4.shl" : `i32x4.shr${signOf(node.dtype)}`;
  return [op(name, operands[0][0], i32(count.value))];
}

function asScalars({ opcode, dtype }: Computation, operands: readonly Parts[]): Parts {
  return laneByLane(dtype, operands, (scalars) => SCALAR_RULES[opcode](scalars, dtype, dtype));
}

function laneByLane(
  dtype: DType,
  operands: readonly Parts[],
  apply: (scalars: readonly Code[]) => Code,
): Parts {
  const parts: Code[] = [];
  for (const lane of range(LANE_COUNT)) {
    const [part, within] = locateLane(dtype, lane);
    const value = apply(operands.map((each) => extractLane(each, dtype, lane)));
    parts[part] =
      within === 0
        ? splat(value, dtype)
        : opWith(`${SHAPES[dtype]}.replace_lane`, within, parts[part], value);
  }
  return parts;
}
