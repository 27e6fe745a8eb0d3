/** A string-constraint solver that shows its work, for Node and for browsers. */

import { solve as solveInWasm } from "backstitch-bindings";

import { load } from "./load.js";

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
  /**
   * The path of the text's file. Imports are found from there, and an ending such as `.js` or `.ts`
   * says which language it is.
   */
  name?: string;
  /** The function of JavaScript or TypeScript to check. The default is `check`. */
  function?: string;
  /** The name of a string. After `sat`, the result has `all` the values that it can have. */
  all?: string;
  /**
   * Where imports come from: texts by their paths, such as `{ "src/clean.ts": "…" }`, or `disk` from
   * `backstitch/node`. By default there are none.
   */
  modules?: Record<string, string> | Disk;
}

declare const isDisk: unique symbol;

/** The type of `disk`, which `backstitch/node` exports. */
export interface Disk {
  readonly [isDisk]: true;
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
   * there if a script declares uninterpreted ones. For JavaScript, `model` is a counterexample, and
   * `replay` follows it through the check.
   */
  | {
      status: "sat";
      model: Record<string, Value>;
      functions?: Record<string, Table>;
      replay?: Replay;
      all?: AllValues;
    }
  /**
   * `core` has the lines, from 1, of statements that cannot all hold. For JavaScript, no input makes
   * an `assert` fail; if `reachesAssertion` is false, that is because none gets as far as one.
   */
  | { status: "unsat"; core: number[]; reachesAssertion?: boolean }
  | { status: "unknown"; reason: string };

/** The values of a string with which the path can be taken, or an `assert` can fail. */
export interface AllValues {
  /** In the path language, such as `/(ab)*a/`. It is missing if it would take pages. */
  language?: string;
  /** The same as a JavaScript regex, such as `/^(?:ab)*a$/`. */
  javascript?: string;
  /** If this is false, there may be more values. Those that are given are right. */
  exact: boolean;
  /** Some of the shortest. */
  examples: string[];
}

/** What a check in JavaScript does on its counterexample. */
export interface Replay {
  /** The first calls that gave a value, in the order in which they ended. */
  calls: Call[];
  /** How many more there were. */
  omitted: number;
  /** The `assert` that fails. */
  failed: Place;
}

/** A part of the text. Lines and columns count from 1, and columns in code points. */
export interface Place {
  line: number;
  column: number;
  code: string;
}

export interface Call {
  /** Its place in the text. For a call in an imported file, that of the call which led there. */
  place: Place;
  /** Where it is written, and how. `file` is there if that is an imported file. */
  source: { file?: string; line: number; code: string };
  /** How many calls it is within. */
  depth: number;
  /** The string that it searched or was called on, if any. */
  subject?: string;
  /** Each match is `subject.slice(start, end)`, as group 0, and is followed by its own groups. */
  captures: { group: number; start: number; end: number }[];
  /** What it gave, as JavaScript writes it. */
  result: string;
}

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
  /** For JavaScript, the line that the step comes from, from 1. */
  line?: number;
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
  isJavaScript: boolean;
  replay?: Omit<Replay, "calls"> & { calls: (Omit<Call, "subject"> & { subject?: number[] })[] };
  all?: Omit<AllValues, "examples"> & { examples: number[][] };
  refusal?: string;
  reachesAssertion?: boolean;
  steps?: Step[];
  checkCount: number;
  diagnostics: Diagnostic[];
}

/**
 * Solves a program in the path language, an SMT-LIB script, or a check in JavaScript.
 *
 * The first call loads the wasm module. The search runs on the calling thread, so a page should
 * call this from a worker unless its problems are small.
 */
export async function solve(text: string, options: Options = {}): Promise<Result> {
  const { check = 0, timeout = 30, memory = 512, steps = false, shortcuts = true } = options;
  if (typeof text !== "string") throw new TypeError("the text must be a string");
  if (!(timeout > 0 && memory > 0)) throw new RangeError("timeout and memory must be above 0");
  const { name = "", modules = {} } = options;
  const disk = "resolve" in modules && typeof modules.resolve === "function" ? modules : undefined;
  const files = disk ? [] : Object.entries(modules).map(checkedFile);
  await load(options.wasm);
  const limits = { check, timeout, memory, steps, shortcuts };
  const settings = { ...limits, name, function: options.function, all: options.all, files };
  const answer = solveInWasm(text, settings, disk) as Answer;
  const { status, checkCount, diagnostics } = answer;
  if (checkCount === 0) throw new InputError(diagnostics);
  if (answer.isJavaScript) refuseLoneSurrogates(text);
  if (!status) throw new RangeError(`check must be below ${checkCount}`);
  if (answer.refusal) throw new RangeError(`all: ${answer.refusal}`);
  return { ...verdict(answer), steps: answer.steps ?? [], checkCount, warnings: diagnostics };
}

function checkedFile([name, text]: [string, unknown]): [string, string] {
  if (typeof text !== "string") throw new TypeError(`the module ${name} must be a string`);
  refuseLoneSurrogates(text, ` in ${name}`);
  return [name, text];
}

/** Half a pair reaches the solver as U+FFFD, so the answer would be about another program. */
function refuseLoneSurrogates(text: string, where = ""): void {
  const index = text.search(/\p{Surrogate}/u);
  if (index < 0) return;
  const lines = text.slice(0, index).split(/\r\n?|\n/);
  const [line, column] = [lines.length, Array.from(lines.at(-1) ?? "").length + 1];
  const message = `half of a surrogate pair${where} must be written as an escape`;
  throw new InputError([{ severity: "error", message, line, column }]);
}

function verdict(answer: Answer): Verdict {
  const { status, model, functions, core, reason, replay, reachesAssertion } = answer;
  if (status === "unsat") {
    return reachesAssertion === undefined ? { status, core } : { status, core, reachesAssertion };
  }
  if (status !== "sat") return { status: "unknown", reason };
  const entries = model.map(([name, value]): [string, Value] => [name, convert(value)]);
  const tables = functions.map(([name, it]): [string, Table] => [name, table(it)]);
  const all = answer.all && { all: { ...answer.all, examples: answer.all.examples.map(spell) } };
  const sat = { status, model: Object.fromEntries(entries), ...all };
  if (replay) {
    const calls = replay.calls.map(({ subject, ...call }): Call =>
      subject ? { ...call, subject: spell(subject) } : call,
    );
    return { ...sat, replay: { ...replay, calls } };
  }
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
  return spell(value);
}

function spell(letters: number[]): string {
  return letters.map((letter): string => String.fromCodePoint(letter)).join("");
}
