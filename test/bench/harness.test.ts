import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { startProcess } from "../../bench/harness/processes.ts";
import { runRace } from "../../bench/harness/race.ts";
import { JS, NATIVE, OURS, verdictOn } from "../../bench/harness/targets.ts";
import * as byHand from "../../bench/libraries/by-hand.ts";
import * as cotangent from "../../bench/libraries/cotangent/index.ts";
import { parseOptions } from "../../bench/options.ts";
import { fillIn, publish } from "../../bench/report/publish.ts";
import * as tasks from "../../bench/workloads/tasks.ts";

const pace = { warmUp: 4, sample: 1, turn: 2, budget: 1000 };
const RIGHT = [1, 2, 3];

/** Races contestants that follow a script, on a clock of their own. */
async function race(scripts, { earlier = new Map(), archive = undefined } = {}) {
  const log = [];
  const launch = async ({ library }) => {
    const { ms = 2, values = RIGHT, Storage = Float32Array, fault } = scripts[library];
    log.push(`start ${library}`);
    return {
      prepare: async () => ({ idleBytes: 100 }),
      async time(calls) {
        log.push(library);
        await fault?.();
        return ms * calls;
      },
      results: async () => [Storage.from(values)],
      usage: async () => ({ peakBytes: 150 }),
      pause() {},
      resume() {},
      stop: async () => log.push(`stop ${library}`),
    };
  };
  const entries = Object.keys(scripts).map((library) => ({ library }));
  const task = tasks.eagerOp(3);
  const outcomes = await runRace(
    { id: "large", after: "small", place: "node", task, entries, targets: [], limitSeconds: 0.05 },
    { launch, pace, earlier, archive },
  );
  return { outcomes, log, ...Object.fromEntries(outcomes.map((o) => [o.library, o])) };
}

const throwing = (message) => ({ fault: () => Promise.reject(new Error(message)) });
const verdict = (against, ratio, outcomes) =>
  verdictOn({ measure: "warmMs", ours: OURS, against, ratio }, outcomes);

function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "bench-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

describe("a race", () => {
  test("takes turns, and sets us against the fastest peer", async () => {
    const { outcomes, log, cotangent } = await race({
      cotangent: { ms: 2 },
      jax: { ms: 6 },
      pytorch: { ms: 3 },
    });
    expect(cotangent).toMatchObject({ warmMs: 2, samples: 5, addedBytes: 50, agreesWith: "jax" });
    expect(log.join()).toContain("cotangent,jax,pytorch,".repeat(5));
    expect(verdict(NATIVE, 1.5, outcomes)).toMatchObject({ ratio: 1.5, result: "met" });
    expect(verdict(NATIVE, 2, outcomes).result).toBe("missed");
    expect(verdict(JS, 2, outcomes).result).toBe("not run");
  });

  test.each([
    [{ values: [1, 2, 3.01] }, /at 2/],
    [{ values: [1, Number.NaN, 3] }, /NaN/],
    [{ values: [1, 2] }, /sizes/],
    [{ Storage: Float64Array }, /not float32/],
  ])("does not time us if our results are %o", async (script, reason) => {
    const { outcomes, log, cotangent } = await race({ cotangent: script, jax: { ms: 100 } });
    expect(cotangent).toMatchObject({ status: "disagrees", reason: expect.stringMatching(reason) });
    expect(log.filter((event) => event === "cotangent")).toHaveLength(1);
    expect(verdict(NATIVE, 1, outcomes).result).toBe("missed");
  });

  test("blames the peer that is outvoted", async () => {
    const { outcomes } = await race({ cotangent: {}, jax: { values: [0, 0, 0] }, pytorch: {} });
    expect(outcomes.map(({ status }) => status)).toEqual(["timed", "disagrees", "timed"]);
  });

  test("reports failing peers, gives no ratio, and stops everyone", async () => {
    const { outcomes, log, ...by } = await race({
      cotangent: {},
      "jax-js": throwing("RangeError: Allocation exceeds the 4 GiB memory32 limit"),
      tfjs: throwing("no kernel in /some/folder/file.js\n  at stack"),
      jax: { fault: () => new Promise(() => {}) },
    });
    expect(by["jax-js"].status).toBe("out of memory");
    expect(by.tfjs).toMatchObject({ status: "failed", reason: "no kernel in …" });
    expect(by.jax).toMatchObject({ status: "too slow", reason: "over 0.05 s" });
    expect(by.cotangent).toMatchObject({ status: "timed", agreesWith: undefined });
    expect(verdict(JS, 1, outcomes).result).toBe("no peer finished");
    expect(verdict(JS, 1, outcomes).ratio).toBeUndefined();
    expect(log.filter((event) => event.startsWith("stop"))).toHaveLength(4);
  });

  test("skips a peer that was too slow at a smaller size, but never us", async () => {
    const slow = (library) => ({ library, status: "too slow", reason: "over 1 s" });
    const earlier = new Map([["small", [slow("cotangent"), slow("jax")]]]);
    const { log, cotangent, jax } = await race({ cotangent: {}, jax: {} }, { earlier });
    expect(jax).toMatchObject({ status: "skipped", reason: "over 1 s on small" });
    expect(cotangent.status).toBe("timed");
    expect(log).not.toContain("start jax");
  });

  test("checks us alone against a peer's answer from an earlier run", async () => {
    let kept = undefined as unknown;
    const archive = { recall: () => kept, keep: (_, answer) => (kept = answer) };
    await race({ jax: {} }, { archive });
    expect((await race({ cotangent: {} }, { archive })).cotangent.agreesWith).toBe("jax");
    const wrong = await race({ cotangent: { values: [3, 2, 1] } }, { archive });
    expect(wrong.cotangent.status).toBe("disagrees");
  });
});

test("a process that dies is reported with its last complaint", async () => {
  const script = "console.log('noise'); console.error('FATAL ERROR: no room'); process.exit(3)";
  const command = { executable: process.execPath, arguments: ["--eval", script] };
  const contestant = startProcess("jax-js", command, temporaryFolder());
  await expect(contestant.time(1)).rejects.toThrow("ended with exit code 3. FATAL ERROR: no room");
  await contestant.stop();
});

test("the loop derived by hand trains as Cotangent's scan does", async () => {
  const runners = await Promise.all([byHand, cotangent].map((l) => l.prepare(tasks.odeScan(20))));
  const [expected, actual] = runners.map(({ run }) => run().flatMap((values) => [...values]));
  expect(actual).toEqual(expected.map((value) => expect.closeTo(value, 8)));
});

test("options select races and contestants, and refuse what they do not know", () => {
  const { races, publishable } = parseOptions(["mixed-partial/2", "--only", "cotangent,pytorch"]);
  expect(races.map(({ id, entries }) => [id, ...entries.map((e) => e.library)])).toEqual([
    ["mixed-partial/2", "cotangent", "pytorch"],
  ]);
  expect(publishable).toBe(false);
  expect(() => parseOptions(["mixed"])).toThrow('no workload "mixed"');
  expect(() => parseOptions(["--only", "torch"])).toThrow('no contestant "torch"');
  expect(() => parseOptions(["--threads", "1.5"])).toThrow("whole number");
});

test("a partial run replaces its own rows on the page, and shows a loss", async () => {
  const folder = temporaryFolder();
  const record = async (id, date, ms) => {
    const { outcomes } = await race({ cotangent: { ms }, "jax-js": { ms: 8 } });
    const setting = { date, hardware: "a machine", versions: {} };
    publish(folder, { setting, outcomes: new Map([[id, outcomes]]) });
  };
  await record("eager-op", "first day", 1);
  await record("per-example-grad", "second day", 2);
  await record("eager-op", "third day", 16);
  const page = readFileSync(join(folder, "performance.md"), "utf8");
  expect(page).toContain("| `per-example-grad` | 2 ms | 8 ms (jax-js) | 4× | 3× JS | met |");
  expect(page).toContain("| `eager-op` | 16 ms | 8 ms (jax-js) | 0.5× | 2× JS | **missed** |");
  expect(page.match(/\w+ day/g)).toEqual(["third day", "second day"]);
  expect(readFileSync(join(folder, "performance.svg"), "utf8")).toContain("0.5× jax-js, missed");
  expect(() => fillIn("no markers", { warm: "" })).toThrow("lacks <!-- warm -->");
});
