import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { makeInputs } from "../workloads/inputs.ts";
import type { Values } from "../workloads/task.ts";
import { isNative } from "./names.ts";
import { ANSWER, type Extent } from "./protocol.ts";
import type { Contestant, Library } from "./types.ts";

export interface Command {
  readonly executable: string;
  readonly arguments: readonly string[];
  readonly environment?: NodeJS.ProcessEnv;
}

function readResults(file: string, extents: Extent[]): Values[] {
  const { buffer, byteOffset } = readFileSync(file);
  let offset = byteOffset;
  return extents.map(({ length, dtype }) => {
    const Storage = dtype === "float32" ? Float32Array : Float64Array;
    const start = offset;
    offset += length * Storage.BYTES_PER_ELEMENT;
    return new Storage(buffer.slice(start, offset));
  });
}

function converse(command: Command) {
  const child = spawn(command.executable, command.arguments, { env: command.environment });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  let complaints = "";
  child.stderr.on("data", (text) => (complaints = `${complaints}${text}`.slice(-4000)));
  child.on("error", (error) => (complaints += error.message));
  // A write to a dead process is reported by the answer that never comes.
  child.stdin.on("error", () => {});
  const ended = new Promise<string>((resolve) =>
    child.on("close", (code, signal) => resolve(signal ?? `exit code ${code}`)),
  );
  async function ask<T>(method: string, parameters: object = {}): Promise<T> {
    child.stdin.write(`${JSON.stringify({ method, ...parameters })}\n`);
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (!line.value.startsWith(ANSWER)) continue;
      const { value, error } = JSON.parse(line.value.slice(ANSWER.length));
      if (error !== undefined) throw new Error(error);
      return value;
    }
    const how = await ended;
    const cause = complaints.split("\n").findLast((line) => /error/i.test(line)) ?? "";
    throw new Error(`ended with ${how}. ${cause}`.trim());
  }
  return { child, ask, ended };
}

/** Runs contestant.ts or its Python twin. Inputs and results pass through a file in `folder`. */
export function startProcess(library: Library, command: Command, folder: string): Contestant {
  const { child, ask, ended } = converse(command);
  const file = join(folder, randomUUID());
  const kill = () => child.kill("SIGKILL");
  // A paused process would outlive us: it cannot notice that its input has closed.
  process.on("exit", kill);
  const signal = (name: NodeJS.Signals) => process.platform !== "win32" && child.kill(name);
  return {
    prepare(task, settings) {
      if (isNative(library)) {
        for (const values of makeInputs(task)) writeFileSync(file, values, { flag: "a" });
      }
      return ask("prepare", { library, task, settings, file });
    },
    time: (calls) => ask("time", { calls }),
    results: async () => readResults(file, await ask("results", { file })),
    usage: () => ask("usage"),
    setThreads: library === "pytorch" ? (count) => ask("threads", { count }) : undefined,
    pause: () => signal("SIGSTOP"),
    resume: () => signal("SIGCONT"),
    async stop() {
      kill();
      await ended;
      process.off("exit", kill);
      rmSync(file, { force: true });
    },
  };
}
