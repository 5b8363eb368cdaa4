import {
  type Backend,
  type Executable,
  type Program,
  programOf,
  type StoredValue,
  type Value,
} from "@cotangent/core";

/** An executable whose results may be literals. */
export interface Runnable extends Omit<Executable, "run"> {
  run(inputs: readonly StoredValue[]): readonly Value[];
}

/**
 * On the host a literal result, such as the gradient of an unused parameter, is handed back as it
 * is and takes no memory. A device computes it, since where a tensor lives decides where work runs.
 */
export function compileOn(backend: Backend, program: Program): Runnable {
  const { inputs, equations, outputs } = program;
  const computed = outputs.filter(({ kind }) => kind !== "literal");
  if (backend.put !== undefined || computed.length === outputs.length)
    return backend.compile(program);
  const executable = backend.compile(programOf(inputs, equations, computed));
  return {
    run(values) {
      const results = executable.run(values);
      let next = 0;
      return outputs.map((output) => (output.kind === "literal" ? output : results[next++]));
    },
    describe: () => executable.describe(),
    profile: executable.profile?.bind(executable),
  };
}
