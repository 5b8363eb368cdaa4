import { isLeft } from "fp-ts/Either";
import { fail } from "../errors.ts";
import type { FunctionName } from "./elementwise.ts";
import { checkLength, checkSize } from "./limits.ts";
import { printOperation, printType, programOf } from "./print.ts";
import {
  type Atom,
  type Combiner,
  type DotLabels,
  type Equation,
  literal,
  type Operation,
  type Program,
  type Region,
  type Variable,
  variable,
} from "./program.ts";
import { type Axes, range, type Shape, sameShape } from "./shape.ts";
import { currentSite } from "./site.ts";
import { type ElementType, isInteger, type TensorType } from "./types.ts";
import { typeOperation } from "./typing/operation.ts";
import { walk } from "./walk.ts";

/** An atom, or a number that stands for a literal of its partner's type and shape. */
export type Operand = Atom | number;

/**
 * Collects type-checked equations. Nothing here promotes or broadcasts: operands must already
 * agree. Every method goes through `emit`, which a subclass may override to rewrite on the fly.
 */
export class Builder {
  readonly equations: Equation[] = [];

  emit(operation: Operation, inputs: readonly Atom[]): readonly Atom[] {
    const types = resultTypes(operation, inputs);
    const trivial = trivialResult(operation, inputs[0], types[0]);
    if (trivial !== undefined) return [trivial];
    const outputs = types.map(variable);
    checkLength(this.equations.push({ operation, inputs, outputs, site: currentSite() }));
    return outputs;
  }

  /** Emits an operation that has one result. */
  single(operation: Operation, ...inputs: readonly Atom[]): Atom {
    return this.emit(operation, inputs)[0];
  }

  /** Replays another program's equations on these arguments. */
  inline(program: Program, inputs: readonly Atom[]): Atom[] {
    return walk<Atom>(program, inputs, {
      literal: (atom) => atom,
      equation: ({ operation }, operands) => this.emit(operation, operands),
    });
  }

  finish(inputs: readonly Variable[], outputs: readonly Atom[]): Program {
    return programOf(inputs, this.equations, outputs);
  }

  apply(name: FunctionName, ...operands: readonly Operand[]): Atom {
    return this.emit({ primitive: name } as Operation, atomsOf(operands))[0];
  }

  add(left: Operand, right: Operand): Atom {
    return this.apply("add", left, right);
  }

  sub(left: Operand, right: Operand): Atom {
    return this.apply("subtract", left, right);
  }

  mul(left: Operand, right: Operand): Atom {
    return this.apply("multiply", left, right);
  }

  div(left: Operand, right: Operand): Atom {
    return this.apply("divide", left, right);
  }

  neg(operand: Atom): Atom {
    return this.apply("negative", operand);
  }

  select(condition: Atom, onTrue: Operand, onFalse: Operand): Atom {
    return this.single({ primitive: "select" }, condition, ...atomsOf([onTrue, onFalse]));
  }

  convert(operand: Atom, element: ElementType): Atom {
    if (operand.type.element === element) return operand;
    return this.single({ primitive: "convert", element }, operand);
  }

  integerPower(operand: Atom, exponent: number): Atom {
    return this.single({ primitive: "integerPower", exponent }, operand);
  }

  broadcast(operand: Atom, shape: Shape, axes: Axes): Atom {
    return this.single({ primitive: "broadcast", shape, axes }, operand);
  }

  reshape(operand: Atom, shape: Shape): Atom {
    return this.single({ primitive: "reshape", shape }, operand);
  }

  transpose(operand: Atom, permutation: Axes): Atom {
    return this.single({ primitive: "transpose", permutation }, operand);
  }

  moveAxis(operand: Atom, from: number, to: number): Atom {
    const permutation = range(operand.type.shape.length).filter((axis) => axis !== from);
    permutation.splice(to, 0, from);
    return this.transpose(operand, permutation);
  }

  slice(operand: Atom, shape: Shape, { starts, steps }: Region): Atom {
    return this.single({ primitive: "slice", shape, starts, steps }, operand);
  }

  /** `extent` positions along one axis, and everything along the others. */
  sliceAxis(operand: Atom, axis: number, start: number, extent: number, step = 1): Atom {
    const { shape } = operand.type;
    return this.slice(operand, shape.with(axis, extent), {
      starts: shape.map((_, each) => (each === axis ? start : 0)),
      steps: shape.map((_, each) => (each === axis ? step : 1)),
    });
  }

  embed(operand: Atom, shape: Shape, { starts, steps }: Region): Atom {
    return this.single({ primitive: "embed", shape, starts, steps }, operand);
  }

  concatenate(operands: readonly Atom[], axis: number): Atom {
    return this.emit({ primitive: "concatenate", axis }, operands)[0];
  }

  /** An `int32` tensor that holds each element's position along `axis`. */
  iota(shape: Shape, axis: number): Atom {
    return this.broadcast(this.single({ primitive: "iota", length: shape[axis] }), shape, [axis]);
  }

  reduce(combiner: Combiner, operand: Atom, axes: Axes): Atom {
    return this.single({ primitive: "reduce", combiner, axes }, operand);
  }

  dot(first: Atom, second: Atom, { left, right, output }: DotLabels): Atom {
    return this.single({ primitive: "dot", left, right, output }, first, second);
  }

  gather(table: Atom, indices: Atom, axis: number): Atom {
    return this.single({ primitive: "gather", axis }, table, indices);
  }

  scatter(mode: "set" | "add", table: Atom, indices: Atom, updates: Atom, axis: number): Atom {
    return this.single({ primitive: "scatter", axis, mode }, table, indices, updates);
  }
}

/** The program that `body` builds from fresh inputs of these types. */
export function buildProgram(
  types: readonly TensorType[],
  body: (builder: Builder, inputs: readonly Variable[]) => readonly Atom[],
  builder: Builder = new Builder(),
): Program {
  const inputs = types.map(variable);
  return builder.finish(inputs, body(builder, inputs));
}

function atomsOf(operands: readonly Operand[]): Atom[] {
  const partner =
    operands.find((operand) => typeof operand !== "number") ??
    fail("invalid-program", "A number needs an atom beside it to take its type from.");
  return operands.map((operand) =>
    typeof operand === "number" ? literal(operand, partner.type) : operand,
  );
}

function resultTypes(operation: Operation, inputs: readonly Atom[]): readonly TensorType[] {
  const operands = inputs.map(({ type }) => type);
  const typing = typeOperation(operation, operands);
  if (isLeft(typing)) {
    const met = operands.map(printType).join(", ");
    fail("invalid-program", `${printOperation(operation)} needs ${typing.left}, but got ${met}.`);
  }
  for (const { shape } of typing.right) checkSize(operation.primitive, shape);
  return typing.right;
}

/** The result of rearranging a literal, or of an operation that changes nothing. */
function trivialResult(operation: Operation, operand: Atom, type: TensorType): Atom | undefined {
  const unchangedIf = (condition: boolean) => (condition ? operand : undefined);
  const moved = (isIdentity: boolean) =>
    operand.kind === "literal" ? literal(operand.value, type) : unchangedIf(isIdentity);
  switch (operation.primitive) {
    case "broadcast":
    case "reshape":
      return moved(sameShape(type.shape, operand.type.shape));
    case "transpose":
      return moved(operation.permutation.every((axis, position) => axis === position));
    case "slice":
      return moved(
        sameShape(type.shape, operand.type.shape) && operation.steps.every((step) => step === 1),
      );
    case "reduce":
      return unchangedIf(operation.axes.length === 0);
    case "convert":
      // Integers wrap into each other, where `literal` would saturate.
      return isInteger(operand.type.element) && isInteger(type.element)
        ? unchangedIf(operand.type.element === type.element)
        : moved(operand.type.element === type.element);
    default:
      return undefined;
  }
}
