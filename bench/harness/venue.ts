import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type BuildOptions, build } from "esbuild";
import { pythonWith } from "../../scripts/python.ts";
import { chromiumVersion, servePage, startPage } from "./chromium.ts";
import { isNative } from "./names.ts";
import { type Command, startProcess } from "./processes.ts";
import { testSupport } from "./support.ts";
import type { Contestant, Entry, Race } from "./types.ts";

const NODE_LTS = 24;
const NATIVE_PEERS = ["jax", "torch", "numpy"];

export const BENCH: string = fileURLToPath(new URL("..", import.meta.url));
export const CACHE: string = join(BENCH, ".cache");

/** Whether "cotangent" is the built package, as it is under `npm run bench`, or the source. */
export const isBuilt: boolean = import.meta.resolve("cotangent").endsWith(".js");

/** The running Node if it is of this major version, else one from the `node` package on npm. */
function nodeOf(major: number): string {
  if (process.versions.node.startsWith(`${major}.`)) return process.execPath;
  const folder = join(CACHE, `node-${major}`);
  const name = process.platform === "win32" ? "node.exe" : "node";
  const executable = join(folder, "node_modules/node/bin", name);
  if (!existsSync(executable)) {
    console.error(`Installing Node ${major} in ${folder}`);
    mkdirSync(folder, { recursive: true });
    execSync(`npm install --prefix . --no-audit --no-fund node@${major}`, {
      cwd: folder,
      stdio: ["ignore", 2, 2],
    });
  }
  return executable;
}

const FOR_NODE: BuildOptions = {
  entryPoints: [join(BENCH, "harness/contestant.ts")],
  platform: "node",
  external: ["@jax-js/*", "webgpu", ...(isBuilt ? ["cotangent"] : [])],
  // TensorFlow.js's gradients come only as modules for a bundler, and its Wasm loader is CommonJS.
  mainFields: ["module", "main"],
  define: { __dirname: "import.meta.dirname" },
  banner: {
    js: 'const require = process.getBuiltinModule("module").createRequire(import.meta.url);',
  },
};

const FOR_PAGE: BuildOptions = {
  entryPoints: [join(BENCH, "harness/page.ts")],
  platform: "browser",
  external: ["@tensorflow/*", "webgpu", "node:*"],
};

/** Contestants run plain JavaScript, so that no TypeScript loader is in their time or memory. */
async function bundle(options: BuildOptions, outdir: string): Promise<void> {
  const tsconfig = join(BENCH, "..", isBuilt ? "scripts/tsconfig.built.json" : "tsconfig.json");
  await build({
    ...options,
    tsconfig,
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    logLevel: "error",
  });
}

function pythonCommand(executable: string, { threads }: Entry): Command {
  // The first two pin OpenBLAS to an old kernel, and the others cap a library's threads.
  const handicaps = /^(OPENBLAS_(CORETYPE|L2_SIZE)|\w+_NUM_THREADS|NPROC)$/;
  const inherited = Object.entries(process.env).filter(([name]) => !handicaps.test(name));
  return {
    executable,
    arguments: ["-B", join(BENCH, "python/contestant.py")],
    // XLA sizes its thread pool once, from NPROC.
    environment: { ...Object.fromEntries(inherited), NPROC: threads?.toString() },
  };
}

/** Adds Dawn to a Node command: on SwiftShader where npm supplies that, else on the machine's GPU. */
async function withDawn(command: Command): Promise<Command> {
  const { hasPackagedChromium, installed, swiftShaderFolder } = await testSupport();
  const folder = hasPackagedChromium && swiftShaderFolder();
  const driver = folder && {
    VK_ICD_FILENAMES: join(folder, "vk_swiftshader_icd.json"),
    LD_LIBRARY_PATH: folder,
  };
  return {
    ...command,
    arguments: [...command.arguments, pathToFileURL(installed("webgpu/index.js")).href],
    environment: { ...process.env, ...driver },
  };
}

export interface Venue {
  readonly node: string;
  /** The versions of the runtimes that were set up. */
  readonly runtimes: Record<string, string>;
  launch(place: Race["place"], entry: Entry): Promise<Contestant>;
}

/** Installs and builds what these races need, and nothing else. */
export async function setUp(races: readonly Race[]): Promise<Venue> {
  mkdirSync(CACHE, { recursive: true });
  const folder = mkdtempSync(join(CACHE, "run-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const entries = races.flatMap((race) => race.entries);
  const node = nodeOf(NODE_LTS);
  const node20 = entries.some(({ role }) => role === "node20") ? nodeOf(20) : "";
  const python = entries.some(({ library }) => isNative(library)) ? pythonWith(NATIVE_PEERS) : "";
  const runtimes: Record<string, string> = {};
  for (const [name, executable] of Object.entries({
    Node: node,
    "older Node": node20,
    Python: python,
  })) {
    if (executable)
      runtimes[name] = String(execFileSync(executable, ["--version"])).replace(/[^\d.]/g, "");
  }
  await bundle(FOR_NODE, folder);
  let address = "";
  if (races.some(({ place }) => place === "chromium")) {
    await bundle(FOR_PAGE, join(folder, "page"));
    address = await servePage(join(folder, "page"));
    runtimes.Chromium = await chromiumVersion();
  }
  const commandOf = (entry: Entry): Command =>
    isNative(entry.library)
      ? pythonCommand(python, entry)
      : {
          executable: entry.role === "node20" ? node20 : node,
          arguments: [join(folder, "contestant.js")],
        };
  return {
    node,
    runtimes,
    async launch(place, entry) {
      if (place === "chromium") return startPage(entry.library, address);
      const command = place === "webgpu" ? await withDawn(commandOf(entry)) : commandOf(entry);
      return startProcess(entry.library, command, folder);
    },
  };
}
