/**
 * Gives this Node process a browser's WebGPU globals, from the `webgpu` package at `url`, so that
 * every library finds the same adapter. The result describes that adapter.
 */
export async function provideWebgpu(url: string): Promise<string> {
  const dawn: { create(flags: string[]): GPU; globals: object } = await import(url);
  // SwiftShader takes about a second to compile the zeroing of each shader's shared memory.
  const gpu = dawn.create(["enable-dawn-features=disable_workgroup_init"]);
  Object.assign(globalThis, dawn.globals);
  Object.defineProperty(navigator, "gpu", { value: gpu });
  const info = (await gpu.requestAdapter())?.info;
  if (!info) throw new Error("WebGPU found no adapter");
  return info.isFallbackAdapter ? "software adapter" : `${info.vendor} ${info.architecture}`;
}
