import type { Identity, Library, Role } from "./types.ts";

export const LIBRARIES: Record<Library, string> = {
  cotangent: "Cotangent",
  "jax-js": "jax-js",
  tfjs: "TensorFlow.js",
  "by-hand": "JS by hand",
  jax: "JAX",
  pytorch: "PyTorch",
  numpy: "NumPy",
};

export const ROLES: Record<Role, string> = {
  node20: "Node 20",
  "one-thread": "1 thread",
  "two-threads": "2 threads",
  tenfold: "10× the size",
};

export const isNative = (library: Library): boolean =>
  library === "jax" || library === "pytorch" || library === "numpy";

export function nameOf({ library, form, role, threads }: Identity): string {
  const count = threads && `${threads} ${threads === 1 ? "thread" : "threads"}`;
  const details = new Set([form, role && ROLES[role], count].filter(Boolean));
  return [LIBRARIES[library], ...details].join(", ");
}
