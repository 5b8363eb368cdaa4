import { type Atom, type Builder, divide, type Operation } from "@cotangent/core";
import { filled, type Marks, marked, unmarked } from "../lifting.ts";
import { cut, type Policy } from "./cut.ts";

/**
 * Emits, ahead of a scan, the work that is the same at every step. The `pinned` constants, and all
 * that depends on them, stay inside; they come last among the new scan's constants.
 */
export function hoistInvariants(
  builder: Builder,
  scan: Operation<"scan">,
  inputs: readonly Atom[],
  pinned: Marks = filled(scan.constants, false),
  policy: Policy = {},
): { readonly scan: Operation<"scan">; readonly inputs: readonly Atom[] } {
  const [constants, rest] = divide(inputs, scan.constants);
  const varying = [...pinned, ...filled(rest.length, true)];
  const forced = filled(scan.body.outputs.length, true);
  const { known, unknown: body } = cut(scan.body, varying, forced, policy);
  const invariants = [
    ...builder.inline(known, unmarked(constants, pinned)),
    ...marked(constants, pinned),
  ];
  return {
    scan: { ...scan, body, constants: invariants.length },
    inputs: [...invariants, ...rest],
  };
}
