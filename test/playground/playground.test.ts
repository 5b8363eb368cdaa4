import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { PRESETS } from "../../playground/src/explore/presets.ts";
import { testBrowser } from "../support/browser.ts";
import { removeWebgpu, serveSite } from "./site.ts";

const browser = await testBrowser();
const TIME = /\d\s(µs|ms|s)/;

describe.runIf(browser)("the playground, built for production", () => {
  let site: Awaited<ReturnType<typeof serveSite>>;
  let page: Awaited<ReturnType<typeof browser.newPage>>;
  const complaints: string[] = [];

  beforeAll(async () => {
    site = await serveSite();
  });

  afterEach(async () => {
    await page.close();
    expect(complaints.splice(0)).toEqual([]);
  });

  afterAll(async () => {
    await browser.close();
    await site.close();
  });

  async function open(file, prepare?) {
    page = await browser.newPage({ viewport: { width: 360, height: 740 } });
    page.setDefaultTimeout(90_000);
    page.on("pageerror", (error) => complaints.push(error.message));
    await prepare?.(page);
    await page.goto(site.url + file);
  }

  const text = (selector) => page.textContent(selector);
  const settled = () => page.waitForSelector("body[aria-busy=false]");
  const overflow = () => page.evaluate("document.documentElement.scrollWidth - innerWidth");
  const resultValue = async () => Number((await text("#result")).split("\n")[1]);

  async function type(source) {
    await page.fill("#source", source);
    await settled();
    return text("#error");
  }

  async function listing(name) {
    await page.click(`#tabs >> text=${name}`);
    return text("#code");
  }

  async function benchmarkFirstWorkload() {
    await page.waitForSelector("#start:enabled");
    await page.$$eval("input", (boxes) => {
      for (const box of boxes.slice(1)) box.checked = false;
    });
    await page.click("#start");
    await page.waitForSelector("text=Finished.");
    return (await page.locator("#workloads tr:first-child td").allTextContents()).slice(1);
  }

  test("shows a typed function's result, code, times and plot as transforms are stacked", async () => {
    await open("");
    await page.fill("#argument", "2");
    expect(await type("(x) => x.pow(4).add(np.tanh(x.mul(100)))")).toBe("");
    expect(await resultValue()).toBeCloseTo(48, 10);
    expect(await listing("IR")).toContain("tanh");
    expect(await listing("JavaScript")).toMatch(/for \(/);
    expect(await listing("WGSL")).toContain("@compute");
    expect((await text("#timings")).match(new RegExp(TIME, "g"))).toHaveLength(6);
    expect(await page.locator("#plot [aria-label=line] path").count()).toBe(4);
    expect(await overflow()).toBe(0);

    await page.click("#unwrap");
    await page.click("#transforms >> text=hessian");
    await settled();
    expect(await text("#stack")).toBe("jit(hessian(grad(grad(f))))(x)");
    expect(await resultValue()).toBeCloseTo(24, 10);
  });

  test("runs every example, and says what is missing without WebGPU", async () => {
    await open("", removeWebgpu);
    for (const name of Object.keys(PRESETS)) {
      await page.selectOption("#preset", name);
      await settled();
      expect(await text("#error"), name).toBe("");
      expect(await page.locator("#plot [aria-label=line] path").count(), name).toBe(4);
    }
    expect(await resultValue()).toBeCloseTo(Math.SQRT1_2, 7);
    expect(await text("#timings")).toContain("no WebGPU");
    expect(await listing("WGSL")).toContain("no WebGPU");
  });

  test("shows errors in place, as text, and leaves no old result beside them", async () => {
    await open("");
    await settled();
    expect(await type("(x) => x.add(")).toContain("SyntaxError");
    expect(await text("#result")).toBe("");
    expect(await type("const f = (x) =>\n  x * 2;")).toMatch(/^Line 2: .*mul/s);
    expect(await type("const g = 1;")).toContain("define one called f");
    expect(await type('() => { throw new Error("<b>bold</b>"); }')).toBe("Line 1: <b>bold</b>");
    expect(await page.locator("b").count()).toBe(0);
    await page.fill("#argument", "[1,");
    expect(await type("np.sin")).toMatch(/^In x: /);
  });

  test("stops a function that never ends, and carries on", async () => {
    await open("", (page) => page.clock.install());
    await settled();
    const started = page.waitForEvent("console", (message) => message.text() === "looping");
    await page.fill("#source", '() => { console.log("looping"); for (;;); }');
    await started;
    await page.clock.fastForward(10_000);
    await settled();
    expect(await text("#error")).toContain("Stopped after 10 seconds");
    expect(await type("(x) => x.mul(x)")).toBe("");
    expect(await resultValue()).toBe(2);
  });

  test("trains the network to the exact solution, without WebGPU", async () => {
    await open("train.html", removeWebgpu);
    await page.waitForSelector("option[value=webgpu]:disabled", { state: "attached" });
    await page.click("#start");
    await page.waitForSelector("text=Finished.");
    expect(await text("#step")).toBe("4000");
    expect(Number(await text("#distance"))).toBeLessThan(0.01);
    expect(await page.locator(".plot [aria-label=line] path").count()).toBe(3);
    expect(await overflow()).toBe(0);
  });

  test("trains on WebGPU, and stops when asked", async () => {
    await open("train.html");
    await page.selectOption("#backend", "webgpu");
    await page.click("#start");
    await page.waitForFunction("Number(document.getElementById('loss').textContent) < 0.02");
    await page.click("#stop");
    await page.waitForSelector("text=Stopped.");
    expect(await text("#error")).toBe("");
    expect(Number(await text("#step"))).toBeLessThan(4000);
  });

  test("runs the benchmark on the CPU and the GPU", async () => {
    await open("benchmark.html");
    const time = expect.stringMatching(TIME);
    expect(await benchmarkFirstWorkload()).toEqual([time, time]);
    expect(await text("#machine")).toMatch(/cores.*swiftshader/);
    expect(await overflow()).toBe(0);
  });

  test("runs the benchmark on the CPU alone without WebGPU", async () => {
    await open("benchmark.html", removeWebgpu);
    expect(await benchmarkFirstWorkload()).toEqual([expect.stringMatching(TIME), "–"]);
    expect(await text("#machine")).toContain("no WebGPU");
  });
});
