import {
  type Atom,
  divide,
  isElementwise,
  type Operation,
  programOf,
  usesAny,
} from "@cotangent/core";
import { countMarks, filled, liftLoop, marked, merge, unmarked } from "../lifting.ts";
import type { Policy } from "./cut.ts";
import { atomsOf, type Sided, type SplitContext, sided, sidesOf } from "./halves.ts";
import { hoistInvariants } from "./hoist.ts";

/** One scan stacks the residuals of every step, and a second one walks along them. */
export function splitScan(
  original: Operation<"scan">,
  context: SplitContext,
  operands: readonly Sided[],
): Sided[] {
  const { scan, inputs, fixed, lifted, marks } = splitStep(original, context, operands);
  const carries = countMarks(marks, scan.constants, scan.carries);
  const knownCarries = scan.carries - carries;
  const knownInputs = unmarked(inputs, marks);

  // A residual that is a constant, or an element of a sequence, is already stored.
  const [results, residuals] = divide(
    lifted.known.outputs,
    lifted.known.outputs.length - lifted.residuals,
  );
  const places = residuals.map((residual) =>
    (lifted.known.inputs as readonly Atom[]).indexOf(residual),
  );
  const isConstant = places.map((place) => place >= 0 && place < fixed);
  const isStored = places.map((place, at) => isConstant[at] || place >= fixed + knownCarries);
  const forward = programOf(lifted.known.inputs, lifted.known.equations, [
    ...results,
    ...unmarked(residuals, isStored),
  ]);
  const outputs = context.known.emit(
    { ...scan, body: forward, constants: fixed, carries: knownCarries },
    knownInputs,
  );
  const [known, stacks] = divide(outputs, results.length);
  const saved = merge(
    isStored,
    marked(places, isStored).map((place) => knownInputs[place]),
    stacks,
  );

  const arrange = <Entry>(held: readonly Entry[], rest: readonly Entry[]) => [
    ...marked(held, isConstant),
    ...rest,
    ...unmarked(held, isConstant),
  ];
  const [held, rest] = divide(lifted.unknown.inputs, lifted.residuals);
  const body = programOf(arrange(held, rest), lifted.unknown.equations, lifted.unknown.outputs);
  const constants = countMarks(isConstant) + scan.constants - fixed;
  const unknown = context.unknown.emit(
    { ...scan, body, constants, carries },
    arrange(saved, marked(inputs, marks)),
  );
  return merge(lifted.marks, sided(unknown, true), sided(known, false));
}

/**
 * Splits the body, once the known work that every step shares has left it; that gives the first
 * `fixed` constants. Elementwise work stays where a `select` may be hiding its NaN, as in `splitBody`.
 */
function splitStep(original: Operation<"scan">, context: SplitContext, operands: readonly Sided[]) {
  const [pinned, moving] = divide(sidesOf(operands), original.constants);
  const attempt = (policy: Policy) => {
    const hoisted = hoistInvariants(context.known, original, atomsOf(operands), pinned, policy);
    const { scan } = hoisted;
    const fixed = scan.constants - countMarks(pinned);
    const initial = [...filled(fixed, false), ...filled(countMarks(pinned), true), ...moving];
    return { ...hoisted, fixed, ...liftLoop(context.lift, scan.body, initial, scan) };
  };
  const start = context.known.equations.length;
  const step = attempt({});
  const hasLeft = context.known.equations
    .slice(start)
    .some(({ operation }) => isElementwise(operation));
  return hasLeft && usesAny(step.lifted.unknown, ["select"])
    ? attempt({ repeats: isElementwise })
    : step;
}
