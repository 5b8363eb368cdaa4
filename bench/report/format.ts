import { markdownTable } from "markdown-table";
import { OURS, type Verdict } from "../harness/targets.ts";
import type { Outcome, Target } from "../harness/types.ts";

const digits = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });

function scaled(value: number, step: number, units: string[]): string {
  const power = Math.floor(Math.log(value) / Math.log(step));
  const index = Math.max(0, Math.min(power, units.length - 1));
  return `${digits.format(value / step ** index)} ${units[index]}`;
}

export const duration = (ms: number): string => scaled(ms * 1e6, 1000, ["ns", "µs", "ms", "s"]);
export const bytes = (count: number): string => scaled(count, 1024, ["B", "KiB", "MiB", "GiB"]);
export const times = (ratio: number): string => `${digits.format(ratio)}×`;
export const marked = (result: Verdict["result"]): string =>
  result === "missed" ? "**missed**" : result;

/** A warm time, or why there is none. */
export function warmCell(outcome: Outcome): string {
  if (outcome.status === "timed") {
    return `${duration(outcome.warmMs)}${outcome.samples ? "" : "†"}${outcome.agreesWith ? "" : "‡"}`;
  }
  const brief = outcome.status === "too slow" || outcome.status === "unsupported";
  return brief ? outcome.reason : outcome.status;
}

export function describeTarget(target: Target): string {
  const { ours } = target;
  const whose = ours.name === OURS.name ? "" : `${ours.name}: `;
  if (target.measure === "peakBytes") return `${whose}peak memory under ${bytes(target.bytes)}`;
  if (ours.role === "tenfold") {
    const what = target.measure === "warmMs" ? "time" : "memory";
    return `${whose}at most ${times(1 / target.ratio)} the ${what}`;
  }
  const when = target.measure === "firstMs" ? "first call " : "";
  return `${whose}${when}${times(target.ratio)} ${target.against.name}`;
}

/** The figure that a target is judged by, in the terms in which the target is described. */
export function achieved({ target, ours, ratio }: Verdict): string {
  if (target.measure === "peakBytes") return ours?.peakBytes ? bytes(ours.peakBytes) : "";
  if (ratio === undefined) return "";
  return times(target.ours.role === "tenfold" ? 1 / ratio : ratio);
}

export function table(header: string[], rows: string[][]): string {
  if (rows.length === 0) return "Not measured.";
  const escaped = rows.map((row) => row.map((cell) => cell.replace(/[|<]/g, "\\$&")));
  return markdownTable([header, ...escaped], { alignDelimiters: false });
}
