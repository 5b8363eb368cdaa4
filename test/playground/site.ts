import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build, preview } from "vite";
import { root } from "../support/process.ts";

/** Builds the playground for production, and serves it as `npm run playground` does. */
export async function serveSite() {
  const outDir = mkdtempSync(join(tmpdir(), "cotangent-playground-"));
  const options = { root: join(root, "playground"), mode: "production", logLevel: "error" };
  await build({ ...options, build: { outDir } });
  const server = await preview({ ...options, build: { outDir }, preview: { port: 0 } });
  return {
    url: server.resolvedUrls.local[0],
    async close() {
      await server.close();
      rmSync(outDir, { recursive: true });
    },
  };
}

/** Takes WebGPU from the page, and from its workers, which no init script reaches. */
export async function removeWebgpu(page) {
  await page.addInitScript("delete Navigator.prototype.gpu");
  await page.route("**/worker-*.js", async (route) => {
    const response = await route.fetch();
    const body = `delete WorkerNavigator.prototype.gpu;${await response.text()}`;
    await route.fulfill({ response, body });
  });
}
