// Random statements in which several ways part and meet again: labels, long branches, and `finally`.
import type { Rule, Setting } from "./setting.js";
import type { Statements } from "./statements.js";

export class Jumps {
  private names = 0;

  constructor(
    private setting: Setting,
    private statements: Statements,
  ) {}

  rules(depth: number): Rule[] {
    const { statements } = this;
    const labelledBlock = () => {
      const label = this.newName("out");
      return `${label}: ${statements.block(depth, "", [`break ${label}`])}`;
    };
    return [
      ["labels", labelledBlock],
      ["labels", () => statements.loop(depth, this.newName("next"))],
      ["labels", () => this.cleanedUp(depth)],
      ["iterators", () => this.cleanedUp(depth)],
      ["merges", () => this.ladder(depth)],
      ["merges", () => this.ladder(depth)],
      ["merges", () => this.cleanedUp(depth)],
      ["scopes", () => this.hoisted(depth)],
      ["closures", () => this.capturedRounds()],
    ];
  }

  private newName(stem: string): string {
    return `${stem}${this.names++}`;
  }

  private effect(): string {
    return `(${this.statements.expressions.effect(1)});\n`;
  }

  private test(): string {
    return this.statements.expressions.values.onInput();
  }

  /** Up to four ways, each of which leaves something else behind. */
  private ladder(depth: number): string {
    const { random } = this.setting;
    const block = () =>
      random.oneIn(2) ? `{\n${this.effect()}}` : this.statements.block(depth, this.effect());
    const arms = random.several(1, 3, () => `if (${this.test()}) ${block()}`);
    return [...arms, ...random.several(0, 1, block)].join(" else ");
  }

  /** Some inputs throw through a `finally`, and others may jump through it. */
  private cleanedUp(depth: number): string {
    const { setting, statements } = this;
    const thrown = statements.expressions.of(setting.random.pick(["text", "mixed"]), 0);
    const tried = statements.block(depth, `${this.effect()}if (${this.test()}) throw ${thrown};\n`);
    const inner = `try ${tried} finally ${statements.block(depth, this.effect())}`;
    const kept = setting.variable("text", true);
    // The message of an error is up to the engine, but its name is not.
    return `try {\n${inner}\n} catch (thrown) {\n${kept ? `${kept} += thrown?.name ?? thrown;` : ""}\n}`;
  }

  /** A name that may be used before its declaration, or a function that is seen outside its block. */
  private hoisted(depth: number): string | undefined {
    const { setting, statements } = this;
    const [name, kept] = [this.newName("late"), setting.variable("text", true)];
    const declaration = setting.random.either(
      () => `function ${name}${setting.withReceiver(() => statements.signatureAndBlock(depth))}`,
      () => `${setting.random.pick(["let", "var"])} ${name} = String;`,
    );
    const use = `try { ${kept} += typeof ${name}; } catch (error) { ${kept} += error.name; }`;
    const uses = (...parts: string[]) =>
      parts.map((it) => (setting.random.oneIn(2) ? `${use}\n${it}` : it)).join("\n");
    const shapes = [
      uses(`if (${this.test()}) {`, declaration, "}"),
      `switch (${this.test()}) {\ncase true:\n${uses(declaration, "default:", "}")}`,
    ];
    return kept && `${setting.random.pick(shapes)}\n${use}`;
  }

  /** Functions that have each captured the variable of one round. */
  private capturedRounds(): string | undefined {
    const { random } = this.setting;
    const [name, kept] = [this.newName("made"), this.setting.variable("text", true)];
    const keep = `${name}.push(() => ${random.pick(["n", "n++"])})`;
    const parts = ["n = 0", "n < 2", "n++", ""];
    const at = random.below(4);
    parts[at] = [`n = 0, first = ${keep}`, `${keep}, n < 2`, `${keep}, n++`, keep][at]!;
    const loop = `for (${random.pick(["let", "let", "var"])} ${parts.slice(0, 3).join("; ")}) { ${parts[3]} }`;
    return kept && `const ${name} = [];\n${loop}\n${kept} += ${name}.map((it) => it());`;
  }
}
