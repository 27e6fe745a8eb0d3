// Checks around a function `f` that loops over a string.
import type { Case } from "../judge.js";
import { Random } from "../random.js";
import { type Call, among, knownClaims, language, openClaim } from "./claims.js";
import { Letters } from "./letters.js";
import { misfit } from "./misfits.js";
import { chain, indexOfLoop, matches, replacement, splitLoop } from "./pieces.js";
import { State } from "./state.js";
import { forOf, indexed, scans } from "./walks.js";

/** Each kind of loop, with how often it is picked. */
const LOOPS = [
  ["index", indexed, 30],
  ["for…of", forOf, 10],
  ["scans", scans, 6],
  ["matches", matches, 12],
  ["indexOf", indexOfLoop, 5],
  ["split", splitLoop, 10],
  ["array methods", chain, 12],
  ["replace", replacement, 10],
  ["no transducer", misfit, 2],
] as const;
const WEIGHTED = LOOPS.flatMap((it) => Array.from({ length: it[2] }, () => it));
/** A run with more rounds of `while` loops is taken never to end, and its input is not tried again. */
const MOST_ROUNDS = 10_000;

/** Whether a program is likely to be slow to compile: it has many conditions, or lists code points, or masks a code. */
const isSlow = (program: string) =>
  program.split(/if \(|&&|\|\|/).length > 6 || /\[\.\.\.s\]|Array\.from| & /.test(program);

function indented(lines: string[]): string {
  let depth = 0;
  const indent = (line: string) => {
    if (line.startsWith("}")) depth--;
    const spaces = "  ".repeat(depth);
    if (line.endsWith("{")) depth++;
    return `${spaces}${line}\n`;
  };
  return lines.map(indent).join("");
}

/** The kind of a program, and its functions. */
function functions(random: Random, letters: Letters, hasSecondInput: boolean): [string, string[]] {
  const [kind, loop] = random.pick(WEIGHTED);
  const state = new State(random, letters, { hasSecondInput });
  const f = (lines: string[]) => ["function f(s, t) {", ...state.around(lines), "}"];
  if (loop === misfit || !random.oneIn(25)) return [kind, f(loop(state))];
  const other = random.pick([forOf, indexed, scans, chain]);
  if (random.oneIn(2)) return ["two loops", f(["{", ...loop(state), "}", ...other(state)])];
  const inner = new State(random, letters, { mustGiveString: true });
  const g = ["function g(s) {", ...inner.around(other(inner)), "}"];
  return ["two loops", [...g, ...f(["s = g(s);", ...loop(state)])]];
}

/** Runs `f` on each input. It gives the calls that return, and the inputs on which it ends in any way. */
function tryAll(program: string, inputs: string[][]): [Call[], string[][]] {
  let [rounds, isStopped] = [0, false];
  const require = (condition: unknown) => void (isStopped ||= !condition);
  const bounded = program.replaceAll("while (", "while (goesOn(), ");
  const goesOn = () => {
    if (++rounds > MOST_ROUNDS) throw new Error("it never ends");
  };
  const f = new Function("assert", "assume", "goesOn", `${bounded}; return f;`)(
    require,
    require,
    goesOn,
  );
  const calls: Call[] = [];
  const ending = inputs.filter(([s = "", t = ""]) => {
    [rounds, isStopped] = [0, false];
    try {
      const r: unknown = f(s, t);
      if (!isStopped && rounds <= MOST_ROUNDS) calls.push({ s, t, r });
    } catch {
      // A run that throws has no result to make a claim about.
    }
    return rounds <= MOST_ROUNDS;
  });
  return [calls, ending];
}

export function loopsCase(seed: number): Case {
  const random = new Random(seed);
  for (;;) {
    const [letters, hasSecondInput] = [new Letters(random), random.oneIn(25)];
    const [kind, lines] = functions(random, letters, hasSecondInput);
    const program = indented([...letters.tables, ...lines]);
    if (isSlow(program) && !random.oneIn(3)) continue;
    const isMisfit = kind === "no transducer";
    const depth = isMisfit ? 4 + random.below(40) : random.oneIn(10) ? 4 + random.below(5) : 0;
    const { regex, words } = language(random, letters, depth);
    const seconds = [random.pick(["", "x"]), random.pick(letters.common) + "-"];
    const all = words.flatMap((s) => (hasSecondInput ? seconds.map((t) => [s, t]) : [[s]]));
    const [calls, inputs] = tryAll(program, all);
    // A function with just one result would test little.
    if (new Set(calls.map((it) => it.r)).size < 2) continue;

    const parameters = hasSecondInput ? "s, t" : "s";
    const limits = [`assume(${regex}.test(s));`];
    if (hasSecondInput) limits.push(`assume(${among(seconds)}.test(t));`);
    const claims = random.oneIn(isMisfit ? 4 : 10)
      ? openClaim(random, letters, calls)
      : [...limits, ...knownClaims(random, letters, calls)];
    // The limits come after the call, so that they cannot bound the rounds of its loop.
    const check = [
      `function check(${parameters}) {`,
      `const r = f(${parameters});`,
      ...claims,
      "}",
    ];
    return { kind, text: program + indented(check), inputs };
  }
}
