import type { SeriesPrimitive } from "../ir/program.ts";
import type { Rules } from "../ir/rules.ts";
import { placeGroups } from "../ir/series.ts";
import { sizeOf } from "../ir/shape.ts";
import { type HostValue, hostValue } from "../runtime/storage.ts";
import type { Evaluation } from "./dense.ts";

export const SERIES_RULES: Rules<Evaluation, HostValue[], SeriesPrimitive> = {
  seriesProduct: ({ axis, listings: [listing] }, [first, second, { data: table }], [type]) => {
    const result = hostValue(type);
    const [outer, inner] = [type.shape.slice(0, axis), type.shape.slice(axis + 1)].map(sizeOf);
    const startOf = ({ type: { shape } }: HostValue, batch: number, row: number) =>
      (batch * shape[axis] + row) * inner;
    const totals = new Float64Array(inner);
    const spans = placeGroups(listing).flatMap(({ rows, terms, firstPair }) =>
      Array.from({ length: rows }, (_, row) => ({ from: firstPair + 2 * row * terms, terms })),
    );
    for (let batch = 0; batch < outer; batch++) {
      for (let row = 0; row < spans.length; row++) {
        const { from, terms } = spans[table[listing[0] + row]];
        totals.fill(0);
        for (let pair = from; pair < from + 2 * terms; pair += 2) {
          const x = startOf(first, batch, table[pair]);
          const y = startOf(second, batch, table[pair + 1]);
          for (let at = 0; at < inner; at++) totals[at] += first.data[x + at] * second.data[y + at];
        }
        result.data.set(totals, startOf(result, batch, row));
      }
    }
    return [result];
  },
};
