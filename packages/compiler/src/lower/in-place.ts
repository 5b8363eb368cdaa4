import {
  type Atom,
  type Equation,
  type Operation,
  type Program,
  programOf,
  type Shape,
  sizeOf,
} from "@cotangent/core";

/** A scatter that is the last thing to happen to a carry, and so can be done to its very buffer. */
export interface Update {
  readonly carry: number;
  readonly operation: Operation<"scatter">;
  /** The shape in which the scatter sees the carry. */
  readonly shape: Shape;
}

/**
 * Takes such scatters out of a loop's body, so that filling a table costs each step its entries and
 * not the whole table. Their carries pass through unchanged, and each one's indices and values are
 * two more outputs.
 */
export function deferUpdates(
  body: Program,
  constants: number,
  carries: number,
): { readonly body: Program; readonly updates: readonly Update[] } {
  if (!body.equations.some(({ operation }) => operation.primitive === "scatter"))
    return { body, updates: [] };
  const definitions = new Map<Atom, Equation>(
    body.equations.map((equation) => [equation.outputs[0], equation]),
  );
  const uses = new Map<Atom, number>();
  for (const atom of [...body.equations.flatMap(({ inputs }) => inputs), ...body.outputs])
    uses.set(atom, (uses.get(atom) ?? 0) + 1);

  /** The scatters that lead from the carry's old value to its new one, if nothing else does. */
  const chainTo = (carry: number): Equation[] => {
    const scatters: Equation[] = [];
    let isShared = false;
    for (let atom = body.outputs[carry]; atom !== body.inputs[constants + carry]; ) {
      const equation = definitions.get(atom);
      isShared ||= uses.get(atom) !== 1;
      if (equation?.operation.primitive === "scatter" && !isShared) scatters.unshift(equation);
      else if (equation === undefined || !keepsOrder(equation)) return [];
      atom = equation.inputs[0];
    }
    return scatters;
  };
  const chains = body.outputs.slice(0, carries).map((_, carry) => chainTo(carry));
  const deferred = new Set(chains.flat());
  const outputs = body.outputs.map((atom, at) =>
    chains[at]?.length > 0 ? body.inputs[constants + at] : atom,
  );
  // What is left of each chain only reshapes, so it costs nothing.
  const equations = body.equations.map(
    (equation): Equation =>
      deferred.has(equation)
        ? {
            ...equation,
            operation: { primitive: "stopGradient" },
            inputs: equation.inputs.slice(0, 1),
          }
        : equation,
  );
  return {
    body: programOf(body.inputs, equations, [
      ...outputs,
      ...chains.flat().flatMap(({ inputs }) => inputs.slice(1)),
    ]),
    updates: chains.flatMap((chain, carry) =>
      chain.map(({ operation, inputs }) => ({
        carry,
        operation: operation as Operation<"scatter">,
        shape: inputs[0].type.shape,
      })),
    ),
  };
}

function keepsOrder({ operation, inputs, outputs }: Equation): boolean {
  if (operation.primitive === "broadcast")
    return sizeOf(inputs[0].type.shape) === sizeOf(outputs[0].type.shape);
  return operation.primitive === "reshape";
}
