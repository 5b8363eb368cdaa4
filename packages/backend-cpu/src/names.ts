/** An identifier for a kernel. It is made of the compiler's own words, never the user's. */
export function kernelName(
  kernel: { readonly kind: string; readonly name?: string },
  position: number,
): string {
  return `${(kernel.name ?? kernel.kind).replace(/\W/g, "_")}_${position}`;
}
