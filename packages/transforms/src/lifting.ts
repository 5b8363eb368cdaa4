import { type Program, range } from "@cotangent/core";

// Each transform marks some values: as having a tangent, a batch axis, or a dependence on the
// unknown inputs. A loop must mark a carry alike before and after a step, and branches must agree.

export type Marks = readonly boolean[];

/** A transformed program, or programs, and which of the original's results are marked. */
export interface Marked {
  readonly marks: Marks;
}

/** Transforms a program for these marks on its inputs, marking at least the `forced` results. */
export type Lift<Result> = (program: Program, marks: Marks, forced: Marks) => Result;

/** Marks more and more carries until a step marks no new one. */
export function liftLoop<Result extends Marked>(
  lift: Lift<Result>,
  body: Program,
  initial: Marks,
  { constants, carries }: { readonly constants: number; readonly carries: number },
): { readonly lifted: Result; readonly marks: Marks } {
  for (let marks = initial; ; ) {
    const carried = marks.slice(constants, constants + carries);
    const lifted = lift(body, marks, carried);
    if (carried.every((mark, at) => mark === lifted.marks[at])) return { lifted, marks };
    marks = marks.toSpliced(constants, carries, ...lifted.marks.slice(0, carries));
  }
}

/** Marks a result in every branch if any branch marks it. */
export function liftBranches<Result extends Marked>(
  lift: Lift<Result>,
  branches: readonly Program[],
  marks: Marks,
): Result[] {
  const attempts = branches.map((branch) => lift(branch, marks, []));
  const union = attempts[0].marks.map((_, at) => attempts.some((each) => each.marks[at]));
  return attempts.map((attempt, index) =>
    union.every((mark, at) => mark === attempt.marks[at])
      ? attempt
      : lift(branches[index], marks, union),
  );
}

export function marked<Entry>(entries: readonly Entry[], marks: Marks): Entry[] {
  return entries.filter((_, at) => marks[at]);
}

export function unmarked<Entry>(entries: readonly Entry[], marks: Marks): Entry[] {
  return entries.filter((_, at) => !marks[at]);
}

export function countMarks(marks: Marks, start = 0, length: number = marks.length): number {
  return marks.slice(start, start + length).filter(Boolean).length;
}

/** The inverse of `marked`: the entries in their places, with gaps between. */
export function spread<Entry>(entries: readonly Entry[], marks: Marks): (Entry | undefined)[] {
  let next = 0;
  return marks.map((mark) => (mark ? entries[next++] : undefined));
}

/** The inverse of `marked` and `unmarked` together. */
export function merge<Entry>(
  marks: Marks,
  those: readonly Entry[],
  others: readonly Entry[],
): Entry[] {
  let [first, second] = [0, 0];
  return marks.map((mark) => (mark ? those[first++] : others[second++]));
}

export function filled(length: number, mark: boolean): boolean[] {
  return range(length).map(() => mark);
}

export function isPresent<Entry>(entry: Entry | undefined): entry is Entry {
  return entry !== undefined;
}
