// Loops that no finite machine can run. They must not be mistaken for one.
import { letterOf } from "./letters.js";
import type { State } from "./state.js";

export function misfit(state: State): string[] {
  const { random, letters, write } = state;
  const test = () => letters.test(letterOf("c"));
  const each = (before: string, actions: string[], own: string) => {
    const either = () => (random.oneIn(2) ? own : test());
    const body = state.body({ test: either, text: () => "c", actions, jumps: ["break;"] });
    return [before, "for (const c of s) {", ...body, `if (${own}) ${write('"="')}`, "}"];
  };
  return random.either(
    () => each("let depth = 0;", ["depth++;", "depth--;"], "depth === 0"),
    () => each("let a = 0, b = 0;", ["a++;", "b++;"], "a > b"),
    () =>
      each("const stack = [];", ["stack.push(c);", write('stack.pop() ?? ""')], "!stack.length"),
    () => each('let seen = "";', ["seen += c;"], "seen.includes(c)"),
    () => each('let other = "";', ["other = c;"], random.pick(["other === c", "other < c"])),
    () => each('let all = "";', ["all += all + c;", write("all")], "all.length > 2"),
    () => [
      "for (let i = 0, j = s.length - 1; i < j; i++, j--) {",
      `if (s[i] ${random.pick(["===", "!=="])} s[j]) ${write("s[i]")}`,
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
    () => ["let i = 0;", `while (s[i] !== ${letters.word(1, 1)}) i++;`, write("s.slice(i)")],
  );
}
