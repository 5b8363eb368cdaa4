// Checks of arguments, for the layers and the optimisers alike.

import { unwrap } from "@cotangent/core";
import {
  CotangentError,
  type ErrorCode,
  np,
  Tensor,
  type TensorLike,
} from "@cotangent/core/public";

export function refuse(
  operation: string,
  why: string,
  code: ErrorCode = "invalid-argument",
): never {
  throw new CotangentError(code, `${operation}: ${why}`);
}

export function show(value: unknown): string {
  if (value instanceof Tensor) return `${value.dtype}[${value.shape.join(",")}]`;
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "function") return "a function";
  if (Array.isArray(value)) return `[${value.slice(0, 8).map(show).join(", ")}]`;
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function expect(operation: string, holds: boolean, rule: string, met: unknown): void {
  if (!holds) refuse(operation, `${rule}, but got ${show(met)}.`);
}

/** The options with their defaults filled in. Every option has an entry, so others are misspelt. */
export function withDefaults<Options extends object, Defaults extends Complete<Options>>(
  operation: string,
  options: Options | undefined,
  defaults: Defaults,
): { [Name in keyof Options]-?: NonNullable<Options[Name]> | Defaults[Name] } {
  const names = `{ ${Object.keys(defaults).join(", ")} }`;
  const isRecord = typeof options === "object" && options !== null && !Array.isArray(options);
  expect(operation, options === undefined || isRecord, `expected the options ${names}`, options);
  const settings: Record<string, unknown> = { ...defaults };
  for (const [name, value] of Object.entries(options ?? {})) {
    if (!Object.hasOwn(defaults, name)) {
      refuse(operation, `there is no option "${name}". It takes ${names}.`);
    }
    if (value === undefined) continue;
    const isFlag = typeof settings[name] === "boolean";
    expect(operation, !isFlag || typeof value === "boolean", `${name} must be a boolean`, value);
    settings[name] = value;
  }
  return settings as never;
}

type Complete<Options> = { [Name in keyof Required<Options>]: Options[Name] | undefined };

const RANGES = {
  "a finite number": Number.isFinite,
  "a positive number": (value: number) => value > 0,
  "0 or more": (value: number) => value >= 0,
  "from 0 to 1": (value: number) => value >= 0 && value <= 1,
  "at least 0 and under 1": (value: number) => value >= 0 && value < 1,
  "a whole number, 0 or more": (value: number) => Number.isInteger(value) && value >= 0,
  "a whole number, 1 or more": (value: number) => Number.isInteger(value) && value >= 1,
} as const;

type Range =
  | "a finite number"
  | "a positive number"
  | "0 or more"
  | "from 0 to 1"
  | "at least 0 and under 1"
  | "a whole number, 0 or more"
  | "a whole number, 1 or more";

/** Checks that each of the named values is a number in the range. */
export function checkNumbers(operation: string, range: Range, values: object): void {
  for (const [name, value] of Object.entries(values)) {
    const holds = typeof value === "number" && RANGES[range](value);
    expect(operation, holds, `${name} must be ${range}`, value);
  }
}

export function checkSizes(operation: string, sizes: object): void {
  checkNumbers(operation, "a whole number, 1 or more", sizes);
}

export function checkFunctions(operation: string, values: object): void {
  for (const [name, value] of Object.entries(values)) {
    expect(operation, typeof value === "function", `${name} must be a function`, value);
  }
}

/** Whether it is a `float64` that yields to `float32`. */
export function isWeak(tensor: Tensor): boolean {
  return unwrap(tensor).type.element === "weak";
}

/** Integers and booleans become weak floats, since their differences and squares would wrap. */
export function asFloat(data: TensorLike): Tensor {
  const x = np.asarray(data);
  return x.dtype.startsWith("float") ? x : x.div(1);
}

/** The data as a tensor, which must have this many features along its last axis. */
export function withFeatures(operation: string, data: TensorLike, features: number): Tensor {
  const x = np.asarray(data);
  if (x.shape.at(-1) === features) return x;
  const why = `the input's last axis must have length ${features}, but the input is ${show(x)}.`;
  return refuse(operation, why, "shape-mismatch");
}
