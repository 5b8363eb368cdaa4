import { describe } from "vitest";
import { testGpu } from "../support/webgpu.ts";
import { judgeBackends } from "./backend-suite.ts";

const gpu = await testGpu();

describe.runIf(gpu)("WebGPU", () => judgeBackends([gpu], [undefined], 2));
