import {
  type Atom,
  applyRule,
  type Equation,
  isElementwise,
  type Operation,
  printOperation,
  printType,
  programsOf,
  type Rules,
} from "@cotangent/core";
import { ARITHMETIC_REWRITES, foldLiterals, narrowBroadcasts } from "./arithmetic.ts";
import { simplifyControl } from "./control.ts";
import { DOT_REWRITES } from "./dot.ts";
import { LAYOUT_REWRITES } from "./layout.ts";
import { Rewriter, type Rewrites } from "./rewriter.ts";

const REWRITES: Rewrites = { ...ARITHMETIC_REWRITES, ...LAYOUT_REWRITES, ...DOT_REWRITES };
const COMMUTATIVE: ReadonlySet<string> = new Set([
  "add",
  "multiply",
  "and",
  "or",
  "equal",
  "maximum",
  "minimum",
]);

/** Rewrites each operation as it is emitted, and never emits one twice. */
export class Simplifier extends Rewriter {
  readonly #results = new Map<string, readonly Atom[]>();
  readonly #identities = new Map<Operation, number>();

  override emit(operation: Operation, inputs: readonly Atom[]): readonly Atom[] {
    const operands = inputs.map(atomKey);
    if (COMMUTATIVE.has(operation.primitive)) operands.sort();
    const key = `${this.#operationKey(operation)} ${operands.join(" ")}`;
    const known = this.#results.get(key);
    if (known !== undefined) return known;
    const results = this.#rewrite(operation, inputs) ?? this.#append(operation, inputs);
    this.#results.set(key, results);
    return results;
  }

  #rewrite(operation: Operation, inputs: readonly Atom[]): readonly Atom[] | undefined {
    const rules = REWRITES as Rules<[Rewriter, readonly Atom[]], Atom | undefined>;
    let result =
      operation.primitive in rules ? applyRule(rules, operation, this, inputs) : undefined;
    if (result === undefined && isElementwise(operation)) {
      result = foldLiterals(operation, inputs) ?? narrowBroadcasts(operation, this, inputs);
    }
    return result === undefined ? simplifyControl(operation, this, inputs) : [result];
  }

  #append(operation: Operation, inputs: readonly Atom[]): readonly Atom[] {
    const position = this.equations.length;
    const results = super.emit(operation, inputs);
    const equation: Equation | undefined = this.equations[position];
    for (const output of equation?.outputs ?? []) this.definitions.set(output, equation);
    return results;
  }

  /** Programs are costly to print and rules cannot be printed, so those go by identity. */
  #operationKey(operation: Operation): string {
    const holdsProgram = programsOf(operation).length > 0 || operation.primitive === "customLinear";
    if (!holdsProgram) return printOperation(operation);
    const identity = this.#identities.get(operation) ?? this.#identities.size;
    this.#identities.set(operation, identity);
    return `#${identity}`;
  }
}

function atomKey(atom: Atom): string {
  if (atom.kind === "variable") return String(atom.id);
  return `${Object.is(atom.value, -0) ? "-0" : atom.value}:${printType(atom.type)}`;
}
