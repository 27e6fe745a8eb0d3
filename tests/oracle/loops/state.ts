// The variables of one function, and the statements of a round that read and change them.
import type { Random } from "../random.js";
import type { Letters } from "./letters.js";

export type Maker = () => string;

/** What a loop offers to its body. */
export interface Round {
  /** Conditions on the present letter or piece, and on what is around it. */
  test: Maker;
  /** Strings that are made of it. */
  text: Maker;
  /** Statements that the body must have, such as `i++;`. */
  actions?: string[];
  /** The ways out of a round, such as `break;`. A callback cannot return from the function. */
  jumps: string[];
  isCallback?: boolean;
}

/** What some variables add to a round. */
type Feature = { tests?: Maker[]; actions: string[] };

export class State {
  /** The lines before the loops, and those after. */
  readonly before: string[] = [];
  readonly after: string[] = [];
  readonly type: "string" | "number" | "boolean";
  /** Gives the statement that writes a string. */
  readonly write: (text: string) => string;
  /** All that has been written. */
  readonly written: string;
  mayThrow = false;
  private fields: Map<string, string> | undefined;
  private declared = new Set<string>();

  constructor(
    readonly random: Random,
    readonly letters: Letters,
    private options: { hasSecondInput?: boolean; mustGiveString?: boolean },
  ) {
    const isString = options.mustGiveString || !random.oneIn(4);
    this.type = isString ? "string" : random.pick(["number", "boolean"] as const);
    this.fields = random.oneIn(8) ? new Map() : undefined;
    if (random.oneIn(7)) {
      const parts = this.variable("parts", "[]");
      this.write = (text) => `${parts}.push(${text});`;
      this.written = `${parts}.join(${random.pick(['""', '""', '"|"'])})`;
      return;
    }
    const out = (this.written = this.variable("out", random.oneIn(6) ? letters.mark() : '""'));
    if (random.oneIn(8)) {
      this.before.push(`const write = (text) => { ${out} += text; };`);
      this.write = (text) => `write(${text});`;
    } else if (random.oneIn(10)) this.write = (text) => `${out} = ${text} + ${out};`;
    else this.write = (text) => `${out} += ${text};`;
  }

  /** Declares a variable once, by itself or as a field of `state`. */
  variable(name: string, value: string): string {
    if (!this.declared.has(name)) {
      if (this.fields) this.fields.set(name, value);
      else this.before.push(`let ${name} = ${value};`);
    }
    this.declared.add(name);
    return this.fields ? `state.${name}` : name;
  }

  /** The body of the function, around its loops. */
  around(loops: string[]): string[] {
    const last = `return ${this.result()};`;
    const fields = [...(this.fields ?? [])].map(([name, value]) => `${name}: ${value}`);
    const object = this.fields ? [`const state = { ${fields.join(", ")} };`] : [];
    const caught = ["try {", ...loops, "} catch {", this.write('"!"'), "}"];
    const guarded = this.mayThrow && !this.random.oneIn(3) ? caught : loops;
    return [...object, ...this.before, ...guarded, ...this.after, last];
  }

  private result(): string {
    const has = (name: string) => this.declared.has(name);
    const [flag, count] = [() => this.variable("flag", ""), () => this.variable("count", "")];
    if (this.type === "number") return has("count") ? count() : `${this.written}.length`;
    if (this.type === "boolean") {
      if (has("count")) return `${count()} ${this.random.pick(["=== s.length", "> 1", "=== 2"])}`;
      return has("flag") ? flag() : `${this.written} !== ${this.letters.word(0, 1)}`;
    }
    const isMarked = has("flag") && this.random.oneIn(3);
    return isMarked ? `${this.written} + (${flag()} ? "+" : "")` : this.written;
  }

  /** A value for a `return` in the loop. */
  private earlyResult(round: Round): string {
    const { random } = this;
    if (this.type === "boolean") return random.pick(["true", "false"]);
    if (this.type === "number") return random.pick(["-1", this.result()]);
    return random.pick([this.letters.mark(), this.written, `${this.written} + ${round.text()}`]);
  }

  private flag(round: Round): Feature {
    const flag = this.variable("flag", this.random.pick(["false", "false", "true"]));
    const actions = this.random.pick([
      [`${flag} = true;`, `${flag} = false;`],
      [`${flag} = !${flag};`],
      [`${flag} = ${round.test()};`],
    ]);
    return { tests: [() => flag, () => `!${flag}`], actions };
  }

  private counter(): Feature {
    const n = this.variable("n", "0");
    const actions = this.random.pick([
      [`${n} = (${n} + 1) % ${2 + this.random.below(2)};`],
      [`if (${n} < 2) ${n}++;`, `${n} = 0;`],
      [`${n} = Math.min(${n} + 1, 2);`, `if (${n} > 0) ${n}--;`],
      [`${n} = 2;`, `if (${n} > 0) ${n}--;`, this.write(`"012"[${n}]`)],
    ]);
    const test = () => `${n} ${this.random.pick(["===", ">", "!=="])} ${this.random.below(2)}`;
    return { tests: [test], actions };
  }

  /** A number that has no bound. */
  private count(): Feature {
    const { random } = this;
    const count = this.variable("count", "0");
    const step = () => random.pick([`${count}++;`, `${count}++;`, `${count} += 2;`]);
    const actions = [...random.several(1, 2, step), ...(random.oneIn(5) ? [`${count} = 0;`] : [])];
    const test = () => `${count} ${random.pick([">", "===", "<", "% 2 ==="])} ${random.below(3)}`;
    return { tests: random.oneIn(2) ? [test] : [], actions };
  }

  private buffer(round: Round): Feature {
    const { random, letters } = this;
    const buffer = this.variable("buffer", '""');
    const flush = () => this.write(random.pick([buffer, buffer, `"(" + ${buffer} + ")"`]));
    if (!random.oneIn(4)) this.after.push(flush());
    const test = () =>
      random.pick([`${buffer} !== ""`, `${buffer}.length > 1`, `${buffer} === ${letters.word()}`]);
    const actions = [`${buffer} += ${round.text()};`, `${flush()} ${buffer} = "";`];
    return { tests: [test], actions: random.oneIn(4) ? [...actions, `${buffer} = "";`] : actions };
  }

  private secondInput(): Feature {
    const tests = [() => 't === ""', () => `t.includes(${this.letters.word(1, 1)})`];
    return { tests, actions: this.random.oneIn(2) ? [this.write("t")] : [] };
  }

  /** A statement that ends the round, if it is not caught at once. */
  private jump(round: Round): string {
    const { random } = this;
    if (random.oneIn(8)) return `${random.pick(["assume", "assert"])}(${round.test()});`;
    if (random.oneIn(6)) {
      const thrown = 'throw new Error("refused");';
      const risky = `if (${round.test()}) ${thrown} ${this.write(round.text())}`;
      if (random.oneIn(3)) return `try { ${risky} } catch { ${this.write('"?"')} }`;
      this.mayThrow = true;
      return thrown;
    }
    const returns = round.isCallback ? [] : [`return ${this.earlyResult(round)};`];
    return random.pick([...round.jumps, ...returns]);
  }

  /** The statements of a round: each action of a few features, under conditions and in any order. */
  body(round: Round): string[] {
    const { random } = this;
    const makers = [
      () => this.flag(round),
      () => this.flag(round),
      () => this.counter(),
      () => this.count(),
      () => this.buffer(round),
    ];
    const features = random.several(0, random.oneIn(8) ? 2 : 1, () => random.pick(makers)());
    if (this.type === "number") features.splice(0, 1, this.count());
    if (this.options.hasSecondInput) features.push(this.secondInput());
    const tests = features.flatMap((it) => it.tests ?? []);
    const atom = () => (tests.length > 0 && random.oneIn(2) ? random.pick(tests)() : round.test());
    const test = () =>
      random.oneIn(4) ? `${atom()} ${random.pick(["&&", "||"])} ${round.test()}` : atom();

    const actions = [...features.flatMap((it) => it.actions), ...(round.actions ?? [])];
    actions.push(...random.several(1, actions.length > 1 ? 1 : 2, () => this.write(round.text())));
    const jumps = random.oneIn(3) ? [this.jump(round)] : [];
    const order = new Map([...actions, ...jumps].map((it) => [it, random.below(100)]));
    const pending = [...order.keys()].toSorted((a, b) => order.get(a)! - order.get(b)!);
    const lines: string[] = [];
    while (pending.length > 0) {
      const [first, ...others] = pending.splice(0, 1 + random.below(3)) as [string, ...string[]];
      if (!jumps.includes(first) && random.oneIn(4)) lines.push(first);
      else lines.push(`if (${test()}) {`, first, "}");
      for (const [index, action] of others.entries()) {
        const isLast = index === others.length - 1 && !jumps.includes(action) && random.oneIn(2);
        const opening = isLast ? "else {" : `else if (${test()}) {`;
        if (lines.at(-1) === "}") lines.splice(-1, 1, `} ${opening}`, action, "}");
        else lines.push(`if (${test()}) {`, action, "}");
      }
    }
    return lines;
  }
}
