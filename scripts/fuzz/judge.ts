import { withoutSimplifying } from "@cotangent/transforms";
import { type Backend, CotangentError, jit, type Tensor } from "cotangent";
import { arb, checkBackends, checkGrads, checkSame } from "cotangent/testing";
import fc from "fast-check";

/** How many programs have met each check. */
export class Tally {
  programs = 0;
  large = 0;
  simplified = 0;
  references = 0;
  differenced = 0;
}

export interface Trial {
  readonly program: arb.RandomProgram;
  readonly options: arb.ProgramOptions;
}

const TRANSFORMS = ["jvp", "grad", "vmap", "jacfwd", "jacrev", "jit", "jet", "laplacian"] as const;

/** Random programs of every kind. A device without doubles gets no explicit float64. */
export function trials(hasDoubles: boolean, largeShare = 0.03): fc.Arbitrary<Trial> {
  const dtypes = [undefined, "float32", ...(hasDoubles ? ["float64" as const] : [])] as const;
  const kinds = dtypes.flatMap((dtype) =>
    [false, true].flatMap((awkward) =>
      [false, true].map((large) => {
        const options = { transforms: TRANSFORMS, dtype, awkward, large };
        const share = (large ? largeShare : 1 - largeShare) * (awkward ? 1 : 2);
        const arbitrary = arb.program(options).map((program) => ({ program, options }));
        return { arbitrary, weight: Math.round(1000 * share) };
      }),
    ),
  );
  return fc.oneof(...kinds);
}

/** Throws if any two ways of running the program disagree. */
export async function judge(
  { program, options }: Trial,
  backends: readonly Backend[],
  tally: Tally,
): Promise<void> {
  const { args, reference, transforms } = program;
  // Every check traces its function, and this way only the first pays for the transforms.
  const f = jit(program.f);
  await checkBackends(f, args, backends);
  tally.programs++;
  if (options.large) {
    tally.large++;
    return;
  }
  const unsimplified = (...xs: Tensor[]) => withoutSimplifying(() => program.f(...xs));
  checkSame(f, unsimplified, args);
  tally.simplified++;
  if (transforms.length > 0) {
    checkSame(f, reference, args);
    tally.references++;
  }
  // Where two kinks meet, as at an awkward point, no rule need match the slope of their sum.
  if (!options.awkward && matchesDifferences({ ...program, f })) tally.differenced++;
}

/** Reverse mode transposes forward mode, so it answers for the rules of both. */
function matchesDifferences({ f, args }: arb.RandomProgram): boolean {
  try {
    return checkGrads(f, args, { order: 1, modes: ["rev"], probes: 2 }).confirmed > 0;
  } catch (error) {
    if (error instanceof CotangentError && error.code === "not-differentiable") return false;
    throw error;
  }
}
