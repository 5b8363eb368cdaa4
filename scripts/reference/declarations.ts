// Reads bundled declaration files, and follows their imports and exports to what they declare.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type ESTree, parseSync } from "rolldown/utils";

export type Kind = "namespace" | "class" | "function" | "const" | "interface" | "type";

export interface Member {
  readonly name: string;
  readonly code: string;
  readonly comment: string;
}

export interface Declaration {
  readonly kind: Kind;
  readonly name: string;
  /** With every overload, and without `declare`. */
  code: string;
  comment: string;
  /** A class's public members. */
  readonly members: Member[];
  /** A namespace's exports. */
  exports(): Map<string, Declaration>;
  /** The declarations that this one's code names. */
  mentions(): Declaration[];
}

export interface Module {
  find(name: string): Declaration | undefined;
  exports(): Map<string, Declaration>;
}

const KINDS: Record<string, Kind> = {
  TSModuleDeclaration: "namespace",
  ClassDeclaration: "class",
  TSDeclareFunction: "function",
  VariableDeclaration: "const",
  TSInterfaceDeclaration: "interface",
  TSTypeAliasDeclaration: "type",
};

/** The bundler numbers names that clash, in an order that means nothing. */
const withoutNumbers = (code: string) => code.replace(/(?<=\w)\$\d+\b/g, "");

const nameOf = (node: ESTree.ModuleExportName) => ("name" in node ? node.name : node.value);

function commentBefore(text: string, position: number): string {
  const before = text.slice(0, position).trimEnd();
  if (!before.endsWith("*/")) return "";
  const inside = before.slice(before.lastIndexOf("/**") + 3, -2);
  return inside.replace(/^ *\* ?/gm, "").trim();
}

function declaredName(node: ESTree.Node): string | undefined {
  const id =
    node.type === "VariableDeclaration" ? node.declarations[0].id : "id" in node && node.id;
  return id && "name" in id ? id.name : undefined;
}

function membersOf(node: ESTree.Node, text: string): Member[] {
  if (node.type !== "ClassDeclaration") return [];
  return node.body.body.flatMap((member) => {
    if (!("key" in member) || member.key.type === "PrivateIdentifier") return [];
    if (member.accessibility === "private") return [];
    const key = text.slice(member.key.start, member.key.end);
    return {
      name: member.computed ? `[${key}]` : key,
      code: withoutNumbers(text.slice(member.start, member.end)),
      comment: commentBefore(text, member.start),
    };
  });
}

/** The identifiers that stand for a type, or for a value whose type is taken. */
function typeNamesIn(node: unknown): string[] {
  if (typeof node !== "object" || node === null) return [];
  return Object.entries(node).flatMap(([key, child]) =>
    ["typeName", "exprName", "expression"].includes(key) && child?.type === "Identifier"
      ? [child.name]
      : typeNamesIn(child),
  );
}

function exportsIn(body: readonly ESTree.Node[], module: Module): Map<string, Declaration> {
  const specifiers = body.flatMap((node) => {
    if (
      node.type === "ExportAllDeclaration" ||
      (node.type === "ExportNamedDeclaration" && node.declaration)
    )
      throw new Error("The reference can only read exports that are written as a list.");
    return node.type === "ExportNamedDeclaration" ? node.specifiers : [];
  });
  return new Map(
    specifiers.map(({ local, exported }) => {
      const found = module.find(nameOf(local));
      if (!found) throw new Error(`The export "${nameOf(exported)}" has no declaration.`);
      return [nameOf(exported), found];
    }),
  );
}

function declare(node: ESTree.Node, name: string, text: string, module: Module): Declaration {
  const block = node.type === "TSModuleDeclaration" ? node.body : undefined;
  return {
    kind: KINDS[node.type],
    name: withoutNumbers(name),
    code: withoutNumbers(text.slice(node.start, node.end)).replace(/^declare /, ""),
    comment: commentBefore(text, node.start),
    members: membersOf(node, text),
    exports: () => exportsIn(block?.body ?? [], module),
    mentions: () => typeNamesIn(node).flatMap((each) => module.find(each) ?? []),
  };
}

function addOverload(first: Declaration, next: Declaration): void {
  first.code += `\n${next.code}`;
  if (next.comment !== first.comment) first.comment = `${first.comment}\n\n${next.comment}`.trim();
}

/** `known` holds the files read so far, so that each declaration is one object. */
export function readModule(path: string, known: Map<string, Module>): Module {
  const cached = known.get(path);
  if (cached) return cached;
  const text = readFileSync(path, "utf8");
  const { program, errors } = parseSync(path, text);
  if (errors.length > 0) throw new Error(`Cannot parse ${path}: ${errors[0].message}`);
  const names = new Map<string, Declaration>();
  const module: Module = {
    find: (name) => names.get(name),
    exports: () => exportsIn(program.body, module),
  };
  known.set(path, module);
  for (const node of program.body) {
    if (node.type === "ImportDeclaration" && node.source.value.startsWith(".")) {
      const file = join(dirname(path), node.source.value.replace(/\.js$/, ".d.ts"));
      const offered = readModule(file, known).exports();
      for (const each of node.specifiers) {
        const found = each.type === "ImportSpecifier" && offered.get(nameOf(each.imported));
        if (found) names.set(each.local.name, found);
      }
    }
    const name = node.type in KINDS && declaredName(node);
    if (!name) continue;
    const [earlier, declaration] = [names.get(name), declare(node, name, text, module)];
    if (earlier) addOverload(earlier, declaration);
    else names.set(name, declaration);
  }
  return module;
}
