import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";

const PAGES = ["index.html", "train.html", "benchmark.html"];

/** The headers make a page cross-origin isolated, without which it has one thread. */
const server = {
  host: "127.0.0.1",
  headers: {
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Embedder-Policy": "require-corp",
  },
};

export default defineConfig({
  base: "./",
  appType: "mpa",
  server,
  preview: server,
  worker: { format: "es" },
  build: {
    target: "es2022",
    rollupOptions: { input: PAGES.map((page) => fileURLToPath(new URL(page, import.meta.url))) },
  },
});
