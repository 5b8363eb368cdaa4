// A pass stamps each equation that it emits with the site of the one that it is rewriting, so a
// derivative knows the user's line without any rule having to pass it on.

let site: string | undefined;

export function currentSite(): string | undefined {
  return site;
}

/** Makes this the site of the equations to come, and returns the one before. */
export function enterSite(next: string | undefined): string | undefined {
  const previous = site;
  site = next;
  return previous;
}
