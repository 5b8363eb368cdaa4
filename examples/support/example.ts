import type { Panel } from "./figure.ts";

/** What `examples/NAME/index.ts` exports. The runner finds it by its folder. */
export interface Example {
  /** One line, for the list of examples. */
  readonly summary: string;
  /** Its own options, each given as `--name value`, with a line of help. */
  readonly options?: Readonly<Record<string, string>>;
  /** The chosen backend is the default by now. Read results through `deviceGet`, or `read`. */
  run(context: Context): Promise<void>;
}

export interface Context {
  /** Whether to do only a few seconds' work, as CI does. */
  readonly brief: boolean;
  /** The example's own options, as given. */
  readonly options: Readonly<Record<string, string | undefined>>;
  /** One of them as a number, which must be finite and not negative. */
  number(option: string, fallback: number): number;
  log(line: string): void;
  /** Prints a claim with its verdict. The command fails if any claim does. */
  check(claim: string, holds: boolean): void;
  /** The path of a file in the output folder. */
  output(file: string): string;
  /** Draws panels into NAME.png in the output folder, or into `file`. */
  plot(panels: readonly Panel[], options?: { columns?: number; file?: string }): void;
}

/** A mistake on the command line or in an input file, which needs no stack trace. */
export class UsageError extends Error {}
