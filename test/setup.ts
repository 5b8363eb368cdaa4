import { checkProgram } from "@cotangent/core";
import { observePasses } from "@cotangent/transforms";
import fc from "fast-check";

// Every run sees the same cases, unless SEED asks for others.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });

observePasses((pass, program) => {
  const checked = checkProgram(program);
  if ("left" in checked) throw new Error(`After the ${pass} pass, ${checked.left}:\n${program}`);
});
