// The classes of letters that one program tells apart, and the ways to test and rewrite a letter.
import { literal } from "../programs.js";
import type { Random } from "../random.js";
import { escaped, regex } from "../regexes.js";

/** The first and the last code of a class. */
type Range = readonly [number, number];

/** Two expressions for one letter, such as `s[i]` and `s.charCodeAt(i)`. */
export interface Letter {
  text: string;
  code: string;
  /** Whether it may be a surrogate pair. */
  isCodePoint?: boolean;
}

const SINGLES = [...'<>&\\" \n,%/ab0\0\u00e9\uffff'];
const RANGES: Range[] = [
  [0x61, 0x7a],
  [0x61, 0x66],
  [0x41, 0x5a],
  [0x30, 0x39],
  [0, 0x1f],
  [0x20, 0x7e],
  [0x80, 0x7ff],
  [0x80, 0xffff],
];
const SURROGATES: Range[] = [
  [0xd800, 0xdbff],
  [0xdc00, 0xdfff],
];

const unit = (code: number) => String.fromCharCode(code);
export const letterOf = (text: string): Letter => ({ text, code: `${text}.charCodeAt(0)` });

export class Letters {
  /** A letter or so of each class. Long inputs are made of these. */
  readonly common: string[];
  /** The letters at both ends of each class, and those just outside. */
  readonly edges = new Set<string>();
  /** What the tests and rewritings need at the top of the program. */
  readonly tables = new Set<string>();
  private singles: string[];
  private ranges: Range[];

  constructor(private random: Random) {
    this.singles = random.several(2, 2, () => random.pick(SINGLES));
    this.ranges = random.oneIn(5) ? SURROGATES : [random.pick(RANGES)];
    const inside = this.ranges.map((range) => unit(random.pick(range)));
    this.common = [...new Set([...this.singles, ...inside, "x"])];
    this.common.forEach((letter) => this.edges.add(letter));
  }

  private touch([first, last]: Range): Range {
    const codes = [first - 1, first, last, last + 1].filter((it) => it >= 0 && it <= 0xffff);
    codes.forEach((code) => this.edges.add(unit(code)));
    return [first, last];
  }

  private range(): Range {
    return this.touch(this.random.pick(this.ranges));
  }

  private single(): string {
    const letter = this.random.pick(this.singles);
    this.touch([letter.charCodeAt(0), letter.charCodeAt(0)]);
    return letter;
  }

  /** A literal that inputs often contain. */
  word(least = 1, most = 2): string {
    return literal(this.random.several(least, most, () => this.random.pick(this.common)).join(""));
  }

  /** A literal to write. */
  mark(): string {
    return this.random.oneIn(2) ? this.word() : this.random.pick(['"-"', '"#"', '"[]"', '"&q;"']);
  }

  /** A regex for one letter, without its slashes. */
  set(): string {
    const range = () => this.range().map(unit).map(escaped).join("-");
    return this.random.either(
      () => escaped(this.single()),
      () => `[${range()}]`,
      () => `[${this.random.pick(["", "^"])}${escaped(this.single())}${range()}]`,
      () => `[^${escaped(this.single())}]`,
    );
  }

  /** A regex literal with these flags. Group 1 may be missing or unset. */
  pattern(flags: string): string {
    const { random } = this;
    const term = () => this.set() + random.pick(["", "", "", "+", "+", "*", "?", "{2}", "+?"]);
    // With the flag `u`, Node tries an assertion between the halves of a pair, and the standard does not.
    if (random.oneIn(8)) return `/(${this.set()}${random.pick(["", "+", "*"])})/${flags}u`;
    if (random.oneIn(12)) return regex(random, this.common, flags).replace(/u(?=y?$)/, "");
    const source = random.either(
      term,
      () => `(${term()})`,
      () => `${this.set()}(${term()})`,
      () => `(${term()})${term()}`,
      () => `(${term()})|${term()}`,
      () => `${random.pick(["^", "\\b", `(?<=${this.set()})`, `(?<!${this.set()})`])}(${term()})`,
      () => `(${term()})${random.pick(["$", `(?=${this.set()})`, `(?!${this.set()})`])}`,
    );
    return `/${source}/${flags}${random.oneIn(10) ? "m" : ""}`;
  }

  private table(): string {
    const entries = this.singles.map((it, index) => `${literal(it)}: "&${index};"`);
    this.singles.forEach((it) => this.touch([it.charCodeAt(0), it.charCodeAt(0)]));
    this.tables.add(`const TABLE = { ${entries.join(", ")} };`);
    return "TABLE";
  }

  test({ text, code, isCodePoint }: Letter): string {
    const { random } = this;
    const equals = () => random.pick(["===", "===", "!=="]);
    const two = () => [this.single(), this.single()];
    const between = (value: string, [first, last]: readonly (string | number)[]) =>
      random.oneIn(3)
        ? `(${value} < ${first} || ${value} > ${last})`
        : `(${value} >= ${first} && ${value} <= ${last})`;
    if (isCodePoint && this.ranges === SURROGATES && random.oneIn(2)) {
      SURROGATES.forEach((range) => this.touch(range));
      const isWhole = !code.includes("charCodeAt");
      return isWhole ? `${code} > ${random.pick(["0xffff", "0x103ff"])}` : `${text}.length === 2`;
    }
    return random.either(
      () => `${text} ${equals()} ${literal(this.single())}`,
      () => `${text} ${equals()} ${literal(this.single())}`,
      () => `${code} ${equals()} ${this.single().charCodeAt(0)}`,
      () => between(code, this.range()),
      () => between(text, this.range().map(unit).map(literal)),
      () => `${code} ${random.pick(["<", "<=", ">", ">="])} ${random.pick(this.range())}`,
      () => `/${this.set()}/.test(${text})`,
      () =>
        random.either(
          () => `${literal(two().join(""))}.includes(${text})`,
          () => `${literal(two().join(""))}.indexOf(${text}) < 0`,
          () => `[${two().map(literal).join(", ")}].includes(${text})`,
          () => `${this.table()}[${text}] !== undefined`,
          () => `${code} >> 4 === ${this.aligned(4) >> 4}`,
          () => `(${code} & 0xfc00) === ${this.aligned(10)}`,
        ),
    );
  }

  /** The first code of a block of 2ⁿ that has a common letter. */
  private aligned(n: number): number {
    const first = (this.random.pick(this.common).charCodeAt(0) >> n) << n;
    return this.touch([first, first + 2 ** n - 1])[0];
  }

  /** A string that is worked out from the letter. */
  rewriting({ text, code, isCodePoint }: Letter): string {
    const { random } = this;
    if (random.oneIn(400)) return `${text}.${random.pick(["toUpperCase", "toLowerCase"])}()`;
    if (random.oneIn(isCodePoint ? 100 : 16)) return this.numeral(code);
    return random.either(
      () => text,
      () => text,
      () => text,
      () => this.mark(),
      () => `${this.mark()} + ${text}`,
      () => `${text} + ${random.pick([text, this.mark()])}`,
      () => `(${this.table()}[${text}] ?? ${text})`,
    );
  }

  /** Most are of a few bits, as a table of all 65,536 codes takes a while. */
  private numeral(code: string): string {
    const { random } = this;
    const bits = random.oneIn(6) ? code : `(${code} & ${random.pick([15, 127, 255])})`;
    const shifted = (step: string) =>
      `(${code} > 32 && ${code} < 127 ? String.fromCharCode(${step}) : "?")`;
    this.touch([33, 126]);
    return random.either(
      () => `${bits}.toString(16)`,
      () => `"%" + ${bits}.toString(16).padStart(${random.pick([2, 4])}, "0")`,
      () => `"&#" + ${bits} + ";"`,
      () => `"0123456789ABCDEF"[(${code} >> ${random.pick([0, 4, 12])}) & 15]`,
      () => shifted(random.pick([`${code} + 1`, `${code} ^ 32`, `((${code} + 13) % 26) + 97`])),
    );
  }

  /** A test that two letters are hex digits, and the letter that they spell. */
  decoding(digits: string): [string, string] {
    this.touch([0x30, 0x39]);
    this.touch([0x61, 0x66]);
    this.common.push("4", "a");
    return [`/^[0-9a-f]{2}$/.test(${digits})`, `String.fromCharCode(parseInt(${digits}, 16))`];
  }
}
