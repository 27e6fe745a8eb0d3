// Compares the solver with Node on seeded random checks: `oracle SOLVER FIRST_SEED COUNT`.
import { spawnSync } from "node:child_process";
import { type Case, makeCase, runner } from "./cases.js";

const BATCH = 250;
/** A run in which more are unanswered has tested too little. */
const MOST_UNANSWERED = 0.1;

type Answer = ["sat", { x: string }] | ["unsat"] | ["unknown" | "error" | "crash", string];

/** A solver that ends early has crashed on the check after its last answer. */
function ask(solver: string, cases: Case[]): Answer[] {
  if (cases.length === 0) return [];
  const input = cases.map(({ text }) => `${text}\0`).join("");
  const { stdout, stderr, error } = spawnSync(solver, {
    input,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (stdout === null) throw error;
  const answers: Answer[] = stdout
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
  if (answers.length === cases.length) return answers;
  return [...answers, ["crash", stderr], ...ask(solver, cases.slice(answers.length + 1))];
}

function fault({ text, counterexample }: Case, answer: Answer): string | undefined {
  switch (answer[0]) {
    case "sat":
      return runner(text)(answer[1].x)
        ? undefined
        : `${JSON.stringify(answer[1].x)} is no counterexample`;
    case "unsat":
      return counterexample === undefined
        ? undefined
        : `it fails on ${JSON.stringify(counterexample)}`;
    case "unknown":
      // The solver has caught a wrong model of its own.
      return answer[1].includes("makes no `assert` fail") ? answer[1] : undefined;
    case "crash":
      return answer[1];
    case "error":
      return undefined;
  }
}

function increment(counts: Map<string, number>, key: string): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

const [solver, first, count] = [process.argv[2]!, Number(process.argv[3]), Number(process.argv[4])];
const [tally, reasons, kinds] = [
  new Map<string, number>(),
  new Map<string, number>(),
  new Set<string>(),
];
let [faults, unanswered] = [0, 0];
for (let start = first; start < first + count; start += BATCH) {
  const length = Math.min(BATCH, first + count - start);
  const cases = Array.from({ length }, (_, index) => makeCase(start + index));
  for (const [index, answer] of ask(solver, cases).entries()) {
    const { kind, text } = cases[index]!;
    const problem = fault(cases[index]!, answer);
    kinds.add(kind);
    increment(tally, `${kind} ${problem === undefined ? answer[0] : "fault"}`);
    if (problem !== undefined) {
      faults++;
      console.log(`Seed ${start + index}: ${answer[0]}, but ${problem}\n${text}`);
    } else if (answer[0] === "unknown" || answer[0] === "error") {
      unanswered++;
      increment(reasons, `${answer[0]}: ${answer[1].replace(/ \(line \d+\)/, "")}`);
      if (process.argv[5] === "unknowns")
        console.log(`Seed ${start + index}: ${answer[1]}\n${text}`);
    }
  }
}

console.log("| Kind | `sat` | `unsat` | `unknown` | Refused | Faults |\n|---|--:|--:|--:|--:|--:|");
for (const kind of [...kinds].toSorted()) {
  const cells = ["sat", "unsat", "unknown", "error", "fault"].map(
    (it) => tally.get(`${kind} ${it}`) ?? 0,
  );
  console.log(`| ${kind} | ${cells.join(" | ")} |`);
}
for (const [reason, times] of [...reasons].toSorted((a, b) => b[1] - a[1]).slice(0, 12)) {
  console.log(`${String(times).padStart(6)}  ${reason}`);
}
process.exitCode = faults > 0 || unanswered > MOST_UNANSWERED * count ? 1 : 0;
