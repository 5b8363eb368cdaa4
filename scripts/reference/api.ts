import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Declaration, type Module, readModule } from "./declarations.ts";

/** An entry point, or a namespace inside one. */
export interface Scope {
  /** What a user imports from, such as "cotangent/io". */
  readonly entry: string;
  /** The namespaces that lead here, such as ["np", "linalg"]. */
  readonly path: readonly string[];
  readonly exports: readonly (readonly [name: string, Declaration])[];
}

/** Alphabetical, and the same in every locale. */
export function byName(a: string, b: string): number {
  const [left, right] = [a, b].map((name) => `${name.toLowerCase()} ${name}`);
  return Number(left > right) - Number(left < right);
}

export function isType({ kind }: Declaration): boolean {
  return kind === "type" || kind === "interface";
}

function scopesIn(entry: string, path: string[], found: Map<string, Declaration>): Scope[] {
  const exports = [...found].sort(([a], [b]) => byName(a, b));
  const inner = exports
    .filter(([, { kind }]) => kind === "namespace")
    .flatMap(([name, namespace]) => scopesIn(entry, [...path, name], namespace.exports()));
  return [{ entry, path, exports }, ...inner];
}

/** Everything that the built package at `root` exports. */
export function readApi(root: string): Scope[] {
  const manifest: { name: string; exports: Record<string, string | { types: string }> } =
    JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const known = new Map<string, Module>();
  return Object.entries(manifest.exports).flatMap(([subpath, target]) => {
    if (typeof target === "string") return [];
    const module = readModule(join(root, target.types), known);
    return scopesIn(subpath.replace(".", manifest.name), [], module.exports());
  });
}

/** One line for each name. Whether a value is a function or a constant is no part of the promise. */
export function listing(api: readonly Scope[]): string {
  const lines = api.flatMap(({ entry, path, exports }) =>
    exports.flatMap(([name, declaration]) => {
      const full = [...path, name].join(".");
      const members = [...new Set(declaration.members.map((member) => member.name))].sort(byName);
      return [
        `${entry} ${isType(declaration) ? "type" : "value"} ${full}`,
        ...members.map((member) => `${entry} member ${full}#${member}`),
      ];
    }),
  );
  return `${lines.join("\n")}\n`;
}

/** The values whose doc comment fails this test. */
export function valuesWithout(api: readonly Scope[], has: (comment: string) => boolean): string[] {
  return api.flatMap(({ path, exports }) =>
    exports
      .filter(([, each]) => !isType(each) && each.kind !== "namespace" && !has(each.comment))
      .map(([name]) => [...path, name].join(".")),
  );
}
