import { copyFileSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { defineConfig, type Rolldown } from "tsdown";

const ENTRIES = Object.fromEntries(
  readdirSync("src").map((file) => [file.replace(".ts", ""), `src/${file}`]),
);

/** Node's ESM loader refuses `fp-ts/Either`, and we use little of either library. */
const BUNDLED = ["fp-ts", "fflate"];

const NAMESPACES = {
  np: "packages/core/src/np/index.ts",
  linalg: "packages/core/src/np/linalg/index.ts",
  lax: "packages/core/src/lax/index.ts",
  random: "packages/core/src/random/index.ts",
  tree: "packages/core/src/tree/functions.ts",
  nn: "packages/toolkit/src/nn/index.ts",
  optim: "packages/toolkit/src/optim/index.ts",
};

/** In files of their own, these drop out of a bundle that does not use them. */
const OPTIONAL = {
  taylor: "packages/transforms/src/taylor/index.ts",
  sparse: "packages/transforms/src/sparse/index.ts",
};

/**
 * Every program needs these, and each file adds about half a millisecond to an import. A layer takes
 * what it depends on, unless an earlier one has it.
 */
const LAYERS = Object.entries({
  core: /packages\/core\/src\/(ir|runtime|tensor|tree\/(?!functions))/,
  transforms: /packages\/transforms\/src\/(?!taylor|sparse|public)/,
  cpu: /packages\/(compiler|backend-cpu)\/src/,
}).map(([name, files]) => ({ name, test: (id: string) => files.test(id.replaceAll("\\", "/")) }));

/** Bundled, a namespace becomes an object that holds on to every function. As a file it can be shaken. */
const keepNamespaces: Rolldown.Plugin = {
  name: "keep-namespaces",
  transform: (code, id) =>
    code.replace(/(?<=export \* as \w+ from ")\.[^"]+/g, (path) => {
      const found = Object.entries(NAMESPACES).find(
        ([, file]) => resolve(file) === resolve(id, "..", path),
      );
      return found ? `namespace:${found[0]}` : path;
    }),
  resolveId: (id) =>
    id.startsWith("namespace:")
      ? { id: `./${id.replace("namespace:", "")}.js`, external: "absolute" }
      : null,
};

/** Declaration chunks share a run-time helper by name, though none declares it. */
const dropHelper: Rolldown.Plugin = {
  name: "drop-helper",
  generateBundle(_, bundle) {
    for (const file of Object.values(bundle)) {
      if (file.type === "chunk")
        file.code = file.code.replace(/(\w+ as __exportAll|__exportAll as \w+),? /g, "");
    }
  },
};

const shared = { platform: "neutral", logLevel: "warn", checks: { pluginTimings: false } } as const;

export default defineConfig([
  {
    ...shared,
    entry: { ...ENTRIES, ...NAMESPACES, ...OPTIONAL },
    dts: false,
    plugins: [keepNamespaces],
    deps: { onlyBundle: BUNDLED },
    inputOptions: {
      resolve: { mainFields: ["module", "main"] },
      makeAbsoluteExternalsRelative: false,
    },
    // The comments are in the declarations, where editors find them.
    outputOptions: {
      comments: { jsdoc: false },
      chunkFileNames: "shared-[hash].js",
      codeSplitting: { groups: LAYERS },
    },
    onSuccess: () => {
      for (const name of BUNDLED)
        copyFileSync(`node_modules/${name}/LICENSE`, `dist/LICENSE.${name}`);
    },
  },
  {
    ...shared,
    entry: ENTRIES,
    dts: { emitDtsOnly: true },
    plugins: [dropHelper],
    // No public type mentions them, so their imports are shaken out.
    deps: { neverBundle: [/^fp-ts/, "fflate"] },
    treeshake: { moduleSideEffects: false },
  },
]);
