import { left, right } from "fp-ts/Either";
import type { Atom, ControlPrimitive, Operation, Program } from "../program.ts";
import type { Rules } from "../rules.ts";
import { divide } from "../subprograms.ts";
import { sameType, stacked, type TensorType, typesOf } from "../types.ts";
import { type Operands, type Typing, unary } from "./rule.ts";

const FLAG: TensorType = { shape: [], element: "bool" };
const INDEX: TensorType = { shape: [], element: "int32" };

export const CONTROL_TYPES: Rules<[Operands], Typing, ControlPrimitive> = {
  scan: typeScan,
  while: ({ condition, body, constants }, operands) =>
    [condition, body].every(({ inputs }) => match(inputs, operands)) &&
    match(condition.outputs, [FLAG]) &&
    match(body.outputs, operands.slice(constants))
      ? right(operands.slice(constants))
      : left("the operands of its programs, a boolean condition and carries that keep their types"),
  switch: ({ branches }, [index, ...operands]) => {
    const results = typesOf(branches[0].outputs);
    const fits = ({ inputs, outputs }: Program) =>
      match(inputs, operands) && match(outputs, results);
    return index !== undefined && sameType(index, INDEX) && branches.every(fits)
      ? right(results)
      : left("an int32 index, and the arguments of branches that have one type");
  },
  assert: (_, operands) =>
    operands.length === 2 && sameType(operands[0], FLAG)
      ? right([operands[1]])
      : left("a boolean scalar and a value"),
  barrier: unary((_, operand) => operand),
  checkpoint: typeCall,
  customJvp: typeCall,
  customLinear: ({ transpose, residuals }, operands) => {
    const [known, cotangents] = divide(transpose.inputs, residuals);
    return match([...known, ...transpose.outputs], operands)
      ? right(typesOf(cotangents))
      : left("residuals, and one tangent for each result of its transpose");
  },
};

function typeCall({ body }: { readonly body: Program }, operands: Operands): Typing {
  return match(body.inputs, operands) ? right(typesOf(body.outputs)) : left("its body's arguments");
}

function typeScan({ body, length, constants, carries }: Operation<"scan">, operands: Operands) {
  const [fixed, carried, elements] = divide(typesOf(body.inputs), constants, carries);
  const [next, results] = divide(body.outputs, carries);
  const whole = (type: TensorType) => stacked(type, length);
  const expected = [...fixed, ...carried, ...elements.map(whole)];
  return sameTypes(expected, operands) && match(next, carried)
    ? right([...carried, ...typesOf(results).map(whole)])
    : left(`constants, carries that keep their types, and sequences of length ${length}`);
}

function match(atoms: readonly Atom[], types: Operands): boolean {
  return sameTypes(typesOf(atoms), types);
}

function sameTypes(first: Operands, second: Operands): boolean {
  return first.length === second.length && first.every((type, at) => sameType(type, second[at]));
}
