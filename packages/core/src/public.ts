export { CotangentError } from "./errors.ts";
export * from "./tree/public.ts";
