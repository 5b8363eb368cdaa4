// The pieces from which races.ts puts a race together.
import { LIBRARIES, ROLES } from "./harness/names.ts";
import { COMPILING, OURS } from "./harness/targets.ts";
import type { Entry, Library, Race, Role, Side, Target } from "./harness/types.ts";
import type { Task } from "./workloads/task.ts";

/** Ten times the work may take eleven times the time or memory, to allow for noise. */
const TENFOLD = 1 / 11;

export type Part = Partial<Pick<Race, "entries" | "targets" | "limitSeconds" | "after" | "place">>;

export function race(id: string, task: Task, ...parts: Part[]): Race {
  const entries = parts.flatMap((part) => part.entries ?? []);
  const targets = parts.flatMap((part) => part.targets ?? []);
  return Object.assign({ id, task, place: "node", limitSeconds: 10 }, ...parts, {
    entries,
    targets,
  });
}

export const only = (library: Library): Side => ({
  name: LIBRARIES[library],
  libraries: [library],
});
export const oursAs = (form?: string, role?: Role): Side => {
  return { ...OURS, name: role ? ROLES[role] : (form ?? OURS.name), form, role };
};

export const enter = (library: Library, ...forms: string[]): Part => ({
  entries: forms.length > 0 ? forms.map((form) => ({ library, form })) : [{ library }],
});
export const cannot = (library: Library, unsupported: string): Part => ({
  entries: [{ library, unsupported }],
});
export const aim = (ratio: number, against: Side, ours: Side = OURS): Part => ({
  targets: [{ measure: "warmMs", ours, against, ratio }],
});

/** Cotangent on both Nodes, with the target for the first call that every row has. */
export function cotangent(form?: string, onNode20: Partial<Entry> = {}): Part {
  return {
    entries: [
      { library: "cotangent", form },
      { library: "cotangent", form, role: "node20", ...onNode20 },
    ],
    targets: [{ measure: "firstMs", ours: oursAs(form), against: COMPILING, ratio: 1 }],
  };
}

export function threads(ratio: number, form?: string): Part {
  return {
    entries: [
      { library: "cotangent", form, role: "one-thread", threads: 1 },
      { library: "cotangent", form, role: "two-threads", threads: 2 },
    ],
    ...aim(ratio, oursAs(form, "one-thread"), oursAs(form, "two-threads")),
  };
}

/** Cotangent on ten times the batch or length. The witness runs once, to check the results. */
export function tenfold(task: Task, witness: Library | undefined, own: Partial<Entry> = {}): Part {
  const entries: Entry[] = [{ library: "cotangent", role: "tenfold", task, ...own }];
  if (witness) entries.push({ library: witness, role: "tenfold", task, once: true });
  const sides = { ours: oursAs(own.form, "tenfold"), against: oursAs(own.form), ratio: TENFOLD };
  const targets: Target[] = [
    { measure: "warmMs", ...sides },
    { measure: "addedBytes", ...sides },
  ];
  return { entries, targets };
}

/** The JS peers may take `seconds` for a call. TensorFlow.js's plain backend gets less by default. */
export function js({ dtype }: Task, seconds = 10, plainSeconds = 2): Part {
  const tfjs: Entry[] =
    dtype === "float32"
      ? [
          { library: "tfjs", form: "Wasm", limitSeconds: seconds },
          { library: "tfjs", form: "plain", limitSeconds: plainSeconds },
        ]
      : [{ library: "tfjs", unsupported: "no float64" }];
  return { entries: [{ library: "jax-js", limitSeconds: seconds }, ...tfjs] };
}

/** A race in which each library has one way to write the task. */
export function open(id: string, task: Task, ...parts: Part[]): Race {
  return race(id, task, cotangent(), enter("jax"), enter("pytorch"), js(task), ...parts);
}

/** JAX cannot change its thread count once started, so on small work it is entered twice. */
export const jaxOnOneThread = (form?: string): Part => ({
  entries: [{ library: "jax", form, threads: 1 }],
});
