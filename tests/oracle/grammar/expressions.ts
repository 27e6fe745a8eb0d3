// Random expressions, by their type. `depth` says how many more levels they may have.
import { escaped, regex } from "../regexes.js";
import type { Rule, Setting, Type } from "./setting.js";
import type { Statements } from "./statements.js";
import { Values } from "./values.js";

const BUILT_INS =
  `Array.from Array.isArray Boolean console.log decodeURIComponent encodeURIComponent Error isNaN
  Math Math.abs Math.max Math.min Number Number.isInteger Object.freeze Object.hasOwn Object.keys
  Object.prototype.hasOwnProperty.call parseInt RegExp String String.fromCharCode TypeError`.split(
    /\s+/,
  );
const VISITS = ["map", "filter", "some", "every", "find", "findIndex", "forEach"];
const COMPARISONS = ["===", "!==", "==", "!=", "<", "<=", ">", ">="];
const FRACTIONS = ["0.5", "1.5", "(-2.5)", "0.1", "(-0)", "1e21", "1e-7", "NaN", "Infinity"];
const TYPES: Type[] = ["text", "number", "truth", "list"];

export class Expressions {
  readonly values: Values;

  constructor(
    private setting: Setting,
    /** Functions and objects have statements in them. */
    private statements: Statements,
  ) {
    this.values = new Values(setting, this);
  }

  of(type: Type, depth: number): string {
    const { setting } = this;
    const variable = () => (setting.random.oneIn(8) ? undefined : setting.variable(type));
    if (depth <= 0) return variable() ?? this.literal(type);
    const same = () => this.of(type, depth - 1);
    const assignment = () => {
      const target = setting.variable(type, true);
      const operator = setting.random.pick(["=", "=", "=", "||=", "&&=", "??="]);
      return target && this.wrap(`${target} ${operator} ${same()}`);
    };
    return setting.choose(
      ["always", () => (type === "truth" ? undefined : this.of(type, 0))],
      ["always", () => this.particular(type, depth - 1)],
      ["always", () => this.particular(type, depth - 1)],
      ["positions", () => this.particular(type, depth - 1)],
      ["classes", () => this.particular(type, depth - 1)],
      ["prototypes", () => this.particular(type, depth - 1)],
      ["accessors", () => this.particular(type, depth - 1)],
      ["merges", () => this.particular(type, depth - 1)],
      ["merges", () => `(${this.values.onInput()} ? ${same()} : ${same()})`],
      ["order", assignment],
      ["order", () => this.wrap(`${this.effect(depth - 1)}, ${same()}`)],
      ["order", () => this.wrap(`${this.of("truth", depth - 1)} ? ${same()} : ${same()}`)],
      ["order", () => this.wrap(`${same()} ${setting.random.pick(["||", "&&", "??"])} ${same()}`)],
    );
  }

  /** An expression that changes something, if anything can be changed. */
  effect(depth: number): string {
    const { setting } = this;
    const { random } = setting;
    const on = (type: Type, mustChange: boolean, make: (name: string) => string) => () => {
      const name = setting.variable(type, mustChange);
      return name && make(name);
    };
    const [text, number] = [() => this.of("text", depth), () => this.of("number", depth)];
    const push = on("list", false, (it) => `${it}.${random.pick(["push", "unshift"])}(${text()})`);
    const take = () => random.pick(["pop()", "shift()", "reverse()"]);
    return setting.choose(
      ["always", on("text", true, (it) => `${it} ${random.pick(["=", "+="])} ${text()}`)],
      ["always", on("number", true, (it) => random.pick([`${it}++`, `++${it}`, `${it}--`]))],
      ["always", on("number", true, (it) => `${it} ${random.pick(["=", "+=", "-="])} ${number()}`)],
      ["always", () => (random.oneIn(10) ? text() : undefined)],
      ["aliasing", push],
      ["aliasing", on("list", false, (it) => `${it}.${take()}`)],
      ["aliasing", on("list", false, (it) => `${it}[0] = ${text()}`)],
      ["aliasing", on("record", false, (it) => `${it}.${random.pick(["p =", "q +="])} ${text()}`)],
      ["aliasing", on("set", false, (it) => `${it}.add(${text()})`)],
      ...this.values.effects(depth),
      ["destructuring", push],
      ["destructuring", on("list", false, (it) => `${it}.${take()}`)],
      ["closures", on("function", false, (it) => `${it}(${text()})`)],
      ["regexes", on("regex", false, (it) => `${it}.test(${text()})`)],
      ["regexes", on("regex", false, (it) => `${it}.lastIndex = ${this.argument("number", 0)}`)],
    );
  }

  /** A value of any type at all. */
  any(depth: number): string {
    const { random } = this.setting;
    const hook = () =>
      `{ ${random.pick(["toString", "valueOf"])}() { return ${this.effect(0)}; } }`;
    return random.either(
      () => this.of(random.pick(TYPES), depth),
      () => this.of(random.pick(TYPES), depth),
      () => this.of(random.pick(TYPES), depth),
      () => random.pick(["null", "undefined", "NaN", "[]", "[[]]", "void 0", '" "']),
      () =>
        random.either(
          hook,
          hook,
          () => random.pick(BUILT_INS),
          () => this.literal("record"),
        ),
    );
  }

  /** A call of a built-in function: by its name, through a variable, or as a callback. */
  builtInCall(depth: number): string {
    const { random } = this.setting;
    const callee = random.pick(BUILT_INS);
    const values = (least: number) => random.several(least, 2, () => this.any(depth)).join(", ");
    return random.either(
      () => `${callee}(${values(1)})`,
      () => `${callee}(${values(1)})`,
      () =>
        `((f) => f(${random.oneIn(3) ? this.literal("record") : values(1)}, ${this.any(0)}))(${callee})`,
      () => `[${values(0)}].${random.pick(VISITS)}(${callee})`,
      () => `new ${random.pick(["Error", "RangeError", "Set"])}(${values(0)})`,
    );
  }

  private wrap(code: string): string {
    return this.setting.slips(4) ? code : `(${code})`;
  }

  /** Mostly of the type that a built-in wants there. */
  private argument(type: Type, depth: number): string {
    const isWild = this.setting.has("built-ins") && this.setting.random.oneIn(4);
    return isWild ? this.any(depth) : this.of(type, depth);
  }

  private literal(type: Type): string {
    const { setting } = this;
    const { random } = setting;
    const text = () => this.of("text", 0);
    const item = () => (setting.has("destructuring") && random.oneIn(3) ? "undefined" : text());
    const makers = {
      text: () => setting.word(),
      number: () => this.numeral(),
      truth: () => random.pick(["true", "false", `${text()}.includes(${setting.needle})`]),
      list: () => `[${random.several(0, 3, item).join(", ")}]`,
      record: () => `({ p: ${item()}, q: ${text()} })`,
      function: () => `((t) => t + ${setting.word()})`,
      regex: () => regex(random, setting.letters),
      set: () => `new Set([${text()}])`,
      class: () => `(function (t) { this.p = t; this.q = ${setting.word()}; })`,
      mixed: () => random.pick(["null", "undefined", "true", "0", "NaN", '""', "[]", "({})"]),
    };
    return makers[type]();
  }

  /** A small number, or one just short of a power of two, in any notation. */
  private numeral(): string {
    const { random } = this.setting;
    const isExtreme =
      this.setting.has("numerals") || (this.setting.has("loops") && random.oneIn(3));
    if (this.setting.has("fractions") && random.oneIn(2)) return random.pick(FRACTIONS);
    if (!isExtreme) return random.pick(["0", "1", "1", "2", "2", "3", "(-1)"]);
    const power = random.pick([8, 16, 31, 32, 48, 49, 50, 51, 52, 53]);
    const value = random.oneIn(2) ? random.below(12) : 2 ** power - 1 - random.below(8);
    const [prefix, radix] = random.pick([
      ["", 10],
      ["", 10],
      ["0x", 16],
      ["0O", 8],
      ["0b", 2],
    ] as const);
    const digits = value.toString(radix).padStart(prefix ? random.pick([0, 8, 32, 64]) : 0, "0");
    const written = prefix + (random.oneIn(3) ? digits.replace(/.{4}(?=.)/g, "$&_") : digits);
    return random.oneIn(3) ? `(-${written})` : written;
  }

  private particular(type: Type, depth: number): string {
    if (type === "function") return this.wrap(this.statements.closure(depth));
    const { setting, statements, values } = this;
    const rules: Partial<Record<Type, () => Rule[]>> = {
      text: () => [...this.texts(depth), ...values.texts(depth)],
      number: () => [...this.numbers(depth), ...values.numbers(depth)],
      truth: () => [...this.truths(depth), ...values.truths(depth)],
      list: () => this.lists(depth),
      record: () => [["always", () => this.literal(type)], ...statements.objects.records(depth)],
      mixed: () => [["always", () => values.mixed(depth)]],
    };
    const found = rules[type]?.();
    return found ? setting.choose(...found) : this.literal(type);
  }

  private texts(depth: number): Rule[] {
    const { setting } = this;
    const { random, needle } = setting;
    const of = (type: Type) => this.of(type, depth);
    const position = () => this.argument("number", depth + 1);
    const cut = () => random.pick(["slice", "slice", "slice", "substring", "substr"]);
    const call = () => `${of("function")}(${random.several(0, 2, () => of("text")).join(", ")})`;
    const orElse = (code: string) => `(${code} ?? ${setting.word()})`;
    const [name, letter] = [setting.anyName(), escaped(random.pick(setting.letters))];
    const named = `/(?<${name}>${letter})${random.pick(["", "?", "+"])}/${random.pick(["", "u", "gu"])}`;
    return [
      ["always", () => this.wrap(`${of("text")} + ${of(random.oneIn(4) ? "number" : "text")}`)],
      ["always", () => `\`${random.pick(["", "a"])}\${${of(random.pick(TYPES))}}\``],
      ["always", () => `${of("text")}.slice(${random.below(3)})`],
      ["always", () => `${of("text")}.replace(${needle}, ${setting.word()})`],
      ["positions", () => `${of("text")}.${cut()}(${position()})`],
      ["positions", () => `${of("text")}.${cut()}(0, ${position()})`],
      ["positions", () => `${of("text")}.${cut()}(0, ${position()})`],
      ["positions", () => `${of("text")}.${cut()}(${position()}, ${position()})`],
      ["positions", () => `${of("text")}.charAt(${position()})`],
      ["positions", () => this.wrap(`${of("text")} + ${of("text")}`)],
      ["aliasing", () => `${of("list")}.join(${setting.word()})`],
      ["aliasing", () => orElse(`${of("list")}[${random.below(3)}]`)],
      ["aliasing", () => orElse(`${of("record")}${random.pick([".p", ".q", '["q"]', "?.r"])}`)],
      ["closures", call],
      ["closures", call],
      ["closures", () => `${of("text")}.replace(/[${letter}b]/g, ${of("function")})`],
      ["exceptions", () => `${of("text")}[${random.below(3)}].concat(${setting.word()})`],
      ["exceptions", () => `decodeURIComponent(${of("text")})`],
      ["built-ins", () => `String(${this.builtInCall(depth)})`],
      ["built-ins", () => this.wrap(`typeof ${this.wrap(this.any(depth))}`)],
      [
        "built-ins",
        () =>
          `${of("text")}.${random.pick(["concat", "replace", "slice"])}(${this.any(0)}, ${this.any(0)})`,
      ],
      ["numerals", () => `${this.wrap(of("number"))}.toString()`],
      [
        "regexes",
        () => `${of("text")}.replace(${of("regex")}, ${random.pick(['"$&$&"', '"$1"', needle])})`,
      ],
      ["regexes", () => orElse(`${of("regex")}.exec(${of("text")})?.[${random.below(2)}]`)],
      ["regexes", () => orElse(`${named}.exec(${of("text")})?.groups.${name}`)],
      ["regexes", () => `${of("text")}.replace(${named}, "[$<${name}>]")`],
    ];
  }

  private numbers(depth: number): Rule[] {
    const { random, needle } = this.setting;
    const of = (type: Type) => this.of(type, depth);
    const search = () => `${of("text")}.${random.pick(["indexOf", "lastIndexOf"])}`;
    const sum = () => this.wrap(`${of("number")} ${random.pick(["+", "-"])} ${of("number")}`);
    return [
      ["always", () => `${of("text")}.length`],
      ["always", sum],
      ["positions", () => `${search()}(${needle})`],
      ["positions", () => `${search()}(${needle})`],
      ["positions", () => `${search()}(${needle}, ${this.argument("number", depth)})`],
      ["positions", () => `${of("text")}.length`],
      [
        "aliasing",
        () =>
          random.either(
            () => `${of("list")}.length`,
            () => `${of("set")}.size`,
          ),
      ],
      ["aliasing", () => `${of("list")}.indexOf(${of("text")})`],
      [
        "numerals",
        () => this.wrap(`${of("number")} ${random.pick(["*", "%"])} ${2 + random.below(3)}`),
      ],
      ["numerals", () => this.numeral()],
      [
        "built-ins",
        () => `Math.${random.pick(["min", "max"])}(${this.any(depth)}, ${this.any(depth)})`,
      ],
      ["regexes", () => `${of("regex")}.lastIndex`],
    ];
  }

  private truths(depth: number): Rule[] {
    const { random, needle } = this.setting;
    const of = (type: Type) => this.of(type, depth);
    const compared = (make: () => string, operators = COMPARISONS) =>
      this.wrap(`${make()} ${random.pick(operators)} ${make()}`);
    const test = () => random.pick(["includes", "startsWith", "endsWith"]);
    return [
      ["always", () => `${of("text")}.${test()}(${needle})`],
      [
        "always",
        () => this.wrap(`${of("text")} ${random.pick(["===", "!=="])} ${this.setting.word()}`),
      ],
      ["always", () => compared(() => of("number"))],
      ["always", () => this.wrap(`!${of(random.pick(["truth", "text"]))}`)],
      ["always", () => compared(() => of("truth"), ["&&", "||"])],
      ["positions", () => compared(() => this.of("text", depth + 1), ["===", "!=="])],
      ["positions", () => this.wrap(`${this.of("number", depth + 1)} < 0`)],
      ["aliasing", () => compared(() => of("list"), ["===", "!=="])],
      [
        "aliasing",
        () =>
          random.either(
            () => `${of("list")}.includes`,
            () => `${of("set")}.has`,
          ) + `(${of("text")})`,
      ],
      ["aliasing", () => this.wrap(`${of("text")} in ${of("record")}`)],
      ["closures", () => `${of("list")}.${random.pick(["some", "every"])}(${of("function")})`],
      ["built-ins", () => compared(() => this.wrap(this.any(depth)))],
      ["regexes", () => `${of("regex")}.test(${of("text")})`],
    ];
  }

  private lists(depth: number): Rule[] {
    const { random, needle } = this.setting;
    const of = (type: Type) => this.of(type, depth);
    return [
      ["always", () => this.literal("list")],
      ["always", () => `[${of("text")}, ${of("text")}]`],
      ["aliasing", () => `[${random.several(1, 2, () => `...${of("list")}`).join(", ")}]`],
      [
        "aliasing",
        () => `${of("list")}.${random.pick(["slice(1)", "reverse()", "filter(Boolean)"])}`,
      ],
      ["aliasing", () => `${of("list")}.concat(${of(random.pick(["list", "text"]))})`],
      ["aliasing", () => `Object.${random.pick(["keys", "values"])}(${of("record")})`],
      ["positions", () => `${of("text")}.split(${needle})`],
      ["closures", () => `${of("list")}.${random.pick(["map", "filter"])}(${of("function")})`],
    ];
  }
}
