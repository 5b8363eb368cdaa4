import { CotangentError } from "@cotangent/core";
import type * as FastCheck from "fast-check";

// fast-check is an optional peer, so a static import would break the checks that do not use it,
// and a top-level await would break the runners that `require` their modules.
const modules = globalThis.process?.getBuiltinModule?.("node:module");
let loaded: typeof FastCheck | undefined;
let cause: unknown;

if (modules === undefined) {
  import("fast-check").then(
    (module) => (loaded = module),
    (error) => (cause = error),
  );
}

/** The user's own copy of fast-check. */
export function fastCheck(): typeof FastCheck {
  try {
    loaded ??= modules?.createRequire(import.meta.url)("fast-check");
  } catch (error) {
    cause = error;
  }
  if (loaded !== undefined) return loaded;
  throw new CotangentError(
    "unsupported",
    "arb and derivativeProperty need the fast-check package, which could not be loaded. Install " +
      "it with: npm install --save-dev fast-check",
    { cause },
  );
}

export function isArbitrary(value: unknown): value is FastCheck.Arbitrary<unknown> {
  return typeof Object(value).generate === "function";
}
