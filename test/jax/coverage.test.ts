import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CASES } from "./cases/index.ts";
import { MODULES, PUBLIC_NAMES } from "./exports.ts";
import { readRecording } from "./recording.ts";

/** What JAX has no counterpart of, or has one that computes nothing to compare. */
const OURS_ALONE = [
  ..."elementwiseGrad hvp jacobianDiagonal laplacian partials sparseHessian sparseJacobian".split(
    " ",
  ),
  ..."CotangentError Tensor cpu debugNans deviceGet devicePut makeProgram setDefaultBackend tree.register".split(
    " ",
  ),
  ..."constructor dispose dtype item ndim shape size toArray toJSON toString toTypedArray"
    .split(" ")
    .map((name) => `Tensor.${name}`),
];

const { version, functions, answers } = readRecording();

test("every public function has a case, unless it is ours alone", () => {
  const judged = new Set(CASES.flatMap(({ names }) => [...names]));
  expect(PUBLIC_NAMES.filter((name) => !judged.has(name) && !OURS_ALONE.includes(name))).toEqual(
    [],
  );
});

test("the recording holds no answer to a case that has gone", () => {
  const keys = new Set(CASES.map(({ key }) => key));
  expect(Object.keys(answers).filter((key) => !keys.has(key))).toEqual([]);
});

describe("the compatibility page", () => {
  const page = readFileSync(new URL("../../docs/compatibility.md", import.meta.url), "utf8");
  const plain = (name: string) => name.replaceAll("_", "").toLowerCase();
  const among = (names: readonly string[]) => (name: string) =>
    names.map(plain).includes(plain(name));

  /** The names in the paragraph with this label, under the module's heading. */
  function listed(module: string, label: string): string[] {
    const section = page.split(/^#+ /m).find((text) => text.startsWith(`\`${module}\``)) ?? "";
    const paragraph = section.split("\n\n").find((text) => text.startsWith(`**${label}:**`)) ?? "";
    return Array.from(paragraph.matchAll(/`(\w+)`/g), ([, name]) => name).sort();
  }

  test("names the version that was recorded", () => {
    expect(page).toContain(`JAX ${version}`);
  });

  test.each(Object.entries(MODULES))("lists what %s has and lacks", (module, ours) => {
    const theirs = functions[module];
    const offered = among(module === "lax" ? [...ours, ...MODULES.np] : ours);
    expect({
      shared: listed(module, "Shared"),
      added: listed(module, "Added"),
      missing: listed(module, "Missing"),
    }).toEqual({
      shared: ours.filter(among(theirs)).sort(),
      added: ours.filter((name) => !among(theirs)(name)).sort(),
      missing: theirs.filter((name) => !offered(name)).sort(),
    });
  });
});
