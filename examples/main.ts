// npm run example -- NAME [options]

import { CotangentError } from "cotangent";
import { UsageError } from "./support/example.ts";
import { runCommand } from "./support/runner.ts";

try {
  const checks = await runCommand(process.argv.slice(2));
  if (!checks.every(({ holds }) => holds)) process.exitCode = 1;
} catch (error) {
  if (!(error instanceof UsageError || error instanceof CotangentError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
