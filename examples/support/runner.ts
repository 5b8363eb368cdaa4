import { accessSync, constants, existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type ParseArgsConfig, parseArgs } from "node:util";
import { type Backend, cpu, setDefaultBackend } from "cotangent";
import { type Context, type Example, UsageError } from "./example.ts";
import { drawFigure } from "./figure.ts";

export interface Check {
  readonly claim: string;
  readonly holds: boolean;
}

type Values = Record<string, string | undefined>;

const ROOT = new URL("..", import.meta.url);

const SHARED_OPTIONS = {
  backend: "cpu (the default) or webgpu",
  threads: "how many threads the CPU backend uses",
  output: "the folder to write to (examples/output)",
};

export function exampleNames(): string[] {
  return readdirSync(ROOT).filter((name) => existsSync(entryOf(name)));
}

function entryOf(name: string): URL {
  return new URL(`${name}/index.ts`, ROOT);
}

/** Runs the example that the arguments name, and gives the claims that it checked. */
export async function runCommand(
  [name, ...args]: readonly string[],
  log: (line: string) => void = console.log,
): Promise<Check[]> {
  const names = exampleNames();
  if (name === undefined || name === "--help") {
    log("npm run example -- NAME [--help]\n");
    for (const each of names) log(`  ${each.padEnd(10)}${(await load(each)).summary}`);
    return [];
  }
  if (!names.includes(name)) {
    const fault = name.startsWith("-")
      ? "The example's name comes before its options"
      : `There is no example "${name}"`;
    throw new UsageError(`${fault}. Choose from ${names.join(", ")}.`);
  }
  const example = await load(name);
  const options = { ...example.options, ...SHARED_OPTIONS };
  const { help, brief, values } = parse(args, Object.keys(options));
  log(`${example.summary}\n`);
  const checks: Check[] = [];
  if (help) {
    const lines = Object.entries({ ...options, brief: "do only a few seconds' work" });
    for (const [option, meaning] of lines) log(`  --${option.padEnd(16)}${meaning}`);
    return checks;
  }
  setDefaultBackend(await backendOf(values));
  const started = performance.now();
  await example.run(contextOf(name, brief, values, log, checks));
  log(`Took ${((performance.now() - started) / 1000).toFixed(1)} s`);
  return checks;
}

function load(name: string): Promise<Example> {
  return import(entryOf(name).href);
}

function parse(args: string[], names: string[]) {
  const options: ParseArgsConfig["options"] = {
    ...Object.fromEntries(names.map((name) => [name, { type: "string" }])),
    brief: { type: "boolean" },
    help: { type: "boolean" },
  };
  try {
    const { help, brief, ...values } = parseArgs({ args, options }).values;
    return { help: help === true, brief: brief === true, values: values as Values };
  } catch (error) {
    const cause = (error as Error).message.replace(/\.$/, "");
    // Without the "--", npm keeps an option's name for itself and passes on only its value.
    throw new UsageError(`${cause}. Write npm run example -- NAME [options]; --help lists them.`);
  }
}

async function backendOf({ backend = "cpu", threads }: Values): Promise<Backend> {
  if (backend !== "cpu" && backend !== "webgpu") {
    throw new UsageError(`--backend must be cpu or webgpu, but is "${backend}".`);
  }
  if (threads === undefined) {
    return backend === "cpu" ? cpu() : (await import("cotangent/webgpu")).webgpu();
  }
  if (backend !== "cpu") throw new UsageError("--threads is only for --backend cpu.");
  if (/^[1-9]\d*$/.test(threads)) return cpu({ threads: Number(threads) });
  throw new UsageError(`--threads must be a whole number from 1, but is "${threads}".`);
}

/** Made before the example runs, so that a bad path wastes no training. */
function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new UsageError(`--output must be a folder to write to: ${(error as Error).message}.`);
  }
}

function contextOf(
  name: string,
  brief: boolean,
  options: Values,
  log: Context["log"],
  checks: Check[],
): Context {
  const folder = resolve(options.output ?? fileURLToPath(new URL("output", ROOT)));
  makeFolder(folder);
  const output = (file: string) => join(folder, file);
  return {
    brief,
    options,
    log,
    output,
    number(option, fallback) {
      const text = options[option];
      if (text === undefined) return fallback;
      if (text.trim() !== "" && Number.isFinite(Number(text)) && Number(text) >= 0)
        return Number(text);
      throw new UsageError(`--${option} must be a number, 0 or more, but is "${text}".`);
    },
    check(claim, holds) {
      checks.push({ claim, holds });
      log(`${holds ? "✓" : "✗ FAILED:"} ${claim}`);
    },
    plot(panels, { columns = panels.length, file = `${name}.png` } = {}) {
      writeFileSync(output(file), drawFigure(panels, columns));
      log(`Wrote ${output(file)}`);
    },
  };
}
