// Compares our parser with oxc's on which texts are valid: `against-oxc PROGRAM FOLDER MUTANTS SEED [settled]`.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../oracle/random.js";
import { type Opinion, type Source, addsTypeScriptErrors, ours, oxc, referee } from "./judges.js";
import { mutate } from "./mutate.js";

const BATCH = 100;
/** Longer files are compared only as they are. */
const LONGEST_MUTATED = 20_000;
const COLUMNS = [
  "Valid for both",
  "Invalid for both",
  "Only we accept, rightly",
  "Only we refuse, rightly",
  "Faults",
] as const;

interface Sample extends Source {
  /** For a mutant, the text that it was made from. */
  original?: string;
}

function read(name: string): Sample {
  const language = /\.d\.[cm]?ts$/.test(name) ? "dts" : name.endsWith("ts") ? "ts" : "js";
  const goal = /\.m[jt]s$/.test(name) ? "module" : name.endsWith(".cjs") ? "commonjs" : "either";
  return { name, text: readFileSync(name, "utf8"), language, goal };
}

function mutantsOf(file: Sample, count: number, random: Random): Sample[] {
  return Array.from({ length: file.text.length > LONGEST_MUTATED ? 0 : count }, () => {
    const it = mutate(file.text, random);
    const name = `${file.name}, with ${it?.change}`;
    return it ? [{ ...file, name, text: it.text, original: file.text }] : [];
  }).flat();
}

function judge(sample: Sample, our: Opinion): (typeof COLUMNS)[number] {
  const their = oxc(sample);
  if (!our === !their) return our ? "Invalid for both" : "Valid for both";
  const third = referee(sample);
  const { language, original } = sample;
  const isRight =
    !our === !third ||
    (our && language !== "js" && original && addsTypeScriptErrors(sample, original));
  if (!isRight || process.argv.includes("settled")) {
    const opinions = Object.entries({ we: our, oxc: their, referee: third });
    const lines = opinions.map(([who, error]) => `\n  ${who}: ${error ?? "valid"}`);
    console.log(`${isRight ? "Settled" : "Fault"}: ${sample.name}${lines.join("")}`);
  }
  return !isRight ? "Faults" : our ? "Only we refuse, rightly" : "Only we accept, rightly";
}

const [program, folder, mutants, seed] = process.argv.slice(2) as [string, string, string, string];
const random = new Random(Number(seed));
const names = readdirSync(folder, { recursive: true, withFileTypes: true })
  .filter((it) => it.isFile() && /\.[cm]?[jt]s$/.test(it.name))
  .map((it) => join(it.parentPath, it.name))
  .toSorted();
const rows = new Map<string, number[]>();
for (let start = 0; start < names.length; start += BATCH) {
  const files = names.slice(start, start + BATCH).map(read);
  const samples = [...files, ...files.flatMap((it) => mutantsOf(it, Number(mutants), random))];
  for (const [index, our] of ours(program, samples).entries()) {
    const sample = samples[index]!;
    const ending = { js: "JavaScript", ts: "TypeScript", dts: "`.d.ts`" }[sample.language];
    const row = `${sample.original ? "Mutants" : "Files"} of ${ending}`;
    if (!rows.has(row)) rows.set(row, Array(COLUMNS.length).fill(0));
    rows.get(row)![COLUMNS.indexOf(judge(sample, our))]!++;
  }
  // oxc's results are freed only between two turns of the event loop.
  await new Promise(setImmediate);
}

console.log(`| Texts | ${COLUMNS.join(" | ")} |\n|---|${"--:|".repeat(COLUMNS.length)}`);
for (const [row, counts] of [...rows].toSorted()) console.log(`| ${row} | ${counts.join(" | ")} |`);
process.exitCode = names.length === 0 || [...rows.values()].some((it) => it.at(-1)! > 0) ? 1 : 0;
