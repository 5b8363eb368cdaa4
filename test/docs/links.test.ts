import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../support/process.ts";

const manual = readdirSync(join(root, "docs"), { recursive: true }).filter((file) =>
  file.endsWith(".md"),
);
const pages = ["README.md", "CONTRIBUTING.md", ...manual.map((file) => join("docs", file))];

function linksOf(page: string): string[] {
  const prose = readFileSync(join(root, page), "utf8").replace(/```[\s\S]*?```|`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\((?!https?:|#)([^)#\s]+)/g)].map(([, target]) =>
    join(dirname(page), target),
  );
}

test.each(pages)("every link in %s leads to a file", (page) => {
  expect(linksOf(page).filter((target) => !existsSync(join(root, target)))).toEqual([]);
});

test("some page links to each of the others", () => {
  const linked = new Set(["README.md", ...pages.flatMap(linksOf)]);
  expect(pages.filter((page) => !linked.has(page))).toEqual([]);
});
