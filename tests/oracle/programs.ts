// Random functions of one string, each of which gives a value that can be compared with `===`.
import type { Random } from "./random.js";
import { escaped, regex } from "./regexes.js";

/** Each has letters that some operation treats specially. */
export const ALPHABETS = [
  ["a", "b", "c"],
  ["a", "b", "c"],
  ["a", "b", " "],
  ["a", "A", "b"],
  ["a", "1", "\n"],
  ["a", "$", "&"],
  ["k", "K", "\u212a"],
  ["s", "\u017f", "\u00df"],
  ["\u03a3", "a", "."],
  ["\u0130", "i", "\u2028"],
  ["a", "\ud83d", "\ude00"],
  ["%", "4", "1"],
  ["\ufeff", "\u00e9", "/"],
];

const DOLLARS = ["$1", "$1", "$2", "$&", "$`", "$'", "$$", "$<n>", "$0", "$01", "$10"];
const CONVERSIONS = ["trim", "trimStart", "trimEnd", "toLowerCase", "toUpperCase"];
const CODINGS = ["encodeURI", "encodeURIComponent", "decodeURIComponent"];

export function literal(word: string): string {
  return `"${word.split("").map(escaped).join("")}"`;
}

export class Programs {
  constructor(
    private random: Random,
    private letters: string[],
  ) {}

  private word(least = 0): string {
    return literal(this.random.several(least, 2, () => this.random.pick(this.letters)).join(""));
  }

  private regex(forced = ""): string {
    return regex(this.random, this.letters, forced);
  }

  private index(): number {
    return this.random.pick([0, 0, 1, 1, 2, 3, -1, -2]);
  }

  private template(): string {
    const piece = () => this.random.pick(this.random.oneIn(2) ? DOLLARS : this.letters);
    return literal(this.random.several(0, 3, piece).join(""));
  }

  private separator(): string {
    return this.random.oneIn(2) ? this.word() : this.regex();
  }

  /** A replacement by a regex, which is what most needs testing. */
  replacement(subject: string): string {
    return `${subject}.replace(${this.regex()}, ${this.template()})`;
  }

  /** An expression for a string. */
  text(subject: string): string {
    const { random } = this;
    return random.either(
      () => this.replacement(subject),
      () => this.replacement(subject),
      () => `${subject}.replaceAll(${this.regex("g")}, ${this.template()})`,
      () =>
        `${subject}.${random.pick(["replace", "replaceAll"])}(${this.word()}, ${this.template()})`,
      () => `${subject}.replace(${this.regex()}, () => ${this.template()})`,
      () =>
        `${subject}.replace(/[${this.letters.map(escaped).join("")}]/g, (c) => c + ${this.word()} + c)`,
      () => `${subject}.replace(${this.word(1)}, x)`,
      () => `${subject}.${random.pick(CONVERSIONS)}()`,
      () => `${random.pick(CODINGS)}(${subject})`,
      () =>
        `${subject}.${random.pick(["slice", "substring", "substr"])}(${this.index()}, ${this.index()})`,
      () => `${subject}.slice(${this.number(subject)})`,
      () => `${subject}.charAt(${this.index()})`,
      () => `${subject}.split(${this.separator()}).join(${this.word()})`,
      () => `(${this.perhaps(subject)} ?? ${this.word()})`,
      () => `(${this.word()} + ${subject} + ${random.oneIn(3) ? "x" : this.word()})`,
      () => `(${this.test(subject)} ? ${subject} : ${this.word()})`,
    );
  }

  /** One for a string or `undefined`. */
  private perhaps(subject: string): string {
    const { random } = this;
    return random.either(
      () => `${this.regex()}.exec(${subject})?.[${random.below(3)}]`,
      () => `${subject}.match(${this.regex()})?.[${random.below(3)}]`,
      () => `${subject}.split(${this.separator()})[${random.below(3)}]`,
      () => `${subject}.split(${this.separator()}).pop()`,
      () => `${subject}.at(${this.index()})`,
      () => `${subject}[${random.below(3)}]`,
    );
  }

  private number(subject: string): string {
    const { random } = this;
    return random.either(
      () => `${subject}.length`,
      () => `${subject}.${random.pick(["indexOf", "lastIndexOf"])}(${this.word()})`,
      () => `${subject}.indexOf(${this.word()}, ${this.index()})`,
      () => `${subject}.search(${this.regex()})`,
      () => `${subject}.split(${this.separator()}).length`,
      () => `(${this.regex()}.exec(${subject})?.index ?? 7)`,
    );
  }

  test(subject: string): string {
    const { random } = this;
    return random.either(
      () => `${this.regex()}.test(${subject})`,
      () => `${this.regex()}.test(${subject})`,
      () => `${subject}.${random.pick(["includes", "startsWith", "endsWith"])}(${this.word()})`,
      () => `(${subject} ${random.pick(["===", "!=", "<", ">="])} ${this.word()})`,
      () => `(${this.number(subject)} ${random.pick(["<", "===", ">"])} ${this.index()})`,
      () => `[${this.word()}, ${this.word()}].includes(${subject})`,
      () => `(${subject}.charCodeAt(${random.below(2)}) > 97)`,
    );
  }

  /** A statement that changes `s`. */
  private statement(): string {
    const change = () => `s = ${this.text("s")};`;
    const shrink = () =>
      `s.replace(${this.word(2)}, ${literal(this.random.pick(["", this.letters[0]!]))})`;
    return this.random.either(
      change,
      change,
      change,
      () => `if (${this.test("s")}) { ${change()} } else { s += ${this.word()}; }`,
      () => `if (${this.test("s")}) return ${this.word()};`,
      () => `if (${this.test("s")}) throw new Error("refused");`,
      () => `for (const w of [${this.word(1)}, ${this.word(1)}]) s = s.replace(w, "");`,
      () => `{ let old; do { old = s; s = ${shrink()}; } while (s !== old); }`,
      () => `{ const r = ${this.regex("g")}; r.test(s); s = r.exec(s)?.[0] ?? s; }`,
      () =>
        `switch (s[0]) { case ${this.word(1)}: s += "a"; case "b": ${change()} break; default: }`,
    );
  }

  /** The body of a function of `x`. */
  body(): string {
    const { random } = this;
    const last = (subject: string) =>
      random.either(
        () => this.text(subject),
        () => this.perhaps(subject),
        () => this.number(subject),
        () => this.test(subject),
      );
    const statements = () => random.several(1, 2, () => this.statement()).join("\n  ");
    return random.either(
      () => `return ${this.replacement("x")};`,
      () => `return ${this.regex()}.test(x);`,
      () => `return ${last("x")};`,
      () => `return ${last("x")};`,
      () => `let s = x;\n  ${statements()}\n  return ${random.oneIn(2) ? "s" : last("s")};`,
    );
  }
}
