import { expect } from "vitest";

/** Matches a `CotangentError` with this code and message. */
export function failure(code: string, message: RegExp) {
  return expect.objectContaining({
    name: "CotangentError",
    code,
    message: expect.stringMatching(message),
  });
}
