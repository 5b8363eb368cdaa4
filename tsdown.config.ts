import { copyFileSync } from "node:fs";
import { defineConfig } from "tsdown";

export default defineConfig({
  entry: ["src/*.ts"],
  platform: "neutral",
  dts: true,
  logLevel: "warn",
  // Node's ESM loader refuses `fp-ts/Either`, so the few functions we use are bundled.
  deps: { onlyBundle: ["fp-ts", "fflate"] },
  inputOptions: { resolve: { mainFields: ["module", "main"] } },
  onSuccess: () => copyFileSync("node_modules/fp-ts/LICENSE", "dist/LICENSE.fp-ts"),
});
