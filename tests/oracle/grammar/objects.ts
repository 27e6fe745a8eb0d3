// Random classes, prototypes and objects with methods. Each object is a record, with the keys `p` and `q`.
import type { Rule, Setting, Type } from "./setting.js";
import type { Statements } from "./statements.js";

/** A place that a method can use as a variable, and whether it may assign to it. */
type Place = [name: string, type: Type, mayChange?: boolean];

const OWN: Place[] = [["this.p", "text", true]];
/** For a method that is not the accessor `q`, which would call itself. */
const BOTH: Place[] = [...OWN, ["this.q", "text", true]];

/** Methods have statements, which make more objects. So a program gets only this many with methods. */
const MOST_WITH_METHODS = 4;

export class Objects {
  private made = 0;

  constructor(
    private setting: Setting,
    private statements: Statements,
  ) {}

  private text(depth = 1): string {
    return this.statements.expressions.of("text", depth);
  }

  private mayMakeMore(): boolean {
    return this.made++ < MOST_WITH_METHODS;
  }

  /** Makes code that has its own `this`. */
  private using(places: Place[], make: () => string, hasArguments = true): string {
    return this.setting.withReceiver(() => (this.declare(places), make()), hasArguments);
  }

  private declare(places: Place[]): void {
    for (const [name, type, mayChange = false] of places)
      this.setting.declare(name, type, mayChange);
  }

  /** The parameters and the body of a method that gives a text. */
  private method(places: Place[], depth: number): string {
    return this.using(places, () => this.statements.signatureAndBlock(depth));
  }

  /** The parameter and the body of a function that gives nothing. */
  private procedure(places: Place[], depth: number, start: (parameter: string) => string): string {
    const { setting, statements } = this;
    return this.using([], () => {
      const parameter = setting.declare(setting.anyName(), "text");
      const first = start(parameter);
      this.declare(places);
      return `(${parameter}) {\n${first}\n${statements.body(() => statements.several(0, 1, depth))}\n}`;
    });
  }

  private getter(places: Place[], depth: number): string {
    return this.using(places, () => `() ${this.statements.functionBlock(depth)}`);
  }

  private setter(places: Place[], depth: number): string {
    return this.procedure(places, depth, (it) => `this.p = ${it} + ${this.setting.word()};`);
  }

  /** Some members that both a class and an object literal can have. */
  private members(places: Place[], depth: number, hasAccessor: boolean): string[] {
    const { setting } = this;
    const { random } = setting;
    const all = [...places, ...BOTH];
    const members = [`${random.pick(["m", "m", '["m"]'])}${this.method(all, depth)}`];
    const forAccessors = [...places.filter(([name]) => name !== "super.m"), ...OWN];
    if (hasAccessor) members.push(`get q${this.getter(forAccessors, depth)}`);
    if (hasAccessor && !random.oneIn(4)) members.push(`set q${this.setter(forAccessors, depth)}`);
    if (setting.has("conversions")) {
      members.push(`${random.pick(["toString", "valueOf"])}${this.getter(OWN, depth)}`);
    }
    return members;
  }

  /** The ways to make a record that is more than two values. */
  records(depth: number): Rule[] {
    const { setting } = this;
    const { random } = setting;
    const other = () => this.statements.expressions.of("record", 0);
    const instance = () => {
      const inline = () => (this.mayMakeMore() ? `(${this.classWith("", depth - 1)})` : undefined);
      const name = setting.variable("class") ?? inline();
      return name && `new ${name}(${random.oneIn(5) ? `...[${this.text()}]` : this.text()})`;
    };
    const literal = () => {
      if (!this.mayMakeMore()) return undefined;
      const [hasAccessor, hasParent] = [random.oneIn(2), random.oneIn(3)];
      const values = [`p: ${this.text()}`, ...(hasAccessor ? [] : [`q: ${this.text(0)}`])];
      const members = this.members(hasParent ? [["super.q", "text"]] : [], depth - 1, hasAccessor);
      return `({ ${[...(hasParent ? [`__proto__: ${other()}`] : []), ...values, ...members].join(",\n")} })`;
    };
    const described = () => {
      if (!this.mayMakeMore()) return undefined;
      const flags = ["writable", "enumerable", "configurable"].filter(() => random.oneIn(2));
      const parts = flags.includes("writable") || random.oneIn(2) ? [`value: ${this.text()}`] : [];
      if (parts.length === 0) parts.push(`get${this.getter(OWN, 0)}`);
      const descriptor = [...parts, ...flags.map((it) => `${it}: true`)].join(", ");
      return `Object.defineProperty({ p: ${this.text(0)} }, "q", { ${descriptor} })`;
    };
    return [
      ["classes", instance],
      ["prototypes", () => (setting.variable("class") ? instance() : undefined)],
      ["prototypes", literal],
      ["prototypes", () => `Object.create(${other()})`],
      ["accessors", literal],
      ["accessors", literal],
      ["accessors", described],
      ["accessors", () => `Object.freeze(${other()})`],
      ["accessors", () => `Object.assign(${other()}, ${other()})`],
      ["conversions", literal],
      ["merges", () => `({ ...${other()}, ${random.pick([..."pqr"])}: ${this.text()} })`],
      ["merges", () => `({ r: ${this.text(0)}, q: ${this.text(0)}, p: ${this.text(0)} })`],
    ];
  }

  private classWith(name: string, depth: number): string {
    const { setting } = this;
    const { random } = setting;
    const parent = random.oneIn(4) ? undefined : setting.variable("class");
    const field = (key: string, places: Place[]) =>
      `${key} = ${this.using(places, () => this.text(), false)};`;

    const [hasAccessor, hasPrivate] = [random.oneIn(2), random.oneIn(2)];
    const members = [field("p", []), ...(hasAccessor ? [] : [field("q", OWN)])];
    const places: Place[] = parent ? [["super.m", "function"]] : [];
    if (parent && random.oneIn(2)) members.length = 0;
    if (hasPrivate) {
      members.push(field("#h", OWN), `#g${this.method([["this.#h", "text", true]], depth)}`);
      places.push(["this.#h", "text", true], ["this.#g", "function"]);
    }
    if (!random.oneIn(3)) {
      const start = (it: string) =>
        `${parent && !setting.slips(4) ? `super(${this.text()});` : ""} this.p += ${it};`;
      const all: Place[] = [...places, ...BOTH, ["new.target.name", "text"]];
      members.push(`constructor${this.procedure(all, depth, start)}`);
    }
    members.push(...this.members(places, depth, hasAccessor));
    if (random.oneIn(3)) members.push(`static ${field("s", [["this.name", "text"]])}`);
    if (random.oneIn(6)) members.push(`static { this.s += ${setting.word()}; }`);
    return `class ${name}${parent ? ` extends ${parent}` : ""} {\n${members.join("\n")}\n}`;
  }

  classDeclaration(depth: number): string | undefined {
    if (!this.mayMakeMore()) return undefined;
    const { setting } = this;
    const code = this.classWith("@", depth);
    const name = setting.declare(setting.freshName(), "class", false);
    const isNamed = !setting.random.oneIn(4);
    return isNamed ? code.replace("@", () => name) : `const ${name} = ${code.replace("@", "")};`;
  }

  /** A class as it was written before there was `class`. */
  constructorFunction(depth: number): string | undefined {
    if (!this.mayMakeMore()) return undefined;
    const { setting } = this;
    const { random } = setting;
    const parent = setting.variable("class");
    const start = (it: string) =>
      parent ? `${parent}.call(this, ${it});` : `this.p = ${it}; this.q = ${this.text(0)};`;
    const [body, method] = [this.procedure(BOTH, depth, start), this.method(BOTH, depth)];
    const name = setting.declare(setting.freshName(), "class", false);
    const link = random.pick([
      `${name}.prototype = Object.create(${parent}.prototype);`,
      `Object.setPrototypeOf(${name}.prototype, ${parent}.prototype);`,
    ]);
    const lines = [`const ${name} = function ${body};`, ...(parent ? [link] : [])];
    if (!parent || random.oneIn(2)) lines.push(`${name}.prototype.m = function ${method};`);
    return lines.join("\n");
  }

  /** Texts that something other than an array gives one at a time. It can tell when it is closed. */
  iterable(): string {
    const { expressions } = this.statements;
    const items = expressions.of("list", 0);
    const closing = this.using([], () => expressions.effect(0), false);
    const next = "next: () => ({ done: left.length === 0, value: left.shift() })";
    return `((left) => ({ [Symbol.iterator]: () => ({ ${next}, return() { ${closing}; return {}; } }) }))([...${items}])`;
  }
}
