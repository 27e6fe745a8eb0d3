/** A string-constraint solver that shows its work, for Node and for browsers. */

import init, { solve as solveInWasm } from "backstitch-bindings";

export interface Options {
  /** Which `check-sat` of an SMT-LIB script to solve, from 0. The default is 0. */
  check?: number;
  /** The time limit, in seconds. The default is 30. */
  timeout?: number;
  /** The memory budget, in MB. The default is 512. */
  memory?: number;
  /** Whether to give the steps of the search. The default is false. */
  steps?: boolean;
  /** Whether to take shortcuts that hide the paper's steps. The default is true. */
  shortcuts?: boolean;
  /**
   * The address of `backstitch.wasm`, if a bundler has not put it beside this module. Only the call
   * that loads the module looks at it.
   */
  wasm?: string | URL;
}

export type Value = string | bigint | boolean;

/** An uninterpreted function: its results on some arguments, and its result on all others. */
export interface Table {
  rows: { arguments: Value[]; result: Value }[];
  otherwise: Value;
}

export type Verdict =
  /**
   * `model` has a value for each variable, and has been checked by evaluation. `functions` is
   * there if a script declares uninterpreted ones.
   */
  | { status: "sat"; model: Record<string, Value>; functions?: Record<string, Table> }
  /** `core` has the lines, from 1, of statements that cannot all hold. */
  | { status: "unsat"; core: number[] }
  | { status: "unknown"; reason: string };

export type Result = Verdict & {
  /** Empty unless the option `steps` is set. */
  steps: Step[];
  /** How many checks the text has. */
  checkCount: number;
  /** Places where the text may not mean what its author meant. Read them before trusting `unsat`. */
  warnings: Diagnostic[];
};

export interface Step {
  /** Such as `Split`, `Case` or `Conflict`. Later versions may add kinds. */
  kind: string;
  /** The index of the step that this one hangs under in the search tree. */
  parent?: number;
  title: string;
  /** What happens, in plain words. */
  sentence: string;
  /** The constraints that the step starts from, and those that it gives. */
  before: string[];
  after: string[];
  /** What shows why the step holds. `solve` always gives it. */
  evidence?: Evidence[];
}

export interface Evidence {
  /** Such as `sum` or `systems`. Later versions may add kinds. */
  kind: string;
  /** The evidence in words, one fact a line. */
  lines: string[];
}

export interface Diagnostic {
  severity: "error" | "warning";
  message: string;
  help?: string;
  /** From 1. */
  line: number;
  /** In code points, from 1. */
  column: number;
  /** An edit that probably puts it right: `text.slice(0, start) + replacement + text.slice(end)`. */
  fix?: { start: number; end: number; replacement: string };
}

/** The text cannot be read, or has no check. */
export class InputError extends Error {
  override name = "InputError";

  constructor(readonly diagnostics: Diagnostic[]) {
    const first =
      diagnostics.find(({ severity }): boolean => severity === "error") ?? diagnostics[0];
    super(first && `line ${first.line}, column ${first.column}: ${first.message}`);
  }
}

/** A truth value, the digits of a number, or the code points of a string. */
type Assigned = boolean | string | number[];

interface AssignedTable {
  rows: [Assigned[], Assigned][];
  otherwise: Assigned;
}

interface Answer {
  status?: Verdict["status"];
  model: [string, Assigned][];
  functions: [string, AssignedTable][];
  core: number[];
  reason: string;
  steps?: Step[];
  checkCount: number;
  diagnostics: Diagnostic[];
}

let loaded: Promise<unknown> | undefined;

async function load(address: Options["wasm"]): Promise<unknown> {
  // Bundlers recognise this very form of `new URL`, and copy the file.
  const url = address
    ? new URL(address, import.meta.url)
    : new URL("./backstitch.wasm", import.meta.url);
  if (url.protocol !== "file:") return init({ module_or_path: url });
  // Not an import, which a bundler for browsers would try to follow.
  return init({ module_or_path: process.getBuiltinModule("fs").readFileSync(url) });
}

/**
 * Solves a program in the path language, or an SMT-LIB script.
 *
 * The first call loads the wasm module. The search runs on the calling thread, so a page should
 * call this from a worker unless its problems are small.
 */
export async function solve(text: string, options: Options = {}): Promise<Result> {
  const { check = 0, timeout = 30, memory = 512, steps = false, shortcuts = true } = options;
  if (typeof text !== "string") throw new TypeError("the text must be a string");
  if (!(timeout > 0 && memory > 0)) throw new RangeError("timeout and memory must be above 0");
  await (loaded ??= load(options.wasm).catch((error: unknown): never => {
    loaded = undefined;
    throw error;
  }));
  const answer = solveInWasm(text, { check, timeout, memory, steps, shortcuts }) as Answer;
  const { status, checkCount, diagnostics } = answer;
  if (checkCount === 0) throw new InputError(diagnostics);
  if (!status) throw new RangeError(`check must be below ${checkCount}`);
  return { ...verdict(answer), steps: answer.steps ?? [], checkCount, warnings: diagnostics };
}

function verdict({ status, model, functions, core, reason }: Answer): Verdict {
  if (status === "unsat") return { status, core };
  if (status !== "sat") return { status: "unknown", reason };
  const entries = model.map(([name, value]): [string, Value] => [name, convert(value)]);
  const tables = functions.map(([name, it]): [string, Table] => [name, table(it)]);
  const sat = { status, model: Object.fromEntries(entries) };
  return tables.length > 0 ? { ...sat, functions: Object.fromEntries(tables) } : sat;
}

function table({ rows, otherwise }: AssignedTable): Table {
  return {
    rows: rows.map(([given, result]): Table["rows"][number] => ({
      arguments: given.map(convert),
      result: convert(result),
    })),
    otherwise: convert(otherwise),
  };
}

function convert(value: Assigned): Value {
  if (typeof value === "boolean") return value;
  if (typeof value === "string") return BigInt(value);
  return value.map((letter): string => String.fromCodePoint(letter)).join("");
}
