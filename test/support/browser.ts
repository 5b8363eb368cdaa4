import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync } from "node:zlib";

const backendFolder = fileURLToPath(new URL("../../packages/backend-webgpu/", import.meta.url));

/** The heavy development dependencies belong to the backend's package, not to the root. */
export const installed = (name: string) => join(backendFolder, "node_modules", name);
export const requireInstalled = createRequire(join(backendFolder, "package.json"));

/** The Chromium and SwiftShader that npm supplies are built for this platform alone. */
export const hasPackagedChromium = process.platform === "linux" && process.arch === "x64";

/** Fails in CI. Elsewhere it says, where it cannot be missed, that tests are not being run. */
export function reportMissing(what: string, remedy: string): undefined {
  const message = `No ${what} was found, so the tests that need one cannot run. ${remedy}`;
  if (process.env.CI) throw new Error(message);
  process.stderr.write(`\n${"!".repeat(100)}\n${message}\n${"!".repeat(100)}\n\n`);
  return undefined;
}

/** Unpacks once per version. Test files race to do it, so a folder appears only when complete. */
function unpack(name: string, fill: (folder: string) => void): string {
  const { version } = JSON.parse(
    readFileSync(installed("@sparticuz/chromium/package.json"), "utf8"),
  );
  const folder = installed(`.cache/${name}-${version}`);
  if (existsSync(folder)) return folder;
  mkdirSync(dirname(folder), { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  fill(draft);
  try {
    renameSync(draft, folder);
  } catch (error) {
    rmSync(draft, { recursive: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

function inflate(archive: string): Buffer {
  return brotliDecompressSync(readFileSync(installed(`@sparticuz/chromium/bin/${archive}.br`)));
}

function untar(archive: string, folder: string): void {
  execFileSync("tar", ["-xf", "-", "-C", folder], { input: inflate(archive) });
}

/** A folder with the SwiftShader driver, its manifest and a Vulkan loader. */
export function swiftShaderFolder(): string {
  return unpack("swiftshader", (folder) => untar("swiftshader.tar", folder));
}

function chromiumFolder(): string {
  return unpack("chromium", (folder) => {
    writeFileSync(join(folder, "chromium"), inflate("chromium"), { mode: 0o755 });
    untar("swiftshader.tar", folder);
    // The system libraries that Chromium needs, in lib/, for machines that lack them.
    untar("al2023.tar", folder);
  });
}

const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--no-first-run",
  "--disable-quic",
  "--enable-unsafe-webgpu",
  "--use-webgpu-adapter=swiftshader",
];

/** A playwright-core `Browser`: headless Chromium, with WebGPU on SwiftShader. */
export async function testBrowser() {
  const folder = !process.env.CHROMIUM && hasPackagedChromium ? chromiumFolder() : undefined;
  const executablePath = folder ? join(folder, "chromium") : process.env.CHROMIUM;
  if (!executablePath) return reportMissing("Chromium", "Set CHROMIUM to the path of one.");
  return requireInstalled("playwright-core").chromium.launch({
    executablePath,
    args: FLAGS,
    // Playwright passes --no-sandbox unless told otherwise, and only root needs that.
    chromiumSandbox: process.getuid?.() !== 0,
    env: folder ? { ...process.env, LD_LIBRARY_PATH: join(folder, "lib") } : process.env,
  });
}
