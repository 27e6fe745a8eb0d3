// Random expressions on objects, on numbers that are not small integers, and on values of any type.
import type { Expressions } from "./expressions.js";
import type { Rule, Setting, Type } from "./setting.js";

const BITWISE = ["&", "|", "^", "<<", ">>", ">>>"];
const WITH_CONSTANTS = ["& 1", "& 0xf", ">> 1", ">> 4", "<< 2", "<< 31", "| 0", ">>> 0", "^ -1"];
const ROUNDINGS = ["Math.floor", "Math.ceil", "Math.round", "Math.trunc", "Math.abs", "parseInt"];
/** The features whose records are worth using. */
const WITH_OBJECTS = ["accessors", "classes", "prototypes"] as const;

export class Values {
  constructor(
    private setting: Setting,
    private expressions: Expressions,
  ) {}

  /** A test that the solver cannot decide, so that it must follow both ways and merge them. */
  onInput(): string {
    const { setting } = this;
    const { random } = setting;
    const text = random.oneIn(3) ? this.expressions.of("text", 0) : undefined;
    const input = text ?? setting.visible().find((it) => it.type === "text")?.name ?? '""';
    return random.pick([
      `${input}.${random.pick(["includes", "startsWith", "endsWith"])}(${setting.word(1, 1)})`,
      `${input}.length ${random.pick(["<", ">", "==="])} ${1 + random.below(3)}`,
    ]);
  }

  mixed(depth: number): string {
    const type = () =>
      this.setting.random.pick<Type>(["text", "number", "truth", "list", "record", "mixed"]);
    const [a, b] = [this.expressions.of(type(), depth), this.expressions.of(type(), depth)];
    return `(${this.onInput()} ? ${a} : ${b})`;
  }

  /** What a conversion makes something of. */
  private convertible(depth: number): string {
    const type = this.setting.random.pick<Type>(["record", "record", "mixed", "list", "number"]);
    return `(${this.expressions.of(type, depth)})`;
  }

  private forObjects(...makers: Rule[1][]): Rule[] {
    return WITH_OBJECTS.flatMap((feature) => makers.map((make): Rule => [feature, make]));
  }

  effects(depth: number): Rule[] {
    const { setting } = this;
    const { random } = setting;
    const of = (type: Type) => this.expressions.of(type, depth);
    const on =
      (type: Type, make: (name: string) => string, mustChange = false) =>
      () => {
        const name = setting.variable(type, mustChange);
        return name && make(name);
      };
    const key = () => random.pick([..."pqqr"]);
    const write = on(
      "record",
      (it) => `${it}.${key()} ${random.pick(["=", "+=", "??="])} ${of("text")}`,
    );
    const remove = on("record", (it) => `delete ${it}.${key()}`);
    const replace = (type: Type) => on(type, (it) => `${it} = ${of(type)}`, true);
    const update = (operators: string[]) =>
      on("number", (it) => `${it} ${random.pick(operators)}= ${of("number")}`, true);
    return [
      ...this.forObjects(
        write,
        on("record", (it) => `${it}.m?.(${of("text")})`),
      ),
      ["accessors", remove],
      ["prototypes", remove],
      ["prototypes", on("class", (it) => `${it}.prototype.${key()} = ${of("text")}`)],
      ["arguments", on("function", (it) => `${it}(${of("text")}, ${of("text")})`)],
      ["bits", update(BITWISE)],
      ["fractions", update(["*", "/", "%"])],
      ["merges", write],
      ["merges", remove],
      ["merges", on("list", (it) => `${it}.${random.pick(["pop()", `push(${of("text")})`])}`)],
      ["merges", replace("mixed")],
      ["merges", replace("record")],
      ["merges", replace("list")],
    ];
  }

  texts(depth: number): Rule[] {
    const { setting } = this;
    const { random } = setting;
    const of = (type: Type) => this.expressions.of(type, depth);
    const [text, record, any] = [
      () => of("text"),
      () => of("record"),
      () => this.convertible(depth),
    ];
    const borrowed = () =>
      random.either(
        () => `call(${record()}, ${text()})`,
        () => `apply(${record()}, [${text()}])`,
        () => `bind(${record()})(${text()})`,
      );
    return [
      ...this.forObjects(
        () => `String(${record()}.${random.pick([..."pqq"])})`,
        () => `String(${record()}.m?.(${text()}))`,
        () => `String(${record()}.m?.(${text()}))`,
      ),
      [
        "accessors",
        () => `Object.${random.pick(["keys", "values", "entries"])}(${record()}).join()`,
      ],
      ["classes", () => `String(${of("class")}.s)`],
      ["prototypes", () => `String(${record()}.m?.${borrowed()})`],
      ["arguments", () => `${of("function")}(${random.several(0, 3, text).join(", ")})`],
      ["arguments", () => `${of("function")}.apply(null, ${of("list")})`],
      ["conversions", () => `\`\${${any()}}\``],
      ["conversions", () => `(${any()} + ${text()})`],
      ["conversions", () => `String(${any()} + ${any()})`],
      ["conversions", () => `[${any()}, ${any()}].join(${text()})`],
      ["conversions", () => `Object.keys({ [${any()}]: 1 })[0]`],
      ["conversions", () => `((s, ...v) => s.raw.join(v))\`a\${${any()}}\\n\``],
      ["bits", () => `(${of("number")}).toString(${random.pick([2, 16])})`],
      ["fractions", () => `String(${of("number")})`],
      ["fractions", () => `${text()}.slice(${of("number")})`],
      ["merges", () => `(typeof ${of("mixed")})`],
      ["merges", () => `String(${of("mixed")}${random.pick(["", "?.p", "?.length", "?.[0]"])})`],
      ["merges", () => `String(${of("mixed")} ${random.pick(["??", "||", "&&", "+"])} ${text()})`],
      ["merges", () => `Object.${random.pick(["keys", "values"])}(${record()}).join()`],
      ["merges", () => `${of("list")}.join()`],
      ["merges", () => `${of("function")}(${text()})`],
    ];
  }

  numbers(depth: number): Rule[] {
    const { random } = this.setting;
    const number = () => this.expressions.of("number", depth);
    const operation = (operators: string[], operand: () => string) => () =>
      `(${operand()} ${random.pick(operators)} ${operand()})`;
    return [
      ["bits", operation(BITWISE, number)],
      ["bits", () => `(${number()} ${random.pick(WITH_CONSTANTS)})`],
      ["bits", () => `(~${number()})`],
      [
        "bits",
        () => `(${this.expressions.of("text", 0)}.charCodeAt(0) ${random.pick(WITH_CONSTANTS)})`,
      ],
      ["fractions", operation(["/", "/", "*", "%", "-"], number)],
      ["fractions", () => `(${random.pick(["2", "3", "(-1)"])} ** ${random.below(4)})`],
      ["fractions", () => `${random.pick(ROUNDINGS)}(${number()})`],
      ["conversions", () => `(${random.pick([..."+-~"])}${this.convertible(depth)})`],
      ["conversions", operation(["-", "*", "|"], () => this.convertible(depth))],
      ["merges", () => `Number(${this.expressions.of("mixed", depth)})`],
    ];
  }

  truths(depth: number): Rule[] {
    const { random } = this.setting;
    const of = (type: Type) => this.expressions.of(type, depth);
    const key = () => `"${random.pick([..."pqrm"])}"`;
    const compared = (operators: string[], make: () => string) => () =>
      `(${make()} ${random.pick(operators)} ${make()})`;
    return [
      ...this.forObjects(
        () => `(${of("record")} instanceof ${of("class")})`,
        () => `(${key()} in ${of("record")})`,
        () => `Object.hasOwn(${of("record")}, ${key()})`,
      ),
      ["conversions", compared(["==", "<", ">="], () => this.convertible(depth))],
      ["conversions", () => `(${this.convertible(depth)} == ${of("text")})`],
      ["merges", compared(["==", "===", "<"], () => of("mixed"))],
      ["merges", compared(["==="], () => of("record"))],
      ["merges", () => `(${key()} in ${of("record")})`],
      ["merges", () => `${random.pick(["Array.isArray", "Boolean"])}(${of("mixed")})`],
    ];
  }
}
