// A few tokens in any order, as code that never runs or as a regex. Few are valid, and the solver must
// accept none that is not.
import type { Case } from "./judge.js";
import { Random } from "./random.js";

const tokens = (list: string) => list.split(/\s+/).map((it) => it.replaceAll("⏎", "\n"));

const ATOMS = tokens(`a a a b b 1 "a" /a/ \`a\` null static of a.b a?.b a() [] {} () ⏎`);
const JOINS = tokens(`, , , ; ; = = => => : ? + ++ ! ?? || in of ... += . ?. ⏎ ⏎`);
const KEYWORDS = [
  ...tokens(`let const var function new typeof return throw if(a) else while(a) do for try{}catch
    switch(a) case default: break continue a: class extends this delete async await yield
    function* get`),
  '"use strict";',
];
const BRACKETS = ["()", "()", "[]", "{}", "{}"];
const REGEX_PARTS =
  tokens(String.raw`a b - ^ $ . | * + ? { } {1} {2,1} {1,} {,1} ( ( ) ) (?: (?= (?! (?<= (?<! (?<a> (?<𠮷>
  (?< (? [ [ [^ ] ] > \1 \2 \0 \08 \8 \k \k<a> \k<𠮷> \b \B \d \w \- \c \cA \c1 \x4 \x41 \u4 \u0041 \u{41} \u{110000}
  \ud83d \p \p{L} \P{Lu} \p{gc=L} \p{gc=Any} \p{ASCII} \p{l} \q \/ \\ 😀`);

function code(random: Random, depth: number): string {
  const bracketed = () =>
    random.pick(BRACKETS).replace(/^./, (open) => open + code(random, depth - 1));
  const operand = () => (depth > 0 && random.oneIn(2) ? bracketed() : random.pick(ATOMS));
  const part = () =>
    random.either(
      operand,
      () => `${operand()} ${random.pick(JOINS)}`,
      () => `${operand()} ${random.pick(JOINS)}`,
      () => random.pick(KEYWORDS),
    );
  return [...random.several(0, 2, part), operand()].join(" ");
}

export function soupCase(seed: number): Case {
  const random = new Random(seed);
  const regex = () => `/${random.several(1, 5, () => random.pick(REGEX_PARTS)).join("")}/`;
  const [kind, text] = random.either(
    () => ["code", `function check(x) { assert(x); return;\n${code(random, 2)}\n}`],
    () => ["code", `function check(x) { assert(x); return; (${code(random, 2)}) }`],
    () => ["regex", `function check(x) { assert(x); return; ${regex()}${random.pick(["", "u"])} }`],
  );
  return { kind: kind!, text: text!, inputs: [[""]] };
}
