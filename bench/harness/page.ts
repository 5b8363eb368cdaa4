// A contestant in a browser. chromium.ts calls these exports.
import type { Settings, Task, Values } from "../workloads/task.ts";
import { load, Session } from "./session.ts";
import type { Library, Ready } from "./types.ts";

let session: Session;

export async function prepare(library: Library, task: Task, settings: Settings): Promise<Ready> {
  if (!crossOriginIsolated) throw new Error("the page is not cross-origin isolated");
  session = new Session(await (await load(library))(task, settings));
  return {};
}

export const time = (calls: number): Promise<number> => session.time(calls);

/** Copies, since the whole of a view's buffer would be sent. */
export const results = async (): Promise<Values[]> =>
  (await session.results()).map((values) => values.slice());
