// Asks the solver about checks, and holds its answers against Node.
import { spawnSync } from "node:child_process";
import { type Check, inTime, isValid, loader } from "./node.js";

export interface Case {
  kind: string;
  text: string;
  /** The arguments that Node tries. */
  inputs: string[][];
  /** If only some answers will do: their names, where `invalid` is an error that Node has too. */
  allowed?: string[];
}

/** Whether a loop was compiled, and whether the search through its machine gave the verdict too. */
type Compilation = "decided" | "compiled" | "neither";

export type Answer =
  | ["sat", Record<string, string>, Compilation?]
  | ["unsat", (string[] | null)?, Compilation?]
  | ["unknown" | "error" | "crash", string, Compilation?];

/** The program that answers, its limit on work, and the generator of the checks. */
export type Solver = [string, number, string];

/** The reasons by which the solver says that it has caught a fault of its own. */
const CONFESSIONS = /makes no `assert` fail|could not be retraced/;
/** So many inputs are tried in pairs, one call after the other. */
const PAIRED = 12;
/** A model whose run does not end is a fault, so a busy machine must not make it seem so. */
const MILLISECONDS_FOR_A_MODEL = 30_000;

/** A solver that ends early has crashed on the text after its last answer. */
export function ask(solver: Solver, texts: string[]): Answer[] {
  if (texts.length === 0) return [];
  const input = texts.map((text) => `${text}\0`).join("");
  const options = { input, encoding: "utf8", maxBuffer: 1 << 28 } as const;
  const { stdout, stderr, error } = spawnSync(solver[0], solver.slice(1).map(String), options);
  if (stdout === null) throw error;
  const answers: Answer[] = stdout
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
  if (answers.length === texts.length) return answers;
  return [...answers, ["crash", stderr], ...ask(solver, texts.slice(answers.length + 1))];
}

export function nameOf(text: string, answer: Answer): string {
  return answer[0] === "error" && !isValid(text) ? "invalid" : answer[0];
}

/** What is wrong with an answer, if anything is. */
export async function fault({ text, inputs, allowed }: Case, answer: Answer) {
  if (allowed?.includes(nameOf(text, answer)) === false) {
    return `it should be ${allowed.join(" or ")}: ${JSON.stringify(answer[1])}`;
  }
  if (answer[0] === "error") {
    if (!answer[1].includes("throws while it is loaded") || !isValid(text)) return undefined;
    const load = await loader(text, 1);
    return inTime(() => load()(inputs[0]!).hasLoaded) ? "Node loads it" : undefined;
  }
  if (answer[0] === "crash") return answer[1];
  if (!isValid(text)) return "Node rejects the text";
  if (answer[0] === "unknown") return CONFESSIONS.test(answer[1]) ? answer[1] : undefined;
  if (answer[0] === "unsat") {
    const load = await loader(text, inputs.length + 1 + Math.min(inputs.length, PAIRED) ** 2);
    return inTime(() => faultOfProof(load, inputs, answer[1]));
  }
  const [load, model] = [await loader(text, 1), Object.values(answer[1])];
  const run = inTime(() => load()(model), MILLISECONDS_FOR_A_MODEL);
  return run?.ending === "fails" || (run?.isExcused && !run.hasLoaded)
    ? undefined
    : `${JSON.stringify(model)} is no counterexample`;
}

function faultOfProof(load: () => Check, inputs: string[][], warnings?: string[] | null) {
  const runs = inputs.map((input) => ({ input, ...load()(input) }));
  const shown = (run: { input: string[] }) => JSON.stringify(run.input);
  const failing = runs.find((run) => run.ending === "fails");
  if (failing) return `it fails on ${shown(failing)}`;
  if (!warnings) return undefined;

  const warning = (pattern: RegExp) => warnings.find((it) => pattern.test(it));
  const reaching = runs.find((run) => run.claims.length > 0);
  if (reaching && warning(/^no run/)) return `${shown(reaching)} does reach an assert`;
  const throwing = runs.find((run) => run.ending === "throws");
  if (throwing && !warning(/ throw/)) return `nothing says that ${shown(throwing)} throws`;
  const example = /^`check\(([^…]*)\)` throws/.exec(warning(/` throws/) ?? "")?.[1];
  if (example !== undefined && load()(new Function(`return [${example}]`)()).ending !== "throws") {
    return `(${example}) does not throw`;
  }
  if (warning(/ change/)) return undefined;
  const kept = runs.filter((run) => run.ending !== "discarded").slice(0, PAIRED);
  for (const [first, second] of kept.flatMap((a) => kept.map((b) => [a, b] as const))) {
    const check = load();
    check(first.input);
    if (check(second.input).ending !== second.ending) {
      return `nothing says that ${shown(second)} ends differently after ${shown(first)}`;
    }
  }
  return undefined;
}
