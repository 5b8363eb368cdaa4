import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL(".", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^cotangent$/, replacement: `${root}src/index.ts` },
      { find: /^cotangent\/(.+)$/, replacement: `${root}src/$1.ts` },
      { find: /^@cotangent\/([^/]+)\/public$/, replacement: `${root}packages/$1/src/public.ts` },
      { find: "@cotangent/core/nn", replacement: `${root}packages/core/src/nn/index.ts` },
      { find: /^@cotangent\/([^/]+)$/, replacement: `${root}packages/$1/src/index.ts` },
    ],
  },
  test: {
    include: ["test/**/*.test.ts", "packages/*/test/**/*.test.ts"],
    setupFiles: ["test/setup.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
  },
});
