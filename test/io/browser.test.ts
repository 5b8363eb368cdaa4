import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { build } from "vite";
import { expect, test } from "vitest";
import { root } from "../support/process.ts";
import { sample } from "./forge.ts";

test("the built entry bundles for a browser, and works with none of Node's globals", async () => {
  const [{ output }] = await build({
    configFile: false,
    logLevel: "silent",
    build: {
      write: false,
      lib: { entry: join(root, "dist/io.js"), formats: ["iife"], name: "io" },
    },
  });
  const use = `io.encodeCheckpoint(io.loadNpz(bytes)).then((file) => io.decodeCheckpoint(file).second.shape.join())`;
  const globals = { TextEncoder, TextDecoder, bytes: sample("python/zip64.npz") };
  expect(output[0].code).not.toContain("browser-external");
  expect(await runInNewContext(`${output[0].code};${use}`, globals)).toBe("3,4");
});
