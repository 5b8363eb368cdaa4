/** The part of Playwright's browser that is used here. */
export interface Browser {
  version(): string;
  newPage(): Promise<{
    goto(url: string): Promise<unknown>;
    evaluate(code: string): Promise<unknown>;
  }>;
  close(): Promise<void>;
}

interface Support {
  readonly hasPackagedChromium: boolean;
  installed(path: string): string;
  swiftShaderFolder(): string;
  testBrowser(): Promise<Browser | undefined>;
}

/** The tests' Chromium and Dawn. The path is computed, since tests are not held to strict types. */
export function testSupport(): Promise<Support> {
  return import(new URL("../../test/support/browser.ts", import.meta.url).href);
}
