export type SeriesParameters = Record<never, never>;
