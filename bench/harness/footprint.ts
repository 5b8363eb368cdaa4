import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { median } from "d3-array";
import { build, type Rollup } from "vite";
import { BENCH } from "./venue.ts";

/** What a library costs before it computes anything. */
export interface Footprint {
  readonly library: "cotangent" | "jax-js";
  readonly importMs: number;
  readonly gzippedBytes: number;
}

const PACKAGES = { cotangent: "cotangent", "jax-js": "@jax-js/jax" } as const;
const IMPORTS = 9;

function timeImport(node: string, name: string): number {
  const script = `const start = performance.now(); await import("${name}"); const end = performance.now(); console.log(String(end - start));`;
  return Number(execFileSync(node, ["--input-type=module", "--eval", script], { cwd: BENCH }));
}

/** Chunks that a page loads only on demand, such as a GPU backend, are not counted. */
async function gzippedBytes(library: Footprint["library"]): Promise<number> {
  const input = join(BENCH, "libraries", library, "small-page.ts");
  const { output } = (await build({
    root: BENCH,
    configFile: false,
    logLevel: "error",
    build: { write: false, modulePreload: false, rollupOptions: { input } },
  })) as Rollup.RollupOutput;
  const chunks = output.filter((file) => file.type === "chunk");
  const loaded = new Set(chunks.filter((chunk) => chunk.isEntry));
  let bytes = 0;
  for (const { code, imports } of loaded) {
    bytes += gzipSync(code).length;
    for (const chunk of chunks) if (imports.includes(chunk.fileName)) loaded.add(chunk);
  }
  return bytes;
}

/** Always of the built package, since that is what users load. */
export async function measureFootprints(node: string): Promise<Footprint[]> {
  const libraries = ["cotangent", "jax-js"] as const;
  const rounds = Array.from({ length: IMPORTS }, () =>
    libraries.map((library) => timeImport(node, PACKAGES[library])),
  );
  const footprints: Footprint[] = [];
  for (const [i, library] of libraries.entries()) {
    const importMs = median(rounds, (round) => round[i]) ?? Number.NaN;
    footprints.push({ library, importMs, gzippedBytes: await gzippedBytes(library) });
  }
  return footprints;
}
