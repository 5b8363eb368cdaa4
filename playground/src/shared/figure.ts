import { type PlotOptions, plot } from "@observablehq/plot";
import { find } from "./dom.ts";

export const COLOURS: readonly string[] = ["#4269d0", "#e8833a", "#3ca951", "#a463f2"];

/** Gives a function that draws in this element, at its width whenever that changes. */
export function figure(id: string): (options?: PlotOptions) => void {
  const frame = find(id, HTMLElement);
  let current: PlotOptions | undefined;
  let width = frame.clientWidth;
  const draw = (options?: PlotOptions) => {
    current = options;
    if (!options) return frame.replaceChildren();
    const style = { fontSize: "12px", background: "none" };
    frame.replaceChildren(plot({ width, height: 260, marginBottom: 36, style, ...options }));
  };
  new ResizeObserver(() => {
    if (frame.clientWidth === width || frame.clientWidth === 0) return;
    width = frame.clientWidth;
    requestAnimationFrame(() => draw(current));
  }).observe(frame);
  return draw;
}
