import { type Shape, sameShape, sizeOf } from "@cotangent/core";
import type { Dice } from "./dice.ts";

/** A float tensor in the program being written: its source, and the shape it will have. */
export interface Term {
  readonly source: string;
  readonly shape: Shape;
}

/** What all the scopes of one program share. */
export interface Draft {
  readonly parameters: Term[];
  readonly used: Set<Term>;
  /** The extents that a new axis may have. */
  readonly extents: readonly number[];
  /** Whether a step may narrow to float32, which an explicit float64 loop carry would refuse. */
  readonly mayNarrow: boolean;
  /** The most elements that a step may compute, over all its repeats. */
  readonly maxSize: number;
  /** Elements computed so far, as a measure of the cost of a run. */
  work: number;
  names: number;
}

const MAX_PARAMETERS = 6;

/** One function body under construction. It sees the values of the bodies around it. */
export class Scope {
  readonly draft: Draft;
  readonly lines: string[] = [];
  /** Oldest first. */
  readonly visible: Term[];
  /** How often the loops and batches around this body run it. */
  readonly repeats: number;

  constructor(draft: Draft, visible: readonly Term[], repeats = 1) {
    this.draft = draft;
    this.visible = [...visible];
    this.repeats = repeats;
  }

  affords({ shape }: Term): boolean {
    return sizeOf(shape) * this.repeats <= this.draft.maxSize;
  }

  /** The scope of an inner function that runs this many times. */
  open(parameters: readonly Term[], repeats: number): Scope {
    const inner = new Scope(this.draft, [], this.repeats * Math.max(repeats, 1));
    inner.visible.push(...this.visible.filter((term) => inner.affords(term)), ...parameters);
    return inner;
  }

  get latest(): Term {
    return this.visible[this.visible.length - 1];
  }

  /** Counts back from the latest value, so that dropping an earlier step disturbs little. */
  pick(dice: Dice, suits: (term: Term) => boolean = () => true): Term | undefined {
    const candidates = this.visible.filter(suits);
    const distance = dice.chance(0.65) ? 0 : dice.below(candidates.length);
    const term = candidates.at(-1 - distance);
    if (term !== undefined) this.draft.used.add(term);
    return term;
  }

  /** A value of this shape: an old one, a constant, a new parameter, or something broadcast. */
  shaped(dice: Dice, shape: Shape, other?: Term): Term {
    const suits = (term: Term) => term !== other && sameShape(term.shape, shape);
    const old = dice.chance(0.7) ? this.pick(dice, suits) : undefined;
    if (old !== undefined) return old;
    if (dice.chance(0.1)) return constant(dice, shape);
    const { parameters, maxSize } = this.draft;
    if (parameters.length >= MAX_PARAMETERS || sizeOf(shape) > maxSize) {
      const scalar = `np.sin(${parameters[0].source}.sum())`;
      return { source: `np.broadcastTo(${scalar}, ${list(shape)})`, shape };
    }
    const parameter = { source: `x${parameters.length}`, shape };
    parameters.push(parameter);
    this.visible.unshift(parameter);
    return parameter;
  }

  /** A value that broadcasts to this one's shape. Now and then it is the value itself. */
  partner(dice: Dice, term: Term): Term {
    if (dice.chance(0.1)) return term;
    if (dice.chance(0.6)) return this.shaped(dice, term.shape, term);
    const trailing = term.shape.slice(dice.below(term.shape.length + 1));
    const squashed = trailing.map((extent) => (dice.chance(0.3) ? 1 : extent));
    return this.shaped(dice, squashed, term);
  }

  /** A fresh name, as for a parameter of an inner function. */
  name(shape: Shape): Term {
    return { source: `v${this.draft.names++}`, shape };
  }

  define({ source, shape }: Term): Term {
    const term = this.name(shape);
    this.lines.push(`const ${term.source} = ${source};`);
    this.visible.push(term);
    this.draft.work += (sizeOf(shape) + 1) * this.repeats;
    return term;
  }

  /** An arrow function with this scope's lines for its body. */
  arrow(parameters: readonly Term[], result: string): string {
    const head = `(${parameters.map(({ source }) => source).join(", ")}) =>`;
    if (this.lines.length === 0) return `${head} ${result}`;
    const body = [...this.lines, `return ${result};`].join("\n").replaceAll("\n", "\n  ");
    return `${head} {\n  ${body}\n}`;
  }
}

function constant(dice: Dice, shape: Shape): Term {
  const filled = `np.full(${list(shape)}, ${dice.oneOf([0, 1, 1, -0.5])})`;
  const isEye = shape.length === 2 && dice.chance(0.5);
  return { source: isEye ? `np.eye(${shape[0]}, ${shape[1]})` : filled, shape };
}

/** Writes one operation on `x`, or nothing if `x` does not suit it. */
export type Step = (x: Term, dice: Dice, scope: Scope) => Term | undefined;

export function list(entries: readonly unknown[]): string {
  return `[${entries.map(String).join(", ")}]`;
}

/** Fills the places `$0`, `$1`, … of a template. */
export function fill(template: string, ...terms: readonly Term[]): string {
  return template.replace(/\$(\d)/g, (_, index) => terms[index].source);
}
