import * as Plot from "@observablehq/plot";
import { type Axis, COLOURS, heatmap, type Panel, zip } from "../support/figure.ts";
import { type Box, exactField, type Mode } from "./box.ts";
import type { Units } from "./cavity.ts";
import { type Electric, type Ruler, steps } from "./score.ts";

/** The learnt walls on the diagonal plane that holds one of the box's edges and a corner. */
export async function cornerPanel(hash: Ruler, plain: Ruler, box: Box): Promise<Panel> {
  const reach = 0.03 * Math.min(...box.sides);
  const [count, from, to] = [60, -reach, 3 * reach];
  // Plot takes each sample to be at the middle of its cell.
  const half = (to - from) / count / 2;
  const offsets = steps({ domain: [from + half, to - half], count });
  const [x, y, z] = box.low;
  const points = offsets.flatMap((up) => offsets.map((along) => [x + along, y + along, z + up]));
  const [first, last] = [1e3 * from, 1e3 * to];
  const frame = { width: count, height: count, x1: first, x2: last, y1: first, y2: last };
  const outline = async (ruler: Ruler, stroke: string) =>
    Plot.contour(await ruler(points), {
      ...frame,
      thresholds: [0],
      stroke,
      strokeWidth: 2,
      clip: true,
    });
  const domain = [0.9 * first, 0.9 * last];
  const exact = zip([0, 0, last], [last, 0, 0]);
  return {
    title: "The walls at a corner",
    legend: { exact: COLOURS.grey, "hash grid": COLOURS.blue, "plain MLP": COLOURS.orange },
    x: { label: "x = y, from the corner (mm)", domain },
    y: { label: "z (mm)", domain },
    marks: [
      Plot.line(exact, { stroke: COLOURS.grey, strokeWidth: 5, clip: true }),
      await outline(plain, COLOURS.orange),
      await outline(hash, COLOURS.blue),
    ],
  };
}

/** Eₓ on the plane of constant x through the source, and its error if the mode is known. */
export async function slicePanels(
  electric: Electric,
  ruler: Ruler,
  [x, time]: [x: number, time: number],
  { centre, reach, length }: Units,
  mode?: Mode,
): Promise<Panel[]> {
  const [y, z] = [1, 2].map((axis): Axis => {
    const half = reach[axis] * length;
    const domain = [centre[axis] - half, centre[axis] + half] as const;
    return { label: `${"xyz"[axis]} (m)`, domain, count: 64 };
  });
  const events = steps(z).flatMap((up) => steps(y).map((across) => [x, across, up, time]));
  const distances = await ruler(events);
  const masked = (values: number[]) => values.map((each, at) => (distances[at] < 0 ? each : 0));
  const found = (await electric(events)).map(([Ex]) => Ex);
  const title = `Ex (V/m) at x = ${x.toPrecision(2)} m and 0.75 of the time span`;
  const panel = heatmap(title, masked(found), y, z);
  if (mode === undefined) return [panel];
  const errors = events.map((event, at) => found[at] - exactField(mode, event, time)[0]);
  return [panel, heatmap("Its error against the exact mode (V/m)", masked(errors), y, z)];
}
