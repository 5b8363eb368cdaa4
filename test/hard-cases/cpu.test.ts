import { cpu } from "cotangent";
import { describe } from "vitest";
import { judgeHardCases } from "./suite.ts";

describe.each(["interpreter", "wasm", "js"])("%s", (engine) => judgeHardCases(cpu({ engine })));
