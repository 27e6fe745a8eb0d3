// Checks around one function of string methods, whose answers Node knows from every short word.
import type { Case } from "./judge.js";
import { ALPHABETS, Programs, literal } from "./programs.js";
import { Random } from "./random.js";
import { escaped } from "./regexes.js";

const LONGEST = 4;

export function words(letters: string[]): string[] {
  const all = [""];
  for (const word of all) {
    if (word.length < LONGEST) all.push(...letters.map((letter) => word + letter));
  }
  return all;
}

/** What a function gives for each word, as a literal. A word on which it throws is left out. */
function results(body: string, inputs: string[]): Map<string, string> {
  const run = new Function("x", body);
  const found = new Map<string, string>();
  for (const input of inputs) {
    try {
      const result = run(input);
      found.set(input, typeof result === "string" ? literal(result) : String(result));
    } catch {
      continue;
    }
  }
  return found;
}

export function methodsCase(seed: number): Case {
  const random = new Random(seed);
  const letters = random.pick(ALPHABETS);
  const [programs, inputs] = [new Programs(random, letters), words(letters)];
  const body = programs.body();
  const known = results(body, inputs);
  const word = random.pick(inputs);
  const value = known.get(word) ?? "null";
  const others = [...known].filter(([, result]) => result !== value).map(([input]) => input);
  const decoys = others.length > 0 ? random.several(3, 6, () => random.pick(others)) : [];
  const spelt = (input: string) => input.split("").map(escaped).join("");
  const among = (list: string[]) => `assume(/^(?:${list.map(spelt).join("|")})$/.test(x));`;
  const short = `assume(/^[${letters.map(escaped).join("")}]{0,${LONGEST}}$/.test(x));`;
  const [kind, claim] = random.pick([
    ["evaluation", `assume(x === ${literal(word)}); assert(f(x) === ${value});`],
    // The only counterexample is the word, so the pre-image must not lack it.
    ["pre-image", `${among([word, ...decoys])} assert(f(x) !== ${value});`],
    ["pre-image", `${among([word, ...decoys])} assert(f(x) !== ${value});`],
    ["short words", `${short} assert(f(x) ${random.pick(["!==", "==="])} ${value});`],
    ["any word", `assert(${programs.test("`${f(x)}`")});`],
    [
      "law",
      `const y = f(x); assert(typeof y !== "string" || y === ${random.pick(["x", "f(y)"])});`,
    ],
  ] as const);
  const text = `function f(x) {\n  ${body}\n}\nfunction check(x) {\n  ${claim}\n}\n`;
  return { kind, text, inputs: inputs.map((input) => [input]) };
}
