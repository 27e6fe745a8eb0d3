// Random statements and functions. `depth` says how many more levels they may have.
import { Expressions } from "./expressions.js";
import { Jumps } from "./jumps.js";
import { Objects } from "./objects.js";
import { type Feature, type Rule, type Setting, type Type, isPlace } from "./setting.js";

/** The type of variable that each feature needs. */
const TYPES: Partial<Record<Feature, Type[]>> = {
  accessors: ["record", "record"],
  aliasing: ["list", "list", "record", "set"],
  arguments: ["function", "function"],
  bits: ["number", "number"],
  classes: ["record", "record"],
  conversions: ["record", "mixed"],
  fractions: ["number", "number"],
  merges: ["mixed", "mixed", "record", "list", "function"],
  prototypes: ["record", "record"],
  closures: ["function", "function"],
  destructuring: ["list", "list"],
  loops: ["number"],
  numerals: ["number", "number"],
  positions: ["text", "number"],
  regexes: ["regex"],
};

export class Statements {
  readonly expressions: Expressions;
  readonly objects: Objects;
  private readonly control: Jumps;
  private readonly omitsSemicolons: boolean;
  /** Which jumps can stand here. */
  private jumps: string[] = [];

  constructor(private setting: Setting) {
    this.expressions = new Expressions(setting, this);
    this.objects = new Objects(setting, this);
    this.control = new Jumps(setting, this);
    this.omitsSemicolons = setting.random.oneIn(3);
  }

  several(least: number, most: number, depth: number): string {
    return this.setting.random.several(least, most, () => this.statement(depth)).join("\n");
  }

  /** The statements of a function's body, which are made once its parameters are in sight. */
  body(make: () => string): string {
    const outer = this.jumps;
    this.jumps = ["return"];
    const made = this.setting.within(make, true);
    this.jumps = outer;
    return made;
  }

  private anyType(): Type {
    const { random, features } = this.setting;
    return random.pick<Type>(["text", "number", ...features.flatMap((it) => TYPES[it] ?? [])]);
  }

  declaration(depth: number, type = this.anyType()): string {
    const { setting, expressions } = this;
    const { random } = setting;
    const isBare = type === "function" && random.oneIn(2);
    const value = isBare ? this.closure(depth) : expressions.of(type, depth);
    if (setting.has("scopes") && random.oneIn(3))
      return this.end(`var ${setting.hoist(type)} = ${value}`);
    const keyword = random.pick(["let", "let", "const"]);
    return this.end(
      `${keyword} ${setting.declare(setting.freshName(), type, keyword === "let")} = ${value}`,
    );
  }

  functionDeclaration(depth: number): string {
    const { setting } = this;
    const rest = setting.withReceiver(() => this.signatureAndBlock(depth));
    return `function ${setting.declare(setting.freshName(), "function", false)}${rest}`;
  }

  signatureAndBlock(depth: number): string {
    return `(${this.parameters()}) ${this.functionBlock(depth)}`;
  }

  private end(code: string): string {
    return this.omitsSemicolons && !this.setting.random.oneIn(6) ? code : `${code};`;
  }

  block(depth: number, first = "", jumps: string[] = []): string {
    const outer = this.jumps;
    this.jumps = [...outer, ...jumps];
    const inside = this.setting.within(() => this.several(1, 2, depth));
    this.jumps = outer;
    return `{\n${first}${inside}\n}`;
  }

  private statement(depth: number): string {
    const { setting, expressions } = this;
    const { random } = setting;
    const effect = () => expressions.effect(1);
    const simple: Rule[] = [
      ["always", () => this.declaration(2)],
      ["always", () => this.declaration(1)],
      ["always", () => this.end(random.oneIn(3) ? `(${effect()})` : effect())],
      ["always", () => this.guard()],
      ["positions", () => this.declaration(1)],
      ["positions", () => this.declaration(2)],
      ["positions", () => this.guard()],
      ["aliasing", () => this.end(effect())],
      ["closures", () => this.declaration(depth)],
      ["arguments", () => this.declaration(depth)],
      ["arguments", () => this.end(effect())],
      ["accessors", () => this.declaration(1)],
      ["accessors", () => this.end(effect())],
      ["classes", () => this.declaration(1)],
      ["prototypes", () => this.declaration(1)],
      ["prototypes", () => this.end(effect())],
      ["conversions", () => this.declaration(2)],
      ["bits", () => this.declaration(2)],
      ["fractions", () => this.declaration(2)],
      ["merges", () => this.declaration(2)],
      ["labels", () => this.guard()],
      ["iterators", () => this.guard()],
      ["iterators", () => `let ${this.takingApart(this.objects.iterable())};`],
      ["destructuring", () => this.destructuring()],
      ["destructuring", () => this.declaration(1)],
      ["destructuring", () => this.swap()],
      ["built-ins", () => this.end(expressions.builtInCall(0))],
      ["built-ins", () => `try { ${expressions.builtInCall(0)} } catch { ${effect()} }`],
    ];
    if (depth <= 0) return setting.choose(...simple);
    const [test, block] = [() => expressions.of("truth", 2), () => this.block(depth - 1)];
    return setting.choose(
      ...simple,
      ["always", () => `if (${test()}) ${block()}${random.oneIn(2) ? "" : ` else ${block()}`}`],
      ["scopes", block],
      ["scopes", () => this.choice(depth - 1)],
      ["scopes", () => this.declaration(1)],
      ["closures", () => (setting.isInBody() ? this.functionDeclaration(depth - 1) : undefined)],
      ["exceptions", () => this.attempt(depth - 1)],
      ["classes", () => this.objects.classDeclaration(depth - 1)],
      ["prototypes", () => this.objects.constructorFunction(depth - 1)],
      ...this.control.rules(depth - 1),
      ["iterators", () => this.loop(depth - 1)],
      ["loops", () => this.loop(depth - 1)],
      ["loops", () => `${this.declaration(0, "number")}\n${this.loop(depth - 1)}`],
    );
  }

  /** A test, and a way out for the inputs that pass it. Or a claim or an assumption of its own. */
  private guard(): string {
    const { setting, expressions } = this;
    const { random } = setting;
    const test = setting.has("merges") ? expressions.values.onInput() : expressions.of("truth", 2);
    if (random.oneIn(8)) return this.end(`${random.pick(["assert", "assume"])}(${test})`);
    const jump = random.pick([
      ...this.jumps,
      ...this.jumps.slice(-2),
      ...(setting.has("exceptions") ? ["throw"] : []),
    ]);
    const value = ["return", "throw"].includes(jump) ? ` ${expressions.of("text", 0)}` : "";
    return this.end(`if (${test}) ${setting.slips(9) ? "break" : jump}${value}`);
  }

  private choice(depth: number): string {
    const { setting, expressions } = this;
    const { random } = setting;
    const subject = expressions.of("text", 1);
    const labels = random.several(1, 2, () => `case ${expressions.of("text", 0)}:`);
    labels.splice(
      random.below(labels.length + 1),
      0,
      ...random.several(0, setting.slips(3) ? 2 : 1, () => "default:"),
    );
    const arm = (label: string) =>
      `${label} ${this.block(depth, "", ["break"])}${random.pick(["", " break;"])}`;
    return `switch (${subject}) {\n${labels.map(arm).join("\n")}\n}`;
  }

  private attempt(depth: number): string {
    const { setting, expressions } = this;
    const { random } = setting;
    const takesApart = setting.has("destructuring") && random.oneIn(2);
    const tried = takesApart ? `{\nthrow ${expressions.of("list", 1)};\n}` : this.block(depth);
    const handler = setting.within(() => {
      const target = takesApart ? `(${this.pattern("list")}) ` : random.pick(["", "(error) "]);
      return ` catch ${target}${this.block(depth, `${this.end(expressions.effect(0))}\n`)}`;
    });
    const last = () => ` finally ${this.block(depth)}`;
    return `try ${tried}${random.either(
      () => handler,
      () => handler,
      () => handler + last(),
      last,
    )}`;
  }

  loop(depth: number, label?: string): string {
    const { setting, expressions } = this;
    const { random, needle } = setting;
    const counter = setting.variable("number", true);
    const count = counter
      ? `${counter} ${random.pick(["+=", "-="])} ${random.pick([1, 1, 3, 10])};\n`
      : "";
    const jumps = ["break", "continue"].flatMap((it) => (label ? [it, `${it} ${label}`] : it));
    const start = label ? `${label}: ` : "";
    const body = (first = "") => {
      const outer = setting.within(() => this.block(depth, first + count, jumps));
      return count && random.oneIn(2) ? `{\n${first}${count}}` : outer;
    };
    const counted = (limit: string) => () =>
      setting.within(() => {
        const i = setting.declare(`i${depth}`, "number", false);
        return `${start}for (${random.pick(["let", "let", "var"])} ${i} = 0; ${i} < ${limit}; ${i}++) ${body()}`;
      });
    const each = (word: string, type: Type) => () => {
      // A copy, as a loop that adds to its own list would not end.
      let items = type === "list" ? `[...${expressions.of(type, 0)}]` : expressions.of(type, 0);
      if (word === "of" && setting.has("iterators")) items = this.objects.iterable();
      return setting.within(
        () =>
          `${start}for (const ${setting.declare(`item${depth}`, "text", false)} ${word} ${items}) ${body()}`,
      );
    };
    const [rest, text] = [`rest${depth}`, expressions.of("text", 0)];
    const shrinking = (loop: (block: string) => string) => () =>
      setting.within(() => {
        setting.declare(rest, "text", false);
        return `{\nlet ${rest} = ${text};\n${start}${loop(body(`${rest} = ${rest}.slice(1);\n`))}\n}`;
      });
    const goesOn = random.pick([`${rest}.startsWith(${needle})`, rest, `${rest}.length > 1`]);
    return random.either(
      counted(String(random.below(4))),
      counted(`${setting.variable("text") ?? '""'}.length && ${`i${depth}`} < 20`),
      each("of", random.pick(["list", "text"])),
      each("in", "record"),
      shrinking((block) => `while (${goesOn}) ${block}`),
      shrinking((block) => `while (${goesOn}) ${block}`),
      shrinking((block) => this.end(`do ${block} while (${goesOn})`)),
    );
  }

  /** A name, perhaps with a default. That may be a function, which keeps hold of the names around it. */
  private target(): string {
    const { setting, expressions } = this;
    const [value, type] = setting.choose<[string, Type]>(
      ["always", () => ["", "text"]],
      ["always", () => [` = ${expressions.of("text", 1)}`, "text"]],
      ["destructuring", () => [` = (${expressions.effect(0)}, ${setting.word()})`, "text"]],
      ["closures", () => [` = () => ${expressions.of("text", 0)}`, "function"]],
    );
    return setting.declare(setting.freshName(), type) + value;
  }

  pattern(type: "list" | "record"): string {
    const { setting } = this;
    const { random } = setting;
    if (type === "record")
      return `{ ${random.several(1, 2, () => `${random.pick([..."pqr"])}: ${this.target()}`).join(", ")} }`;
    const items = random.several(1, 3, () => (random.oneIn(8) ? "" : this.target()));
    return `[${[...items, ...this.rest()].join(", ")}]`;
  }

  private rest(): string[] {
    const { setting } = this;
    if (!setting.random.oneIn(5)) return [];
    return [
      `...${setting.declare(setting.freshName(), "list")}`,
      ...(setting.slips(3) ? [""] : []),
    ];
  }

  private takingApart(items: string): string {
    return `${this.pattern("list")} = ${items}`;
  }

  private destructuring(): string {
    const { random } = this.setting;
    const type = random.pick(["list", "list", "list", "record", "text", "set"] as const);
    const source = this.expressions.of(type, 0);
    return this.end(`let ${this.pattern(type === "record" ? type : "list")} = ${source}`);
  }

  private swap(): string | undefined {
    const { setting, expressions } = this;
    const [a, b] = [setting.variable("text", true), setting.variable("text", true)];
    const asList = () =>
      `[${a}, ${b} = ${expressions.of("text", 1)}] = ${expressions.of("list", 1)}`;
    const asRecord = () =>
      `({ q: ${a}, ${isPlace(b!) ? "p: " : ""}${b} = ${setting.word()} } = ${expressions.of("record", 0)})`;
    return a && this.end(setting.random.either(asList, asRecord));
  }

  private parameters(): string {
    const { setting } = this;
    const one = () =>
      setting.has("destructuring") && setting.random.oneIn(4)
        ? `${this.pattern("list")} = []`
        : this.target();
    return [...setting.random.several(0, 2, one), ...this.rest()].join(", ");
  }

  functionBlock(depth: number): string {
    const directive = this.setting.slips(4) ? '"use strict";\n' : "";
    const result = () => this.end(`return ${this.expressions.of("text", 1)}`);
    return this.body(() => `{\n${directive}${this.several(0, 2, depth)}\n${result()}\n}`);
  }

  closure(depth: number): string {
    const { setting } = this;
    const { random } = setting;
    if (depth < 0) return "String";
    const block = () => this.functionBlock(depth - 1);
    const body = () =>
      random.either(block, block, () => this.body(() => this.expressions.of("text", 1)));
    return setting.within(() =>
      random.either(
        () => `${setting.declare(setting.anyName(), "text")} => ${body()}`,
        () => `(${this.parameters()}) => ${body()}`,
        () =>
          `function ${random.pick(["", "self"])}${setting.withReceiver(() => this.signatureAndBlock(depth - 1))}`,
      ),
    );
  }
}
