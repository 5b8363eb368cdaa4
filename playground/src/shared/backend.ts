import { type Backend, cpu } from "cotangent";
import { webgpu } from "cotangent/webgpu";
import type { Engine } from "./engines.ts";

export async function openBackend(engine: Engine): Promise<Backend> {
  return engine === "webgpu" ? webgpu() : cpu({ engine });
}
