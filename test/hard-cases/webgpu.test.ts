import { describe } from "vitest";
import { testGpu } from "../support/webgpu.ts";
import { judgeHardCases } from "./suite.ts";

const gpu = await testGpu();

describe.runIf(gpu)("WebGPU", () => judgeHardCases(gpu));
