/** What went wrong, for programs to branch on. Codes are stable; messages may improve. */
export type ErrorCode =
  | "shape-mismatch"
  | "dtype-mismatch"
  | "tree-mismatch"
  | "invalid-argument"
  | "invalid-axis"
  | "invalid-index"
  | "invalid-program"
  | "ragged-array"
  | "numeric-coercion"
  | "escaped-tracer"
  | "traced-read"
  | "device-read"
  | "async-function"
  | "not-differentiable"
  | "not-linear"
  | "limit-exceeded"
  | "out-of-memory"
  | "unsupported"
  | "backend-mismatch"
  | "backend-unavailable"
  | "device-fault"
  | "disposed"
  | "check-failed"
  | "not-a-number"
  | "invalid-file";

/** Every error the library raises. The message ends with the line of the caller's code. */
export class CotangentError extends Error {
  override readonly name = "CotangentError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    const line = userLine();
    super(line === undefined ? message : `${message}\n  in your code at ${line}`, options);
    this.code = code;
  }
}

/** Throws a `CotangentError` from expression position. */
export function fail(code: ErrorCode, message: string): never {
  throw new CotangentError(code, message);
}

const FRAME_LOCATION = /(?:\(|at (?:async )?|@)((?:[a-z]+:|\/|[A-Z]:\\)[^()]*:\d+:\d+)\)?$/;

/** The innermost stack frame outside the library, unless a bundler has merged the two. */
export function userLine(): string | undefined {
  const locations = deepStack()
    .split("\n")
    .flatMap((frame) => FRAME_LOCATION.exec(frame)?.[1] ?? []);
  if (locations.length === 0) return undefined;
  const isLibrary = libraryTest(locations[0]);
  return locations.find((location) => !isLibrary(location) && !/^(node|wasm):/.test(location));
}

/** Nested transforms and deep trees bury the caller far below the ten frames that V8 keeps by default. */
function deepStack(): string {
  const limit: unknown = Reflect.get(Error, "stackTraceLimit");
  Reflect.set(Error, "stackTraceLimit", 2000);
  const { stack } = new Error();
  Reflect.set(Error, "stackTraceLimit", limit);
  return stack ?? "";
}

/** Built, the library is the folder of this file; from source, it is every package's `src`. */
function libraryTest(ownLocation: string): (location: string) => boolean {
  const folder = ownLocation.replace(/[^/\\]*$/, "");
  const packages = folder.replace(/core[/\\]src[/\\]$/, "");
  if (packages === folder) return (location) => location.startsWith(folder);
  return (location) =>
    location.includes("fp-ts") ||
    (location.startsWith(packages) &&
      /^[^/\\]+[/\\]src[/\\]/.test(location.slice(packages.length)));
}
