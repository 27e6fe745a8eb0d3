// Runs a check in Node, as the manual says that it is meant.
import vm from "node:vm";
import { compileAll, hasFiles, link } from "./files.js";

/** How a call of `check` ends. Only the first failed `assert` or `assume` counts, even if it is caught. */
export type Ending = "fails" | "discarded" | "throws" | "returns";

export interface Run {
  ending: Ending;
  /** Whether the top level ran to its end. */
  hasLoaded: boolean;
  /** Whether it was discarded only because Node cannot run it here. */
  isExcused: boolean;
  /** The first argument of each `assert` that the call reaches. Those of the top level do not count. */
  claims: unknown[];
}

/** Calls `check` in a program that has been loaded. */
export type Check = (inputs: string[]) => Run;

const MILLISECONDS = 500;
const QUIET = { log() {}, warn() {}, error() {} };
const GLOBALS = new Set(Object.keys(globalThis));

const isModule = (text: string) =>
  /\bexport\b/.test(text) && !compiles(() => vm.compileFunction(text));

function compiles(compile: () => unknown): boolean {
  try {
    compile();
    return true;
  } catch {
    return false;
  }
}

/** Whether Node can read the text: as a module if it has an `export`, and else as CommonJS. */
export function isValid(text: string): boolean {
  if (hasFiles(text)) return compiles(() => compileAll(text));
  return compiles(() =>
    isModule(text) ? new vm.SourceTextModule(text) : vm.compileFunction(text),
  );
}

/** Runs the top level with some more globals, and gives `check`. */
type Start = (globals: Record<"assert" | "assume" | "console", unknown>) => unknown;

function startOf(text: string): Start {
  const exports = /\bexport\b\s*(?:\{[^}]*\}|default\b(?=\s*function\b)|(default\b))?/g;
  const withoutExports = () => text.replace(exports, (_, value) => (value ? ";0," : ";"));
  const body = isModule(text) ? `"use strict";${withoutExports()}` : text;
  const inFunction = new Function("assert", "assume", "console", `${body}\n;return check;`);
  // A new context takes a hundred times as long, and only differs if the script has a global's name.
  const declared = [...text.matchAll(/^(?:var|let|const|function) (\w+)/gm)];
  const needsContext = !isModule(text) && declared.some(([, name = ""]) => name in globalThis);
  return (globals) => {
    if (needsContext) return vm.runInNewContext(`${text}\n;check`, globals);
    // Code that is not strict makes a global by assigning to it.
    for (const key of Object.keys(globalThis)) {
      if (!GLOBALS.has(key)) Reflect.deleteProperty(globalThis, key);
    }
    return inFunction(globals.assert, globals.assume, globals.console);
  };
}

function checkOf(start: Start): Check {
  let [ending, claims]: [Ending | undefined, unknown[]] = [undefined, []];
  const stop = (why: Ending) => {
    ending ??= why;
    throw new Error(why);
  };
  const assume = (condition: unknown) => void (condition || stop("discarded"));
  const assert = (claim: unknown) => {
    if (ending === undefined) claims.push(claim);
    if (!claim) stop("fails");
  };
  let check: unknown;
  return (inputs) => {
    [ending, claims] = [undefined, []];
    let isExcused = false;
    try {
      check ??= start({ assert, assume, console: QUIET });
      claims = [];
      (check as (...inputs: string[]) => unknown)(...inputs);
    } catch (error) {
      // How long a string can be is up to the engine, and no part of the language.
      // And a global that only the top level uses is taken to exist where the program really runs.
      const { message = "" } = Object(error) as Partial<Error>;
      isExcused =
        message === "Invalid string length" || (!check && message.endsWith("not defined"));
      ending ??= isExcused ? "discarded" : "throws";
    }
    return { ending: ending ?? "returns", hasLoaded: check !== undefined, isExcused, claims };
  };
}

/** Gives a function that starts the program afresh, up to so many times. The text must be valid. */
export async function loader(text: string, times: number): Promise<() => Check> {
  if (hasFiles(text)) {
    const linked = await Promise.all(Array.from({ length: times }, () => link(text)));
    return () => checkOf(linked.pop()!);
  }
  const start = startOf(text);
  return () => checkOf(start);
}

const BUILT_INS = [Object, Array, String, Number, Math, JSON, RegExp, Map, Set].map(
  (owner) => [owner, Object.entries(Object.getOwnPropertyDescriptors(owner))] as const,
);

/** Checks share this realm, and a typo can make one of them write to a function such as `Object.values`. */
function restoreBuiltIns(): void {
  for (const [owner, properties] of BUILT_INS) {
    for (const [name, property] of properties) Reflect.defineProperty(owner, name, property);
  }
}

const [context, callJob] = [vm.createContext(), new vm.Script("job()")];

/** What the job gives, unless it takes so long that it probably loops for ever. */
export function inTime<T>(job: () => T, timeout = MILLISECONDS): T | undefined {
  context.job = job;
  try {
    return callJob.runInContext(context, { timeout });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    return undefined;
  } finally {
    restoreBuiltIns();
  }
}
