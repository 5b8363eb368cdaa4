import { type HostValue, type Literal, type Program, sizeOf } from "@cotangent/core";
import { analyse } from "./analysis.ts";
import { emptyReach, type Fact, reachOf } from "./reach.ts";
import { Sets } from "./sets.ts";

/** The entries of a matrix that may not be zero, row after row, each row's in ascending order. */
export interface Pattern {
  readonly rows: number;
  readonly columns: number;
  /** Row i has the entries from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  /** The column of each entry. */
  readonly indices: Int32Array;
}

/**
 * The pattern of a program that is linear in its last inputs. For each of the others, `constants`
 * has its value if that may be relied on.
 */
export function findPattern(
  name: string,
  program: Program,
  constants: readonly (HostValue | Literal | undefined)[],
): Pattern {
  let columns = 0;
  const inputs = program.inputs.map(({ type }, at): Fact => {
    if (at < constants.length) return { type, known: constants[at] };
    const reach = emptyReach(type.shape);
    for (let element = 0; element < sizeOf(type.shape); element++) reach.data[element] = ++columns;
    return { type, reach };
  });
  const sets = new Sets(name, columns);
  const rows = analyse(sets, program, inputs).flatMap((fact) => [...reachOf(fact).data]);
  const entries = rows.reduce((total, set) => total + sets.sizeOf(set), 0);
  sets.checkEntries(entries);
  const [starts, indices] = [new Int32Array(rows.length + 1), new Int32Array(entries)];
  for (const [row, set] of rows.entries()) {
    indices.set(sets.membersOf(set), starts[row]);
    starts[row + 1] = starts[row] + sets.sizeOf(set);
  }
  return { rows: rows.length, columns, starts, indices };
}

export function lengthOf({ starts }: Pattern, row: number): number {
  return starts[row + 1] - starts[row];
}

/** The row of each entry. */
export function rowsOfEntries({ rows, starts, indices }: Pattern): Int32Array {
  const owners = new Int32Array(indices.length);
  for (let row = 0; row < rows; row++) owners.fill(row, starts[row], starts[row + 1]);
  return owners;
}

/** The transpose of the pattern with only the rows that are `kept`. */
export function transposePattern(
  pattern: Pattern,
  kept: (row: number) => boolean = () => true,
): Pattern {
  const forEntries = (visit: (row: number, column: number) => void) => {
    for (let row = 0; row < pattern.rows; row++) {
      if (!kept(row)) continue;
      for (let at = pattern.starts[row]; at < pattern.starts[row + 1]; at++)
        visit(row, pattern.indices[at]);
    }
  };
  const starts = new Int32Array(pattern.columns + 1);
  forEntries((_, column) => starts[column + 1]++);
  for (let column = 0; column < pattern.columns; column++) starts[column + 1] += starts[column];
  const [indices, next] = [new Int32Array(starts[pattern.columns]), starts.slice()];
  forEntries((row, column) => {
    indices[next[column]++] = row;
  });
  return { rows: pattern.columns, columns: pattern.rows, starts, indices };
}
