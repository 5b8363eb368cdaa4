import { range, sameShape } from "@cotangent/core";
import type { Dice } from "./dice.ts";
import { list, type Scope, type Term } from "./scope.ts";

/** Opens an inner scope with these parameters, and writes the step's own steps in it. */
export type Inner = (
  parameters: readonly Term[],
  options?: { readonly skip?: number; readonly repeats?: number },
) => Scope;

/** Writes an operation that holds a function. */
export type ControlStep = (x: Term, dice: Dice, scope: Scope, inner: Inner) => Term | undefined;

/** What a step of a loop costs beyond its elements. */
const STEP_WORK = 50;
/** A longer loop that fed its carry to a random body could be chaotic, and so prove nothing. */
const LONGEST_FEEDBACK = 12;

/** The body's last value, bounded and in the shape of `like`, so that a loop can carry it. */
function carried(body: Scope, like: Term): string {
  const { source, shape } = body.latest;
  const fitted = sameShape(shape, like.shape) ? source : `${source}.sum()`;
  return `${like.source}.mul(0.5).add(np.sin(${fitted}))`;
}

/** A function from a value to another of its shape. */
function endomorphism(x: Term, scope: Scope, inner: Inner, skip = 0): string {
  const parameter = scope.name(x.shape);
  const body = inner([parameter], { skip });
  return body.arrow([parameter], carried(body, parameter));
}

/** A number from −1 to 1 that depends on the data, so that under `vmap` elements go their own ways. */
function signal(dice: Dice, scope: Scope): string {
  return `np.sin(${(scope.pick(dice) ?? scope.latest).source}.sum().mul(3).add(0.3))`;
}

export const CONTROL_STEPS: Record<string, ControlStep> = {
  scan: (x, dice, scope, inner) => {
    if (x.shape.length === 0) return undefined;
    const [length, ...rest] = x.shape;
    const initial = scope.shaped(dice, dice.chance(0.7) ? rest : []);
    const [carry, element] = [scope.name(initial.shape), scope.name(rest)];
    const mixed = { source: `${element.source}.add(${carry.source})`, shape: rest };
    const isLong = length > LONGEST_FEEDBACK;
    const body = inner(isLong ? [element] : [carry, element, mixed], { repeats: length });
    const y = isLong ? `${body.latest.source}.add(${carry.source}.sum())` : body.latest.source;
    scope.draft.work += STEP_WORK * length * scope.repeats;
    const step = body.arrow([carry, element], `[${carried(body, carry)}, ${y}]`);
    const options = dice.chance(0.3) ? ", { reverse: true }" : "";
    const call = `lax.scan(${step}, ${initial.source}, ${x.source}${options})`;
    if (dice.chance(0.4)) return { source: `${call}[0]`, shape: carry.shape };
    const pair = scope.name([]).source;
    scope.lines.push(`const ${pair} = ${call};`);
    if (dice.chance(0.5)) scope.define({ source: `${pair}[0]`, shape: carry.shape });
    return { source: `${pair}[1]`, shape: [length, ...body.latest.shape] };
  },
  /** Carries that swap, repeat or stand still, and results that are only passed on, may share memory. */
  shuffle: (x, dice, scope, inner) => {
    const carries = range(3).map(() => scope.name(x.shape));
    const body = inner(carries.toReversed());
    const choices = [...carries, x].map(({ source }) => source);
    if (x.shape.length === 2 && x.shape[0] === x.shape[1]) choices.push(`${choices[0]}.T`);
    if (x.shape.length > 0) choices.push(`np.flip(${choices[1]}, 0)`);
    const fresh = carried(body, carries[0]);
    const any = () => (dice.chance(0.3) ? fresh : dice.oneOf(choices));
    const next = list(range(3).map(any).with(dice.below(3), fresh));
    const state = { source: list(carries.map(({ source }) => source)), shape: [] };
    const initial = list([x.source, ...range(2).map(() => scope.shaped(dice, x.shape).source)]);
    const [length, leaf] = [dice.below(5), dice.below(3)];
    if (dice.chance(0.3)) {
      const test = `${signal(dice, scope)}.gt(0)`;
      const branches = `${body.arrow([state], next)}, (all) => all.toReversed()`;
      return { source: `lax.cond(${test}, ${branches}, ${initial})[${leaf}]`, shape: x.shape };
    }
    const step = body.arrow([state], `[${next}, ${any()}]`);
    const call = `lax.scan(${step}, ${initial}, null, { length: ${length} })`;
    return dice.chance(0.5)
      ? { source: `${call}[0][${leaf}]`, shape: x.shape }
      : { source: `${call}[1]`, shape: [length, ...x.shape] };
  },
  /** A loop that writes into its carry, and reads the old one before and after. */
  overwrite: (x, dice, scope, inner) => {
    if (!(x.shape[0] > 0)) return undefined;
    const [index, carry] = [scope.name([]), scope.name(x.shape)];
    const read = `${carry.source}.get(${index.source}.sub(${dice.below(2)}))`;
    const row = { source: read, shape: x.shape.slice(1) };
    const body = inner([row]);
    const write = `${carry.source}.at(${index.source}).${dice.oneOf(["set", "add"])}(${carried(body, row)})`;
    const after = dice.oneOf(["", "", `.sub(${read}.mul(0.5))`]);
    const step = body.arrow([index, carry], write + after);
    return {
      source: `lax.foriLoop(0, ${Math.min(x.shape[0], 5)}, ${step}, ${x.source})`,
      shape: x.shape,
    };
  },
  foriLoop: (x, dice, scope, inner) => {
    const [index, carry] = [scope.name([]), scope.name(x.shape)];
    const body = inner([carry]);
    const step = body.arrow([index, carry], `${carried(body, carry)}.div(${index.source}.add(1))`);
    return { source: `lax.foriLoop(0, ${dice.below(4)}, ${step}, ${x.source})`, shape: x.shape };
  },
  whileLoop: (x, dice, scope, inner) => {
    const step = `([count, value]) => [count.sub(1), (${endomorphism(x, scope, inner)})(value)]`;
    const initial = `[${signal(dice, scope)}.mul(2).add(1), ${x.source}]`;
    const loop = `lax.whileLoop(([count]) => count.gt(0), ${step}, ${initial}, { maxSteps: 4 })`;
    return { source: `${loop}[1]`, shape: x.shape };
  },
  cond: (x, dice, scope, inner) => {
    const branches = [0, 1].map((skip) => endomorphism(x, scope, inner, skip)).join(", ");
    const source = `lax.cond(${signal(dice, scope)}.gt(0), ${branches}, ${x.source})`;
    return { source, shape: x.shape };
  },
  switch: (x, dice, scope, inner) => {
    const branches = [endomorphism(x, scope, inner), "(same) => same", "np.zerosLike"].join(", ");
    const index = `${signal(dice, scope)}.mul(3).astype("int32")`;
    return { source: `lax.switch(${index}, [${branches}], ${x.source})`, shape: x.shape };
  },
  checkpoint: (x, _, scope, inner) => ({
    source: `checkpoint(${endomorphism(x, scope, inner)})(${x.source})`,
    shape: x.shape,
  }),
  /** A derivative inside the function, closing over its values: perturbations must not mix. */
  innerGrad: (x, _, scope, inner) => {
    const parameter = scope.name(x.shape);
    const body = inner([parameter]);
    const total = body.arrow([parameter], `np.sin(${body.latest.source}).sum()`);
    return { source: `grad(${total})(${x.source})`, shape: x.shape };
  },
  innerVmap: (x, dice, scope, inner) => {
    if (x.shape.length === 0) return undefined;
    const axis = dice.below(x.shape.length);
    const parameter = scope.name(x.shape.toSpliced(axis, 1));
    const body = inner([parameter], { repeats: x.shape[axis] });
    const each = body.arrow([parameter], body.latest.source);
    const shape = [x.shape[axis], ...body.latest.shape];
    return { source: `vmap(${each}, { inAxes: ${axis} })(${x.source})`, shape };
  },
  /** The body has no slope of its own, so a transform that drops the rule cannot go unnoticed. */
  customJvp: ({ source, shape }) => {
    const rule = "([x], [t]) => [x.mul(np.sin(x)), t.mul(np.sin(x).add(x.mul(np.cos(x))))]";
    return {
      source: `customJvp((x) => lax.stopGradient(x.mul(np.sin(x))), ${rule})(${source})`,
      shape,
    };
  },
};
