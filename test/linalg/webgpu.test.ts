import { describe } from "vitest";
import { testGpu } from "../support/webgpu.ts";
import { linalgSuite } from "./suite.ts";

const backend = await testGpu();

describe.runIf(backend)("WebGPU", () => linalgSuite(backend, "float32"));
