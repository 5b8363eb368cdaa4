import { cpu } from "cotangent";
import { describe } from "vitest";
import { linalgSuite } from "./suite.ts";

describe.each([
  ["interpreter", "float64"],
  ["wasm", "float64"],
  ["wasm", "float32"],
  ["js", "float64"],
] as const)("%s in %s", (engine, dtype) => linalgSuite(cpu({ engine }), dtype));
