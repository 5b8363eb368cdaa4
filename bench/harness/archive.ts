import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { makeInputs } from "../workloads/inputs.ts";
import type { Task } from "../workloads/task.ts";
import type { Archive } from "./race.ts";

export function archiveIn(folder: string): Archive {
  mkdirSync(folder, { recursive: true });
  const fileOf = (task: Task) => {
    const hash = createHash("sha256").update(JSON.stringify(task));
    for (const values of makeInputs(task)) hash.update(values);
    return join(folder, hash.digest("hex"));
  };
  return {
    recall(task) {
      const file = fileOf(task);
      return existsSync(file) ? deserialize(readFileSync(file)) : undefined;
    },
    keep(task, answer) {
      const file = fileOf(task);
      writeFileSync(`${file}.${process.pid}`, serialize(answer));
      renameSync(`${file}.${process.pid}`, file);
    },
  };
}
