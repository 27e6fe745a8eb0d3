// Random regexes over a few letters, so that short words exercise them.
import type { Random } from "./random.js";

const CLASSES = [".", "\\w", "\\W", "\\s", "\\S", "\\d", "\\D", "[^]", "[a-c]", "[^a]", "[]"];
const ASSERTIONS = ["^", "$", "\\b", "\\B"];
const QUANTIFIERS = ["*", "*", "+", "+", "?", "?", "{2}", "{0,2}", "{1,2}", "{2,}", "{0}"];
const LOOKS = ["?=", "?!", "?<=", "?<!"];

/** A letter as a regex spells it, or as a string does. */
export function escaped(letter: string): string {
  const code = letter.charCodeAt(0).toString(16).padStart(4, "0");
  return /^[a-z0-9 ]$/i.test(letter) ? letter : `\\u${code}`;
}

class Regex {
  private groups = 0;

  constructor(
    private random: Random,
    private letters: string[],
  ) {}

  choice(depth: number): string {
    const most = this.random.oneIn(3) ? 3 : 1;
    return this.random.several(1, most, () => this.sequence(depth)).join("|");
  }

  private sequence(depth: number): string {
    const least = this.random.oneIn(12) ? 0 : 1;
    return this.random.several(least, 3, () => this.term(depth)).join("");
  }

  private term(depth: number): string {
    const { random } = this;
    if (random.oneIn(10)) return random.pick(ASSERTIONS);
    if (depth > 0 && random.oneIn(10)) return `(${random.pick(LOOKS)}${this.choice(depth - 1)})`;
    const atom = this.atom(depth);
    return random.oneIn(2) ? atom : atom + random.pick(QUANTIFIERS) + (random.oneIn(3) ? "?" : "");
  }

  private atom(depth: number): string {
    const { random } = this;
    const letter = () => escaped(random.pick(this.letters));
    if (depth > 0 && random.oneIn(3)) {
      if (random.oneIn(4)) return `(?:${this.choice(depth - 1)})`;
      const name = ++this.groups === 1 && random.oneIn(5) ? "?<n>" : "";
      return `(${name}${this.choice(depth - 1)})`;
    }
    if (this.groups > 0 && random.oneIn(40)) return `(?:\\${1 + random.below(this.groups)})`;
    const set = () => `[${random.pick(["", "^"])}${letter()}${letter()}]`;
    return random.either(letter, letter, letter, set, () => random.pick(CLASSES));
  }
}

/** A regex literal. It has the flags in `forced`, and now and then others. */
export function regex(random: Random, letters: string[], forced = ""): string {
  const source = new Regex(random, letters).choice(random.below(3)) || "(?:)";
  const odds = { g: 3, i: 5, m: 6, s: 8, u: 6, y: 14 };
  const flags = Object.entries(odds).filter(
    ([flag, n]) => forced.includes(flag) || random.oneIn(n),
  );
  return `/${source}/${flags.map(([flag]) => flag).join("")}`;
}
