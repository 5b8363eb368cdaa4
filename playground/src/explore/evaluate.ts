import * as cotangent from "cotangent";
import { messageOf } from "../shared/job.ts";

export type Typed = (x: cotangent.Tensor) => cotangent.Tensor;

/** `new Function` puts two lines above the body, and `compile` adds one. */
const LINES_ABOVE = 3;

/** The inner block lets the text declare a name that the library also exports. */
function compile(body: string, file: string): () => unknown {
  const text = `"use strict"; {\n${body}\n}\n//# sourceURL=${file}`;
  const compiled = new Function(...Object.keys(cotangent), text);
  return () => compiled(...Object.values(cotangent));
}

/** The text is one expression, or statements that define `f`. */
export function evaluateFunction(source: string): Typed {
  let run: () => unknown;
  try {
    run = compile(`return (${source.replace(/;\s*$/, "")}\n);`, "typed-function");
  } catch {
    run = compile(`${source}\n;return typeof f === "undefined" ? undefined : f;`, "typed-function");
  }
  const f = run();
  if (typeof f === "function") return f as Typed;
  throw new Error("Write a function, such as (x) => np.sin(x), or define one called f.");
}

export function evaluateArgument(source: string): cotangent.Tensor {
  try {
    if (!source.trim()) throw new Error("Give a number or an array.");
    const value = compile(`return (${source}\n);`, "typed-argument")();
    return cotangent.np.asarray(value as cotangent.TensorLike);
  } catch (error) {
    throw new Error(`In x: ${messageOf(error)}`);
  }
}

/** The error's message, after the line of the typed function that raised it, where that is known. */
export function explain(error: unknown): string {
  const line = error instanceof Error && /typed-function:(\d+)/.exec(error.stack ?? "")?.[1];
  if (line) return `Line ${Number(line) - LINES_ABOVE}: ${messageOf(error)}`;
  return error instanceof SyntaxError ? String(error) : messageOf(error);
}
