// A JavaScript contestant's process: it answers the requests of processes.ts, one JSON line each.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import type { Settings, Task } from "../workloads/task.ts";
import { provideWebgpu } from "./dawn.ts";
import { ANSWER, type Extent } from "./protocol.ts";
import { load, Session } from "./session.ts";
import { meterTraffic } from "./traffic.ts";
import type { Library, Ready, Traffic, Usage } from "./types.ts";

type Request =
  | { method: "prepare"; library: Library; task: Task; settings: Settings }
  | { method: "time"; calls: number }
  | { method: "results"; file: string }
  | { method: "usage" };

function peakBytes(): number {
  // On Linux, maxRSS starts from the parent's peak.
  const status = "/proc/self/status";
  const own = existsSync(status) && /VmHWM:\s*(\d+)/.exec(readFileSync(status, "utf8"))?.[1];
  return 1024 * (own ? Number(own) : process.resourceUsage().maxRSS);
}

let session: Session;
let takeTraffic: ((calls: number) => Traffic) | undefined;
let traffic: Traffic | undefined;

async function serve(request: Request): Promise<Ready | number | Extent[] | Usage> {
  switch (request.method) {
    case "prepare": {
      const adapter = request.settings.device && (await provideWebgpu(process.argv[2]));
      if (adapter) takeTraffic = meterTraffic();
      const prepare = await load(request.library);
      const idleBytes = peakBytes();
      session = new Session(await prepare(request.task, request.settings));
      return { idleBytes, adapter };
    }
    case "time": {
      const milliseconds = await session.time(request.calls);
      traffic = takeTraffic?.(request.calls);
      return milliseconds;
    }
    case "results":
      writeFileSync(request.file, "");
      return (await session.results()).map((values): Extent => {
        writeFileSync(request.file, values, { flag: "a" });
        return {
          length: values.length,
          dtype: values.BYTES_PER_ELEMENT === 4 ? "float32" : "float64",
        };
      });
    case "usage":
      return { peakBytes: peakBytes(), traffic };
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  const answer = await serve(JSON.parse(line)).then(
    (value) => ({ value }),
    (error) => ({ error: String(error) }),
  );
  console.log(`\n${ANSWER}${JSON.stringify(answer)}`);
}
