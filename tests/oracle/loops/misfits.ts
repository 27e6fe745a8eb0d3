// Loops that no finite machine can run. They must not be mistaken for one.
import { literal } from "../programs.js";
import { letterOf } from "./letters.js";
import type { State } from "./state.js";

export function misfit(state: State): string[] {
  const { random, letters, write } = state;
  const [open, close] = letters.common.map(literal);
  const test = () => letters.test(letterOf("c"));
  // The loop does one thing at an opening letter and another at a closing one, and notes when a test holds.
  const nesting = (declaration: string, onOpen: string, onClose: string, noted: string) => [
    declaration,
    'for (const c of s.split("")) {',
    `if (c === ${open}) ${onOpen}`,
    `else if (c === ${close}) ${onClose}`,
    `if (${noted}) ${write('"="')}`,
    ...(random.oneIn(2) ? state.body({ test, text: () => "c", jumps: ["break;"] }) : []),
    "}",
  ];
  const compared = random.pick(["===", "!==", "<"]);
  return random.either(
    () => nesting("let depth = 0;", "depth++;", "depth--;", `depth ${compared} 0`),
    () => nesting("let a = 0, b = 0;", "a++;", "b++;", `a ${compared} b`),
    () => nesting("const stack = [];", "stack.push(c);", "stack.pop();", "stack.length === 0"),
    () => nesting('let a = "", b = "";', 'a += "-";', 'b += "-";', `a ${compared} b`),
    () => nesting('let all = "";', "all += c;", write("all"), 'all === ""'),
    () => [
      "for (let i = 1; i < s.length; i++) {",
      `if (s[i - 1] ${compared} s[i]) ${write("s[i]")}`,
      "}",
    ],
    () => [
      "for (let i = 0, j = s.length - 1; i < j; i++, j--) {",
      `if (s[i] ${compared} s[j]) ${write("s[i]")}`,
      "}",
    ],
    // Neither of these ends on every input.
    () => [
      "let i = 0;",
      "while (i < s.length) {",
      "const c = s[i];",
      `if (${test()}) continue;`,
      write("c"),
      "i++;",
      "}",
    ],
    () => ["let i = 0;", `while (s[i] !== ${open}) i++;`, write("s.slice(i)")],
  );
}
