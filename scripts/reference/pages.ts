import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { byName, isType, type Scope } from "./api.ts";
import type { Declaration } from "./declarations.ts";

const NOTICE = "<!-- Written by `npm run reference` from the doc comments. Edit those instead. -->";

const titleOf = ({ entry, path }: Scope) => path.join(".") || entry;
const fileOf = (scope: Scope) => `${titleOf(scope).replace(/[/.]/g, "-")}.md`;
const page = (...blocks: string[]) => `${[NOTICE, ...blocks].filter(Boolean).join("\n\n")}\n`;
const prose = (comment: string) => comment.replace(/^@example *\n/gm, "");

/** The code may hold a doc comment that has a fence of its own. */
function fenced(code: string): string {
  const fence = code.includes("```") ? "````" : "```";
  return `${fence}ts\n${code}\n${fence}`;
}

function describe(name: string, declaration: Declaration): string[] {
  const { kind, comment, members } = declaration;
  if (kind === "class") {
    const parts = members.flatMap((member) => [
      `#### \`${name}.${member.name}\``.replace(".[", "["),
      fenced(member.code),
      prose(member.comment),
    ]);
    const head = declaration.code.slice(0, declaration.code.indexOf(" {"));
    return [`### ${name}`, fenced(head), prose(comment), ...parts];
  }
  const ownName = new RegExp(`^(${kind}) ${declaration.name}\\b`, "gm");
  return [`### ${name}`, fenced(declaration.code.replace(ownName, `$1 ${name}`)), prose(comment)];
}

function section(title: string, entries: Scope["exports"], introduction = ""): string[] {
  if (entries.length === 0) return [];
  return [`## ${title}`, introduction, ...entries.flatMap((entry) => describe(...entry))];
}

/** What a page's signatures mention and nothing exports. The set of primitives is not promised. */
function supportingTypes({ exports }: Scope, exported: Set<Declaration>): Scope["exports"] {
  const reached = new Set(exports.map(([, declaration]) => declaration));
  for (const declaration of reached) {
    if (declaration.name === "Operation") continue;
    for (const next of declaration.mentions()) if (!exported.has(next)) reached.add(next);
  }
  return [...reached]
    .filter((declaration) => !exported.has(declaration))
    .sort((a, b) => byName(a.name, b.name) || byName(a.code, b.code))
    .map((declaration) => [declaration.name, declaration]);
}

function scopePage(scope: Scope, exported: Set<Declaration>): string {
  const { entry, path, exports } = scope;
  const values = exports.filter(([, each]) => !isType(each) && each.kind !== "namespace");
  const types = exports.filter(([, each]) => isType(each));
  const inner = exports
    .filter(([, { kind }]) => kind === "namespace")
    .map(([name]) => `[\`${name}\`](${fileOf({ ...scope, path: [...path, name] })})`);
  return page(
    `# ${titleOf(scope)}`,
    `\`import { ${path[0] ?? "…"} } from "${entry}"\` · [All pages](README.md)`,
    inner.length > 0 ? `Namespaces: ${inner.join(", ")}.` : "",
    values.map(([name]) => `[${name}](#${name.toLowerCase()})`).join(" · "),
    ...section("Values", values),
    ...section("Types", types),
    ...section(
      "Supporting types",
      supportingTypes(scope, exported),
      "The signatures above mention these. They are not exported, and their names may change.",
    ),
  );
}

function contents(api: readonly Scope[]): string {
  const rows = api.map((scope) => {
    const types = scope.exports.filter(([, each]) => isType(each)).length;
    const link = `[\`${titleOf(scope)}\`](${fileOf(scope)})`;
    return `| ${link} | \`${scope.entry}\` | ${scope.exports.length - types} | ${types} |`;
  });
  const header = ["| Page | Imported from | Values | Types |", "| --- | --- | --: | --: |"];
  return page("# API reference", [...header, ...rows].join("\n"));
}

/** As `npm run format` would leave it, so that formatting never makes a page stale. */
function formatted(input: string): string {
  const biome = createRequire(import.meta.url).resolve("@biomejs/biome/bin/biome");
  const command = [biome, "format", "--stdin-file-path=docs/reference/page.md"];
  return execFileSync(process.execPath, command, { input, encoding: "utf8" });
}

/** Each page's text, by its file's name. */
export function pages(api: readonly Scope[]): Record<string, string> {
  const exported = new Set(api.flatMap(({ exports }) => exports.map(([, each]) => each)));
  const written = api.map((scope) => [fileOf(scope), formatted(scopePage(scope, exported))]);
  return { "README.md": formatted(contents(api)), ...Object.fromEntries(written) };
}
