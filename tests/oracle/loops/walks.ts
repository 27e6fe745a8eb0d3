// Loops that walk the string `s` letter by letter.
import { type Letter, letterOf } from "./letters.js";
import type { Round, State } from "./state.js";

const JUMPS = ["break;", "continue;"];
const UNITS = 's.split("")';

/** The body of a loop over letters. It may remember the previous one, or have a `switch`. */
export function bodyFor(state: State, letter: Letter, more: Partial<Round>): string[] {
  const { random, letters } = state;
  const tests = [() => letters.test(letter), ...(more.test ? [more.test] : [])];
  const texts = [() => letters.rewriting(letter), ...(more.text ? [more.text] : [])];
  const [actions, last] = [[...(more.actions ?? [])], [] as string[]];
  if (random.oneIn(8)) {
    const isCode = random.oneIn(3);
    const name = isCode ? state.variable("lastCode", "0") : state.variable("previous", '""');
    const previous = isCode ? { text: `String.fromCharCode(${name})`, code: name } : letterOf(name);
    tests.push(() => letters.test(previous));
    if (!isCode && random.oneIn(4)) texts.push(() => name);
    (random.oneIn(4) ? actions : last).push(`${name} = ${isCode ? letter.code : letter.text};`);
  }
  const [test, text] = [() => random.either(...tests), () => random.either(...texts)];
  if (random.oneIn(12)) {
    const clause = () =>
      `case ${letters.word(1, 1)}: ${state.write(text())}${random.pick([" break;", ""])}`;
    const clauses = random.several(1, 2, clause).join(" ");
    actions.push(`switch (${letter.text}) { ${clauses} default: ${state.write(text())} }`);
  }
  return [...state.body({ jumps: JUMPS, ...more, test, text, actions }), ...last];
}

export function forOf(state: State): string[] {
  const { random } = state;
  const items = random.pick(["s", "s", "s", "[...s]", "Array.from(s)", UNITS, UNITS, UNITS]);
  const isCodePoint = items !== UNITS;
  const code = isCodePoint && random.oneIn(10) ? "c.codePointAt(0)" : "c.charCodeAt(0)";
  const letter = { text: "c", code, isCodePoint };
  if (items === "s" || random.oneIn(2)) {
    return [`for (const c of ${items}) {`, ...bodyFor(state, letter, {}), "}"];
  }
  const test = () => `i ${random.pick(["===", ">", "% 2 ==="])} ${random.below(2)}`;
  const more = { jumps: ["return;"], isCallback: true, ...(random.oneIn(3) && { test }) };
  return [`${items}.forEach((c, i) => {`, ...bodyFor(state, letter, more), "});"];
}

function letterAt(state: State, index: string): Letter {
  const text = state.random.oneIn(3) ? `s.charAt(${index})` : `s[${index}]`;
  return { text, code: `s.charCodeAt(${index})` };
}

/** An index that is found in the string, or -1. */
function found({ random, letters }: State): string {
  return random.either(
    () => `s.indexOf(${letters.word(1, 1)})`,
    () => `s.indexOf(${letters.word()})`,
    () => `s.lastIndexOf(${letters.word(1, 1)})`,
    () => `s.search(/${letters.set()}/)`,
  );
}

/** A test of what is near the index `i`, or of that index. */
function lookAround(state: State): string {
  const { random, letters } = state;
  return random.either(
    () => letters.test(letterAt(state, "i + 1")),
    () => letters.test(letterAt(state, random.pick(["i + 1", "i - 1", "i - 1", "i + 2"]))),
    () => `s.startsWith(${letters.word(1, 3)}, i)`,
    () => `s.${random.pick(["slice(i, i + 2)", "substr(i, 2)"])} === ${letters.word(2)}`,
    () =>
      random.pick(["i === 0", "i > 1", "i % 2 === 0", "i === s.length - 1", "i + 2 < s.length"]),
  );
}

/** Statements for a loop that goes forwards, which move its index or copy what it has passed. */
function moves(state: State, label: string): string[] {
  const { random, letters, write } = state;
  const scan = (index: string) => `${index} < s.length && ${letters.test(letterAt(state, index))}`;
  return random
    .either(
      () => ["i++;"],
      () => [write("s.charAt(++i)")],
      () => [`${write("s.slice(i, i + 2)")} i += ${1 + random.below(2)};`],
      () => [`while (${scan("i + 1")}) { i++; ${random.oneIn(2) ? write("s[i]") : ""} }`],
      () => [`let j = i + 1; while (${scan("j")}) j++; ${write("s.slice(i, j)")} i = j - 1;`],
      () => [`const j = s.indexOf(${letters.word()}, i + 1); if (j < 0) break; i = j;`],
      () => {
        const leave = `if (${letters.test(letterAt(state, "i"))}) ${random.pick(["break", "continue"])}`;
        return [`for (i++; i < s.length; i++) { ${leave} ${label}; ${write("s[i]")} }`];
      },
      () => {
        const [isHex, decoded] = letters.decoding("s.slice(i + 1, i + 3)");
        return [`if (${isHex}) { ${write(decoded)} i += 2; }`];
      },
    )
    .map((it) => `{ ${it} }`);
}

function putOffCopy(state: State): string {
  const { random, letters, write } = state;
  const [last, cut] = [state.variable("last", "0"), random.pick(["slice", "substring"])];
  if (!random.oneIn(6)) state.after.push(write(`s.${cut}(${last})`));
  const copy = write(`s.${cut}(${last}, i)${random.oneIn(3) ? "" : ` + ${letters.mark()}`}`);
  const guard = random.pick(["", "", `if (${last} < i) `, `if (i - ${last} > 1) `]);
  return `${guard}${copy} ${last} = ${random.pick(["i + 1", "i + 1", "i"])};`;
}

export function indexed(state: State): string[] {
  const { random } = state;
  const isForwards = !random.oneIn(4);
  const isPlain = () => !random.oneIn(6);
  const anywhere = () => random.pick(["1", "2", `${found(state)} + 1`, `${found(state)} + 1`]);
  const low = isPlain() ? "0" : anywhere();
  const high = isPlain() ? "s.length" : random.pick(["s.length - 1", found(state), found(state)]);
  const end = high === "s.length" && isPlain() ? high : "end";
  const [start, test, step] = isForwards
    ? [low, `i < ${end}`, random.oneIn(12) ? "i += 2" : "i++"]
    : [`${end} - 1`, `i >= ${low === "0" ? low : "start"}`, "i--"];
  const bounds = [
    ...(end === "end" ? [`const end = ${high};`] : []),
    ...(test.endsWith("start") ? [`const start = ${low};`] : []),
  ];

  let [letter, first] = [letterAt(state, "i"), [] as string[]];
  if (isForwards && random.oneIn(100)) {
    letter = { text: "String.fromCodePoint(code)", code: "code", isCodePoint: true };
    first = ["const code = s.codePointAt(i) ?? 0;", "if (code > 0xffff) i++;"];
  } else if (random.oneIn(4)) {
    first = ["const code = s.charCodeAt(i);"];
    letter = { text: random.pick([letter.text, "String.fromCharCode(code)"]), code: "code" };
  } else if (!random.oneIn(3)) {
    first = [`const c = ${letter.text};`];
    letter = { text: "c", code: random.pick([letter.code, "c.charCodeAt(0)"]) };
  }
  const actions = [
    ...(isForwards && random.oneIn(4) ? moves(state, "walk") : []),
    ...(isForwards && random.oneIn(4) ? [putOffCopy(state)] : []),
    ...(!isForwards && random.oneIn(6) ? ["i--;"] : []),
  ];
  const isLabelled = actions.some((it) => it.includes(" walk;"));
  const form = isLabelled ? "for" : random.pick(["for", "for", "for", "while", "do"]);
  // A `continue` would skip the step of a `while`.
  const more = { actions, jumps: form === "for" ? JUMPS : ["break;", `${step}; continue;`] };
  const looks = random.oneIn(3) && { test: () => lookAround(state) };
  const body = [...first, ...bodyFor(state, letter, { ...more, ...looks })];
  const loop = {
    for: [`${isLabelled ? "walk: " : ""}for (; ${test}; ${step}) {`, ...body, "}"],
    while: [`while (${test}) {`, ...body, `${step};`, "}"],
    do: [`if (${test}) do {`, ...body, `${step};`, `} while (${test});`],
  }[form]!;
  if (form === "for" && !random.oneIn(4)) {
    return [...bounds, loop[0]!.replace("(;", `(let i = ${start};`), ...loop.slice(1)];
  }
  const rest = random.oneIn(3)
    ? [state.write(isForwards ? "s.slice(i)" : "s.slice(0, i + 1)")]
    : [];
  return [...bounds, `let i = ${start};`, ...loop, ...rest];
}

/** Loops that only move an index, as those of a `trim` do. Each goes on from where another has stopped. */
export function scans(state: State): string[] {
  const { random, letters } = state;
  const skip = (index: string, step: string) => {
    const test = letters.test(letterAt(state, index));
    return random.oneIn(3)
      ? `for (; from < to; ${step}) if (${test}) break;`
      : `while (from < to && ${test}) ${step};`;
  };
  const scan = () => (random.oneIn(2) ? skip("from", "from++") : skip("to - 1", "to--"));
  const kept = random.pick(["from, to", "from, to", "0, from", "to"]);
  const loops = random.several(1, 2, scan);
  return ["let from = 0;", "let to = s.length;", ...loops, state.write(`s.slice(${kept})`)];
}
