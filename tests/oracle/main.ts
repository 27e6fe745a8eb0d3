// Compares the solver with Node on seeded random checks:
// `oracle SOLVER GENERATOR FIRST_SEED COUNT [unknowns]`.
import { methodsCase } from "./cases.js";
import { cornerCases } from "./corners.js";
import { grammarCase } from "./grammar/checks.js";
import { type Case, type Solver, ask, fault, nameOf } from "./judge.js";
import { libraryCase } from "./library.js";
import { loopsCase } from "./loops/checks.js";
import { shrink } from "./shrink.js";
import { soupCase } from "./soup.js";

const BATCH = 250;
/** Only so many faults are shrunk, as each takes some seconds. */
const MOST_SHRUNK = 10;
const CORNERS = cornerCases();
/** If a larger share of the texts than `mostUnanswered` goes unanswered, the run has tested too little. */
const GENERATORS = {
  corners: { make: (index: number) => CORNERS[index], work: 10_000_000, mostUnanswered: 1 },
  soup: { make: soupCase, work: 1_000_000, mostUnanswered: 0.25 },
  methods: { make: methodsCase, work: 3_000_000, mostUnanswered: 0.1 },
  library: { make: libraryCase, work: 1_000_000, mostUnanswered: 0.3 },
  grammar: { make: grammarCase, work: 1_000_000, mostUnanswered: 0.25 },
  loops: { make: loopsCase, work: 1_000_000, mostUnanswered: 0.25 },
};
const HEADINGS = {
  sat: "`sat`",
  unsat: "`unsat`",
  unknown: "`unknown`",
  error: "Refused",
  invalid: "Refused by Node too",
  fault: "Faults",
};
const LOOP_HEADINGS = { compiled: "Compiled", decided: "Decided by the machine" };

function increment(counts: Map<string, number>, key: string): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

const [program, generator, ...numbers] = process.argv.slice(2) as [string, string, ...string[]];
const [first, count] = numbers.map(Number) as [number, number];
const { make, work, mostUnanswered } = GENERATORS[generator as keyof typeof GENERATORS];
const solver: Solver = [program, work, generator];
const [tally, reasons, kinds] = [
  new Map<string, number>(),
  new Map<string, number>(),
  new Set<string>(),
];
let [faults, unanswered] = [0, 0];
for (let start = first; start < first + count; start += BATCH) {
  const length = Math.min(BATCH, first + count - start);
  const cases: Case[] = [];
  for (let seed = start; seed < start + length; seed++) {
    const made = await make(seed);
    if (made) cases.push(made);
  }
  const texts = cases.map((it) => it.text);
  for (const [index, answer] of ask(solver, texts).entries()) {
    const [it, seed] = [cases[index]!, start + index];
    const problem = await fault(it, answer);
    const column = problem === undefined ? nameOf(it.text, answer) : "fault";
    kinds.add(it.kind);
    const compiled = { decided: ["compiled", "decided"], compiled: ["compiled"], neither: [] };
    for (const name of [column, ...compiled[answer[2] ?? "neither"]]) {
      increment(tally, `${it.kind} ${name}`);
      increment(tally, `All kinds ${name}`);
    }
    if (problem !== undefined) {
      const text = ++faults <= MOST_SHRUNK && !it.allowed ? await shrink(solver, it) : it.text;
      console.log(`Seed ${seed}: ${answer[0]}, but ${problem}\n${text}`);
    } else if (column === "unknown" || column === "error") {
      unanswered++;
      increment(reasons, `${column}: ${String(answer[1]).replace(/ \(line \d+\)/, "")}`);
      if (numbers[2] === "unknowns") console.log(`Seed ${seed}: ${answer[1]}\n${it.text}`);
    }
  }
}

const columns = { ...HEADINGS, ...(generator === "loops" && LOOP_HEADINGS) };
console.log(`| Kind | ${Object.values(columns).join(" | ")} |`);
console.log(`|---|${"--:|".repeat(Object.keys(columns).length)}`);
for (const kind of [...[...kinds].toSorted(), "All kinds"]) {
  const cells = Object.keys(columns).map((it) => tally.get(`${kind} ${it}`) ?? 0);
  console.log(`| ${kind} | ${cells.join(" | ")} |`);
}
for (const [reason, times] of [...reasons].toSorted((a, b) => b[1] - a[1]).slice(0, 12)) {
  console.log(`${String(times).padStart(6)}  ${reason}`);
}
// A loop that is unrolled, or a verdict from a short input, says nothing about the machines.
const hasFewMachines = generator === "loops" && (tally.get("All kinds decided") ?? 0) < count / 2;
process.exitCode = faults > 0 || unanswered > mostUnanswered * count || hasFewMachines ? 1 : 0;
