import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { interpreter } from "@cotangent/core";
import type { Case } from "./cases.ts";
import { evaluate, type Truth } from "./measure.ts";

const JUDGE = fileURLToPath(new URL("judge.py", import.meta.url));

/** What mpmath says, or where the answer is only a convention, what the interpreter says. */
export async function truthOf(python: string, each: Case, operands: number[][]): Promise<Truth> {
  const output = execFileSync(python, [JUDGE, each.name, String(operands.length)], {
    input: Float64Array.from(operands.flat()),
    maxBuffer: Infinity,
  });
  const pairs = new Float64Array(Uint8Array.from(output).buffer);
  const conventional = await evaluate(interpreter, each, "float64", operands);
  const values = operands[0].map((_, row) =>
    Number.isNaN(pairs[2 * row]) ? conventional[row] : pairs[2 * row],
  );
  return { operands, values, tails: values.map((_, row) => pairs[2 * row + 1]) };
}
