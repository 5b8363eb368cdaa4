import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { build } from "vite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { testBrowser } from "../support/browser.ts";
import { userProject } from "../webgpu/project.ts";

const browser = await testBrowser();

const curvature = (x) => 2 * Math.cos(x) - x * Math.sin(x);
const hessianTo = (digits) =>
  [
    [curvature(1), 1],
    [1, curvature(2)],
  ].map((row) => row.map((entry) => expect.closeTo(entry, digits)));

describe.runIf(browser)("a page built by Vite for production", () => {
  let project: ReturnType<typeof userProject>;
  const warnings: string[] = [];

  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://127.0.0.1");
    const file = join(project.folder, "dist", pathname);
    if (!existsSync(file)) return response.writeHead(404).end();
    response.setHeader("Content-Type", file.endsWith(".js") ? "text/javascript" : "text/html");
    if (searchParams.has("strict"))
      response.setHeader("Content-Security-Policy", "default-src 'self'");
    return response.end(readFileSync(file));
  });

  beforeAll(async () => {
    const files = {
      "index.html": '<!doctype html><body><script type="module" src="./page.js"></script>',
      "page.js": readFileSync(new URL("page.js", import.meta.url), "utf8"),
    };
    // Node's `webgpu` package is installed too, and must stay out of the bundle.
    project = userProject(files, ["webgpu"]);
    const rollupOptions = { onwarn: ({ message }) => warnings.push(message) };
    const options = { root: project.folder, configFile: false, logLevel: "error" } as const;
    await build({ ...options, mode: "production", build: { rollupOptions } });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  });

  afterAll(async () => {
    await browser.close();
    server.close();
    project.remove();
  });

  async function visit(suffix, prepare?) {
    const page = await browser.newPage();
    if (prepare) await page.addInitScript(prepare);
    await page.goto(`http://127.0.0.1:${server.address().port}/index.html${suffix}`);
    const outcome = JSON.parse(await page.locator("output").textContent({ timeout: 60_000 }));
    await page.close();
    return outcome;
  }

  test("bundles without a warning", () => {
    expect(warnings).toEqual([]);
  });

  test("computes a Hessian on Wasm", async () => {
    expect(await visit("#wasm")).toEqual({
      hessian: hessianTo(12),
      dtype: "float64",
      usedWasm: true,
    });
  });

  test.each(["", "?strict"])("computes it on WebGPU%s", async (query) => {
    expect(await visit(`${query}#webgpu`)).toMatchObject({
      hessian: hessianTo(5),
      dtype: "float32",
    });
  });

  test("differentiates and profiles a dense layer on WebGPU", async () => {
    expect(await visit("#layer")).toEqual({
      error: expect.closeTo(0, 3),
      kernels: expect.arrayContaining([expect.stringContaining("+")]),
    });
  });

  test("computes it on the CPU under a policy that forbids generated code", async () => {
    expect(await visit("?strict#default")).toEqual({
      hessian: hessianTo(12),
      dtype: "float64",
      usedWasm: false,
    });
  });

  test("says so where the browser has no WebGPU", async () => {
    expect(await visit("#webgpu", "delete Navigator.prototype.gpu")).toEqual({
      code: "backend-unavailable",
      message: expect.stringContaining("navigator.gpu is missing"),
    });
  });
});
