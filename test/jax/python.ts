import { bound, type Input, nodeOf, type Term } from "./expression.ts";

export interface Translation {
  /** A Python expression over `inputs`, in the vocabulary of scripts/jax/spelling.py. */
  readonly source: string;
  readonly inputs: readonly Input[];
  /** The exports and the Tensor methods that it uses, such as `np.sum` and `Tensor.sum`. */
  readonly names: ReadonlySet<string>;
}

export function toPython(term: Term): Translation {
  const inputs: Input[] = [];
  const names = new Set<string>();
  let parameterCount = 0;

  const print = (each: Term): string => {
    const node = nodeOf(each);
    switch (node?.kind) {
      case "export":
        names.add(node.path);
        return `api("${node.path}")`;
      case "input":
        if (!inputs.includes(node.input)) inputs.push(node.input);
        return `inputs[${inputs.indexOf(node.input)}]`;
      case "bound":
        return String(node.value);
      case "member":
        if (/^\d+$/.test(node.key)) return `${print(node.object)}[${node.key}]`;
        names.add(`Tensor.${node.key}`);
        return `member(${print(node.object)}, "${node.key}")`;
      case "call":
        return `${print(node.callee)}(${printOperands(node.operands)})`;
    }
    if (typeof each === "function") {
      const parameters = Array.from({ length: each.length }, () => `v${parameterCount++}`);
      return `(lambda ${parameters.join(", ")}: ${print(each(...parameters.map(bound)))})`;
    }
    if (Array.isArray(each))
      return `(${each.map(print).join(", ")}${each.length === 1 ? "," : ""})`;
    return isRecord(each) ? `dict(${printFields(each)})` : printConstant(each);
  };

  const printFields = (record: object) =>
    Object.entries(record)
      .map(([key, value]) => `${key}=${print(value)}`)
      .join(", ");

  const printOperands = (operands: readonly Term[]) =>
    operands
      .map((operand, at) =>
        at === operands.length - 1 && isRecord(operand) ? printFields(operand) : print(operand),
      )
      .join(", ");

  return { source: print(term), inputs, names };
}

function isRecord(term: Term): term is { readonly [key: string]: Term } {
  return typeof term === "object" && term !== null && !Array.isArray(term);
}

function printConstant(constant: unknown): string {
  if (constant === null || constant === undefined) return "None";
  if (typeof constant === "boolean") return constant ? "True" : "False";
  return typeof constant === "string" ? JSON.stringify(constant) : String(constant);
}
