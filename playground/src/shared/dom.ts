/** The page's element with this id, which must be of this kind. */
export function find<T extends HTMLElement>(id: string, kind: new () => T): T {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`The page has no ${kind.name} called "${id}".`);
}

/** Strings among the children become text nodes, so nothing is ever parsed as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function show(id: string, ...children: (Node | string)[]): void {
  find(id, HTMLElement).replaceChildren(...children);
}

export function duration(milliseconds: number): string {
  const rounded = Number(milliseconds.toPrecision(3));
  const [scale, unit] = rounded < 1 ? [1000, "µs"] : rounded < 1000 ? [1, "ms"] : [0.001, "s"];
  return `${Number((rounded * scale).toPrecision(3))}\u00a0${unit}`;
}
