// Loops over the pieces of the string `s`: its matches, or what lies between them.
import { letterOf } from "./letters.js";
import type { Round, State } from "./state.js";
import { bodyFor } from "./walks.js";

function test({ random, letters }: State, piece: string): string {
  return random.either(
    () => `${piece} ${random.pick(["===", "!=="])} ${letters.word(0)}`,
    () => `${piece}.length ${random.pick([">", "===", "<"])} ${1 + random.below(2)}`,
    () => `${piece}.${random.pick(["startsWith", "endsWith", "includes"])}(${letters.word()})`,
    () => `/${random.pick(["", "^"])}${letters.set()}${random.pick(["", "+$"])}/.test(${piece})`,
    () => letters.test({ ...letterOf(piece), text: `${piece}.charAt(0)` }),
  );
}

function text({ random, letters }: State, piece: string): string {
  if (random.oneIn(400)) return `${piece}.${random.pick(["toUpperCase", "toLowerCase"])}()`;
  if (random.oneIn(30)) return `${piece} + ${piece}`;
  return random.either(
    () => piece,
    () => piece,
    () => letters.mark(),
    () => `${letters.mark()} + ${piece} + ${letters.mark()}`,
    () => `${piece}.${random.pick(["trim()", "slice(1)", "slice(0, -1)", "charAt(0)"])}`,
    () => `${piece}.replace(/${letters.set()}/${random.pick(["g", ""])}, ${letters.mark()})`,
  );
}

/** A round that has these pieces to look at. Now and then an inner loop walks the first. */
function roundFor(state: State, pieces: string[], more: Partial<Round> = {}): Round {
  const { random, letters } = state;
  const inner = () =>
    `for (const c of ${pieces[0]}) if (${letters.test(letterOf("c"))}) ${state.write("c")}`;
  return {
    test: () => test(state, random.pick(pieces)),
    text: () => text(state, random.pick(pieces)),
    jumps: ["break;", "continue;"],
    ...more,
    actions: [...(more.actions ?? []), ...(random.oneIn(40) ? [inner()] : [])],
  };
}

/** The body of a loop that has a match in `m`. It may copy the text between the matches. */
function bodyForMatch(state: State, end: string): string[] {
  const { random, write } = state;
  const pieces = random.oneIn(2) ? ["m[0]"] : ["m[0]", '(m[1] ?? "?")'];
  if (random.oneIn(2)) return state.body(roundFor(state, pieces));
  const last = state.variable("last", "0");
  state.after.push(write(`s.slice(${last})`));
  const gap = `s.slice(${last}, m.index)`;
  const copy = `${write(random.oneIn(4) ? text(state, gap) : gap)} ${last} = ${end};`;
  return random.oneIn(3)
    ? state.body(roundFor(state, pieces, { actions: [copy] }))
    : [copy, ...state.body(roundFor(state, pieces))];
}

export function matches(state: State): string[] {
  const { random, letters } = state;
  const pattern = letters.pattern(random.oneIn(8) ? "gy" : "g");
  const declaration = `const re = ${pattern};`;
  const start = random.oneIn(8) ? ["re.lastIndex = 1;"] : [];
  const isUnicode = /u\w*$/.test(pattern.slice(pattern.lastIndexOf("/")));
  const width = isUnicode ? "s.codePointAt(m.index) > 0xffff ? 2 : 1" : "1";
  const onEmpty = `if (m[0] === "") ${random.pick(["break", `re.lastIndex += ${width}`])};`;
  const guard = /[*?]|\{0|\\[bB]|[$^]/.test(pattern) ? [onEmpty] : [];
  const end = "m.index + m[0].length";
  const exec = (head: string[]) => [
    declaration,
    ...(isUnicode ? [] : start),
    ...head,
    ...guard,
    ...bodyForMatch(state, random.pick([end, "re.lastIndex"])),
    "}",
  ];
  return random.either(
    () =>
      exec([
        "let m;",
        `while (${random.pick(["(m = re.exec(s))", "(m = re.exec(s)) !== null"])}) {`,
      ]),
    () => exec(["while (true) {", "const m = re.exec(s);", "if (!m) break;"]),
    () => [`for (const m of s.matchAll(${pattern})) {`, ...bodyForMatch(state, end), "}"],
    () => [
      `for (const p of s.match(${pattern}) ?? []) {`,
      ...state.body(roundFor(state, ["p"])),
      "}",
    ],
    () => {
      const before = { text: "s.charAt(re.lastIndex - 1)", code: "s.charCodeAt(re.lastIndex - 1)" };
      const regex = `const re = /${letters.set()}${random.pick(["", "+"])}/${random.pick(["g", "y"])};`;
      return [regex, ...start, "while (re.test(s)) {", ...bodyFor(state, before, {}), "}"];
    },
  );
}

export function indexOfLoop(state: State): string[] {
  const { random, letters, write } = state;
  const length = random.oneIn(6) ? 2 : 1;
  const needle = letters.word(length, length);
  // A step of 1 past a longer needle finds the occurrences that overlap.
  const step = `from = at + ${random.pick([length, length, 1])};`;
  const body = state.body(roundFor(state, ["p"]));
  const round = [
    `const p = s.${random.pick(["slice", "substring"])}(from, at);`,
    step,
    ...body,
    "}",
  ];
  const next = `s.indexOf(${needle}, from)`;
  const head = random.pick([
    [`for (let at = s.indexOf(${needle}); at >= 0; at = ${next}) {`],
    ["let at;", `while ((at = ${next}) !== -1) {`],
    ["while (from < s.length) {", `let at = ${next};`, "if (at < 0) at = s.length;"],
  ]);
  return ["let from = 0;", ...head, ...round, ...(random.oneIn(4) ? [] : [write("s.slice(from)")])];
}

function split({ random, letters }: State): string {
  return random.either(
    () => `s.split(${letters.word(1, 1)})`,
    () => `s.split(${letters.word()})`,
    () => `s.split(/${letters.set()}${random.pick(["", "+"])}/)`,
  );
}

export function splitLoop(state: State): string[] {
  const { random } = state;
  const list = `const list = ${split(state)};`;
  const position = () => random.pick(["k === 0", "k > 1", "k % 2 === 1", "k < list.length - 1"]);
  const counted = random.oneIn(2) && {
    test: () => (random.oneIn(2) ? position() : test(state, "p")),
  };
  const body = (more: Partial<Round>) => state.body(roundFor(state, ["p"], more));
  const callback = { jumps: ["return;"], isCallback: true };
  const indices = random.oneIn(4)
    ? "let k = list.length - 1; k >= 0; k--"
    : `let k = ${random.pick([0, 0, 1])}; k < list.length; k++`;
  return random.either(
    () => [list, "for (const p of list) {", ...body({}), "}"],
    () => [list, `for (${indices}) {`, "const p = list[k];", ...body({ ...counted }), "}"],
    () => [list, "list.forEach((p, k) => {", ...body({ ...callback, ...counted }), "});"],
  );
}

/** A list goes through some methods of arrays, as in `s.split(",").filter(…).map(…).join("")`. */
export function chain(state: State): string[] {
  const { random, letters } = state;
  const isOfLetters = random.oneIn(3);
  const source = random.oneIn(3) ? "[...s]" : 's.split("")';
  const letter = { ...letterOf("p"), isCodePoint: source === "[...s]" };
  const words = () => `(s.match(/${letters.set()}+/g) ?? [])`;
  const list = isOfLetters ? source : random.oneIn(5) ? words() : split(state);
  const holds = () => (isOfLetters ? letters.test(letter) : test(state, "p"));
  const made = () => (isOfLetters ? letters.rewriting(letter) : text(state, "p"));
  const stage = () =>
    random.either(
      () => `.map((p) => ${made()})`,
      () => `.map((p) => (${holds()} ? ${made()} : p))`,
      () => `.map((p, k) => (${random.pick(["k === 0", "k % 2"])} ? ${made()} : p))`,
      () => `.filter((p) => ${holds()})`,
      () => `.filter(${random.pick(["Boolean", `(p, k) => k > 0 || ${holds()}`])})`,
    );
  const staged = (least: number) => list + random.several(least, least + 1, stage).join("");
  const result = random.either(
    () => `${staged(1)}.join(${letters.word(0, 1)})`,
    () => `${staged(1)}.join(${letters.mark()})`,
    () => `(${staged(0)}.${random.pick(["some", "every"])}((p) => ${holds()}) ? "y" : "n")`,
    () => `(${staged(0)}.find((p) => ${holds()}) ?? "none")`,
    () =>
      `(${staged(0)}.findIndex((p) => ${holds()}) ${random.pick(["< 0", "=== 1"])} ? "y" : "n")`,
    () => `${staged(0)}.reduce((all, p) => (${holds()} ? all + ${made()} : all), "")`,
    () => `(${staged(1)}.length > ${random.below(3)} ? "y" : "n")`,
  );
  return [state.write(result)];
}

export function replacement(state: State): string[] {
  const { random, letters } = state;
  const isOfLetters = random.oneIn(3);
  const pattern = isOfLetters ? `/(${letters.set()})/g` : letters.pattern("g");
  const groups = new RegExp(`${pattern.slice(1, pattern.lastIndexOf("/"))}|`).exec("")!.length - 1;
  const parameters = ["p", ...Array.from({ length: groups }, (_, index) => `g${index}`), "at"];
  const piece = () => (groups > 0 && random.oneIn(2) ? '(g0 ?? "?")' : "p");
  const made = () => (isOfLetters ? letters.rewriting(letterOf("p")) : text(state, piece()));
  const flag = () => state.variable("flag", "false");
  const condition = () =>
    random.either(
      () => (isOfLetters ? letters.test(letterOf("p")) : test(state, piece())),
      () => (isOfLetters ? letters.test(letterOf("p")) : test(state, piece())),
      () => random.pick(["at === 0", "at > 1", `s[at - 1] === ${letters.word(1, 1)}`]),
      () => random.pick([`(${flag()} = !${flag()})`, `${state.variable("count", "0")}++ > 0`]),
    );
  const returns = random.several(1, 2, () => `if (${condition()}) return ${made()};`);
  const call = `s.${random.pick(["replace", "replace", "replaceAll"])}(${pattern}`;
  const head = `const replaced = ${call}, (${parameters.join(", ")}) => {`;
  return [head, ...returns, `return ${made()};`, "});", state.write("replaced")];
}
