import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import type * as Page from "./page.ts";
import { type Browser, testSupport } from "./support.ts";
import type { Contestant, Library } from "./types.ts";

const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** Serves the scripts in `folder` to an empty, cross-origin-isolated page, and gives its address. */
export async function servePage(folder: string): Promise<string> {
  const server = createServer(({ url = "" }, response) => {
    const file = join(folder, basename(url));
    const script = file.endsWith(".js") && existsSync(file);
    response.writeHead(200, {
      ...ISOLATION,
      "Content-Type": `text/${script ? "javascript" : "html"}`,
    });
    response.end(script ? readFileSync(file) : "<!doctype html><title>Benchmark</title>");
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve).unref());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

async function openBrowser(): Promise<Browser> {
  const browser = await (await testSupport()).testBrowser();
  if (!browser) throw new Error("There is no Chromium. Set CHROMIUM to the path of one.");
  return browser;
}

export async function chromiumVersion(): Promise<string> {
  const browser = await openBrowser();
  await browser.close();
  return browser.version();
}

/** Runs page.ts in a browser of its own. */
export async function startPage(library: Library, address: string): Promise<Contestant> {
  const browser = await openBrowser();
  const page = await browser.newPage();
  await page.goto(address);
  function ask<Name extends keyof typeof Page>(
    name: Name,
    ...parameters: Parameters<(typeof Page)[Name]>
  ) {
    const call = `import("./page.js").then((page) => page.${name}(...${JSON.stringify(parameters)}))`;
    return page.evaluate(call) as ReturnType<(typeof Page)[Name]>;
  }
  return {
    prepare: (task, settings) => ask("prepare", library, task, settings),
    time: (calls) => ask("time", calls),
    results: () => ask("results"),
    usage: async () => ({}),
    // A browser is many processes, and an idle page's threads sleep.
    pause() {},
    resume() {},
    stop: () => browser.close(),
  };
}
