export type Engine = "wasm" | "js" | "webgpu";

export const ENGINES: Record<Engine, string> = {
  wasm: "Wasm SIMD",
  js: "JavaScript",
  webgpu: "WebGPU",
};

export const NO_WEBGPU = "This browser offers no WebGPU.";

interface AdapterSource {
  requestAdapter(): Promise<{ info?: { vendor: string; architecture: string } } | null>;
}

/** The name of the browser's GPU, if it has one to offer. */
export async function findGpu(): Promise<string | undefined> {
  const { gpu } = navigator as { gpu?: AdapterSource };
  const adapter = await gpu?.requestAdapter().catch(() => null);
  if (!adapter) return undefined;
  return [adapter.info?.vendor, adapter.info?.architecture].join(" ").trim() || "unnamed";
}
