import { ARRAYS } from "./arrays.ts";
import type { Case } from "./case.ts";
import { CONTROL } from "./control.ts";
import { ELEMENTWISE } from "./elementwise.ts";
import { MATRICES } from "./matrices.ts";

export const CASES: [name: string, each: Case][] = Object.entries({
  ...ELEMENTWISE,
  ...ARRAYS,
  ...MATRICES,
  ...CONTROL,
});
