export type LinalgParameters = Record<never, never>;
