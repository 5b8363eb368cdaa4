import type { Routine, Statement } from "@cotangent/compiler";
import { printCoordinates, printScalars } from "./expression.ts";
import { type Lines, purposeOf, type Shader, ShaderBuilder } from "./shader.ts";
import { toStored, typeName } from "./types.ts";

export function printRoutine(routine: Routine): Shader {
  const { domain, locals, body } = routine;
  const builder = new ShaderBuilder();
  return builder.perPoint(purposeOf(routine), [
    ...printCoordinates(domain, "point"),
    ...locals.map((dtype, id) => `var local${id}: ${typeName(dtype)};`),
    ...printBody(builder, body),
  ]);
}

/** Each statement gets a scope, because each numbers its variables from zero. */
function printBody(builder: ShaderBuilder, body: readonly Statement[]): Lines {
  return body.flatMap((statement) => [
    statement.kind === "while" ? "loop {" : "{",
    printStatement(builder, statement),
    "}",
  ]);
}

function printStatement(builder: ShaderBuilder, statement: Statement): Lines {
  switch (statement.kind) {
    case "assign": {
      const { lines, names } = printScalars(builder, [statement.value]);
      return [...lines, `local${statement.local} = ${names[0]};`];
    }
    case "write": {
      const { buffer, position, value } = statement;
      const { lines, names } = printScalars(builder, [position, value]);
      const element = `${builder.write(buffer)}[${names[0]}]`;
      return [...lines, `${element} = ${toStored(names[1], buffer.dtype)};`];
    }
    case "if": {
      const { lines, names } = printScalars(builder, [statement.condition]);
      return [...lines, `if (${names[0]}) {`, printBody(builder, statement.body), "}"];
    }
    case "while": {
      const { lines, names } = printScalars(builder, [statement.condition]);
      return [...lines, `if (!${names[0]}) { break; }`, ...printBody(builder, statement.body)];
    }
  }
}
