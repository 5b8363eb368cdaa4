import { describe, expect, test } from "vitest";
import { TOPICS } from "./cases/index.ts";
import { disagreements } from "./compare.ts";
import { readRecording } from "./recording.ts";

const { answers } = readRecording();
const UNANSWERED = ["JAX has not answered this case. Run `npm run judge -- --new`."];

describe("values, types and derivatives are JAX's", () => {
  test.each(TOPICS)("%s", (_, cases) => {
    const failures = cases.flatMap((each) => {
      const found = each.key in answers ? disagreements(each, answers[each.key]) : UNANSWERED;
      return found.map((line) => `${each.title}: ${line}`);
    });
    expect(failures).toEqual([]);
  });
});
