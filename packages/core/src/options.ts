import { fail } from "./errors.ts";

/** Refuses a misspelt option, which would otherwise be ignored in silence. */
export function checkOptions(operation: string, options: unknown, names: readonly string[]): void {
  if (options === undefined) return;
  const expected = `{ ${names.join(", ")} }`;
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    const met = Array.isArray(options) ? "an array" : String(options);
    fail("invalid-argument", `${operation}: expected the options ${expected}, but got ${met}.`);
  }
  const unknown = Object.keys(options).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  fail("invalid-argument", `${operation}: there is no option "${unknown}". It takes ${expected}.`);
}
