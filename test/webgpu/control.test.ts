import { buffer, scalar } from "@cotangent/compiler";
import { range } from "@cotangent/core";
import { describe, expect, test } from "vitest";
import { at, host, int, load, map, planRunner, read } from "./plans.ts";

const gpu = await planRunner();
const cell = (dtype = "int32") => buffer(dtype, 1);
const set = (target, value) => map([], [target, value]);

function increase(target, amount = 1) {
  const next = cell();
  return [set(next, scalar.add(load(target), amount)), set(target, load(next))];
}

/** Runs `body` and counts up in `counter` until that reaches the number in `limit`. */
function countTo(counter, limit, body, maxCount?: number) {
  const condition = cell("bool");
  const update = set(condition, scalar.lt(load(counter), load(limit)));
  const loop = {
    kind: "while",
    condition,
    maxCount,
    body: [...body, ...increase(counter), update],
  };
  return [set(counter, int(0)), update, loop];
}

function submitsIn(work) {
  const { submits, downloadedBytes } = gpu.counts;
  const results = work();
  const cost = [gpu.counts.submits - submits, gpu.counts.downloadedBytes - downloadedBytes];
  return { results, cost };
}

describe.runIf(gpu)("control flow", () => {
  const [limit, counter, total] = [cell(), cell(), cell()];

  test("a repeat finds its own slices, in one submission", async () => {
    const [xs, ys, kept] = [buffer("int32", 5), buffer("int32", 5), buffer("int32", 5)];
    const slice = (target) => ({ ...at(target), shift: { counter, stride: 1 } });
    const stores = [{ access: slice(kept), value: scalar.mul(scalar.load(slice(xs)), 3) }];
    const body = [...increase(total), { kind: "map", domain: [], stores }, ...increase(counter)];
    const steps = [
      set(counter, int(0)),
      set(total, int(0)),
      { kind: "repeat", count: 5, body },
      map([5], [ys, load(kept, [1])]),
    ];
    const { results, cost } = submitsIn(() => gpu.start([[xs, range(5)]], [ys, total], steps));
    expect(cost).toEqual([1, 0]);
    expect(await Promise.all(results.map(read))).toEqual([[0, 3, 6, 9, 12], [5]]);
  });

  test.each([0, 3, 10])("a bounded loop of %i passes reads nothing back", async (passes) => {
    const steps = countTo(counter, limit, [], 10);
    const { results, cost } = submitsIn(() => gpu.start([[limit, [passes]]], [counter], steps));
    expect(cost).toEqual([1, 0]);
    expect(await read(results[0])).toEqual([passes]);
  });

  test.each([
    [0, 0, 1],
    [1, 0, 10],
    [1, 1, 100],
    [2, 1, 0],
  ])("branch %i, then %i, adds %i", async (outer, inner, expected) => {
    const [first, second] = [cell(), cell()];
    const nested = [increase(total, 10), increase(total, 100)];
    const branches = [
      increase(total),
      [{ kind: "branch", selector: second, branches: nested }],
      [],
    ];
    const steps = [set(total, int(0)), { kind: "branch", selector: first, branches }];
    const inputs = [
      [first, [outer]],
      [second, [inner]],
    ];
    const { results, cost } = submitsIn(() => gpu.start(inputs, [total], steps));
    expect(cost).toEqual([1, 0]);
    expect(await read(results[0])).toEqual([expected]);
  });

  test("an unbounded loop returns at once, and later work waits for it", async () => {
    const loop = gpu.compile([limit], [counter], countTo(counter, limit, []));
    const input = gpu.backend.put(host("int32", [300]));
    const [first] = loop.run([input]);
    const [second] = loop.run([first]);
    const [none] = loop.run([host("int32", [0])]);
    input.dispose();
    first.dispose();
    expect(await Promise.all([second, none].map(read))).toEqual([[300], [0]]);
  });

  test("unbounded loops nest", async () => {
    const inner = countTo(cell(), counter, increase(total));
    const steps = [set(total, int(0)), ...countTo(counter, limit, inner)];
    expect(await gpu.run([[limit, [7]]], [total], steps)).toEqual([[21]]);
  });

  test("an endless loop in a branch that is not taken never starts", async () => {
    const condition = cell("bool");
    const endless = { kind: "while", condition, body: increase(total) };
    const steps = [
      set(total, int(4)),
      set(condition, scalar.constant(1, "bool")),
      { kind: "branch", selector: limit, branches: [[], [endless]] },
    ];
    expect(await gpu.run([[limit, [0]]], [total], steps)).toEqual([[4]]);
  });

  test("a huge bound costs only the passes that run", async () => {
    const before = gpu.counts.dispatches;
    const steps = countTo(counter, limit, [], 1e9);
    expect(await gpu.run([[limit, [3]]], [counter], steps)).toEqual([[3]]);
    expect(gpu.counts.dispatches - before).toBeLessThan(100);
  });

  test("the first failed assertion rejects its results and all that is made from them", async () => {
    const below = (bound, code) => {
      const condition = cell("bool");
      const assertion = { kind: "assertion", condition, code, message: `not below ${bound}` };
      return [set(condition, scalar.lt(load(limit), bound)), assertion];
    };
    const copy = set(total, load(limit));
    const steps = [...below(9, "limit-exceeded"), ...below(5, "invalid-index"), copy];
    const checked = gpu.compile([limit], [total], steps);
    const [[high], [middle], [low]] = [9, 5, 4].map((x) => checked.run([host("int32", [x])]));
    const [derived] = gpu.compile([limit], [total], [copy]).run([high]);
    await expect(read(high)).rejects.toMatchObject({ code: "limit-exceeded" });
    await expect(read(middle)).rejects.toMatchObject({ code: "invalid-index" });
    await expect(read(derived)).rejects.toThrow("not below 9");
    expect(await read(low)).toEqual([4]);
  });
});
