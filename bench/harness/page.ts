// A contestant in a browser. chromium.ts calls these exports.
import type { Settings, Task, Values } from "../workloads/task.ts";
import { load, Session } from "./session.ts";
import { meterTraffic } from "./traffic.ts";
import type { Library, Ready, Traffic, Usage } from "./types.ts";

let session: Session;
let takeTraffic: ((calls: number) => Traffic) | undefined;
let traffic: Traffic | undefined;

export async function prepare(library: Library, task: Task, settings: Settings): Promise<Ready> {
  if (!crossOriginIsolated) throw new Error("the page is not cross-origin isolated");
  takeTraffic = settings.device && meterTraffic();
  session = new Session(await (await load(library))(task, settings));
  return {};
}

export async function time(calls: number): Promise<number> {
  const milliseconds = await session.time(calls);
  traffic = takeTraffic?.(calls);
  return milliseconds;
}

/** Copies, since the whole of a view's buffer would be sent. */
export const results = async (): Promise<Values[]> =>
  (await session.results()).map((values) => values.slice());

export const usage = async (): Promise<Usage> => ({ traffic });
