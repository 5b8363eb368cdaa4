// Parsers return what is wrong with a file. Only the public functions throw it.

import type { ErrorCode } from "@cotangent/core/public";
import { type Either, isLeft, left } from "fp-ts/Either";
import { refuse } from "../arguments.ts";

export interface Fault {
  readonly code: ErrorCode;
  readonly why: string;
}

export type Parsed<Result> = Either<Fault, Result>;

export function invalid(why: string): Parsed<never> {
  return left({ code: "invalid-file", why });
}

export function unsupported(why: string): Parsed<never> {
  return left({ code: "unsupported", why });
}

export function tooLarge(why: string): Parsed<never> {
  return left({ code: "limit-exceeded", why });
}

export function truncated(part: string, needed: number, present: number): Parsed<never> {
  return invalid(`the file is truncated: ${part} needs ${needed} bytes, and ${present} are there.`);
}

/** Says which array of an archive a fault is in. */
export function within<Result>(name: string, parsed: Parsed<Result>): Parsed<Result> {
  if (!isLeft(parsed)) return parsed;
  return left({ ...parsed.left, why: `in ${quote(name)}, ${parsed.left.why}` });
}

export function orThrow<Result>(operation: string, parsed: Parsed<Result>): Result {
  return isLeft(parsed) ? refuse(operation, parsed.left.why, parsed.left.code) : parsed.right;
}

/** Text from a file, made short and harmless enough for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}
