// Programs of several files: ES modules and CommonJS, which may import one another in a cycle.
//
// File 2 exports `text2`, which can change, and the function `act2`. A function calls only those of later
// files, so that no recursion is endless.
import type { Setting } from "./setting.js";
import type { Statements } from "./statements.js";

interface File {
  index: number;
  name: string;
  isEs: boolean;
  /** An ES module whose exports it passes on. */
  passesOn?: File;
}

export class Modules {
  private readonly files: File[];

  constructor(
    private setting: Setting,
    private statements: Statements,
  ) {
    const { random } = setting;
    const count = 2 + random.below(3);
    // The ES modules come first, as Node 20 cannot `require` one.
    const esCount = random.pick([0, count, count, 1 + random.below(count)]);
    this.files = Array.from({ length: count }, (_, index) => {
      const isEs = index < esCount;
      return { index, isEs, name: `${index ? `m${index}` : "main"}.${isEs ? "mjs" : "cjs"}` };
    });
    for (const file of this.files.slice(0, esCount)) {
      if (random.oneIn(3)) file.passesOn = this.files[random.below(esCount)]!;
    }
  }

  /** The files that the main one may import, each after a line with its name. */
  others(): string[] {
    const lines = (file: File) => this.setting.within(() => this.top(file), true);
    return this.files.slice(1).flatMap(lines);
  }

  /** The name, the imports and the exports of a file, whose variables it declares. */
  top(file = this.files[0]!): string[] {
    const { random } = this.setting;
    const isWanted = (other: File) =>
      other.index === file.index + 1 ||
      (other !== file && (file.isEs || !other.isEs) && random.oneIn(3));
    const imports = this.files.filter(isWanted).map((other) => this.import(file, other));
    const exports = file.isEs ? this.esExports(file) : this.commonExports(file);
    // An `import` is hoisted, wherever it stands.
    const lines =
      file.isEs && random.oneIn(4) ? [...exports, ...imports] : [...imports, ...exports];
    return [`//// ${file.name}`, ...lines];
  }

  private import(file: File, other: File): string {
    const { setting } = this;
    const { random } = setting;
    const { index } = other.passesOn && random.oneIn(2) ? other.passesOn : other;
    const [from, whole, act] = [`"./${other.name}"`, `module${other.index}`, `act${index}`];
    const declare = (text: string, call: string, mayChange = false) => {
      setting.declare(text, "text", mayChange || random.oneIn(12));
      if (index > file.index) setting.declare(call, "function", false);
    };
    const through = (object: string, line: string) => () => {
      declare(`${object}.text${index}`, `${object}.${act}`, !other.isEs);
      return line;
    };
    const [text, call] = [`its${other.index}`, `call${other.index}`];
    const named = (line: string) => () => (declare(text, call), line);
    if (!file.isEs) {
      return random.either(
        through(whole, `const ${whole} = require(${from});`),
        through(`require(${from})`, ""),
        named(`var { text${index}: ${text}, ${act}: ${call} } = require(${from});`),
      );
    }
    if (!other.isEs) return through(whole, `import ${whole} from ${from};`)();
    const first = index === other.index && random.oneIn(2) ? `${call}, {` : `{ ${act} as ${call},`;
    return random.either(
      through(whole, `import * as ${whole} from ${from};`),
      named(`import ${first} text${index} as ${text} } from ${from};`),
    );
  }

  /** The function of a file, and what its top level does besides. It may change the text. */
  private code(file: File, text: string): [string, string] {
    const { setting, statements } = this;
    setting.declare(text, "text");
    const act = setting.withReceiver(() => statements.signatureAndBlock(1));
    setting.declare(`act${file.index}`, "function", false);
    const effects = setting.random.several(0, 2, () => `(${statements.expressions.effect(1)});`);
    return [`function act${file.index}${act}`, effects.join("\n")];
  }

  private esExports(file: File): string[] {
    const { random } = this.setting;
    const [text, act] = [`text${file.index}`, `act${file.index}`];
    const value = this.statements.expressions.of("text", random.below(2));
    const start = `${random.pick(["let", "var"])} ${text} = ${value};`;
    const [declaration, effects] = this.code(file, text);
    const lines = random.pick([
      [`export ${start}`, `export ${declaration}`, `export default ${act};`],
      [`export ${start}`, `export default ${declaration}`, `export { ${act} };`],
      [`export { ${text}, ${act}, ${act} as default };`, start, `${declaration};`],
    ]);
    const { passesOn } = file;
    if (passesOn && passesOn !== file) {
      const names = random.pick(["*", `{ text${passesOn.index}, act${passesOn.index} }`]);
      lines.push(`export ${names} from "./${passesOn.name}";`);
    }
    return [...lines, `;${effects}`];
  }

  private commonExports(file: File): string[] {
    const { random } = this.setting;
    const [text, act] = [`text${file.index}`, `act${file.index}`];
    const value = this.statements.expressions.of("text", random.below(2));
    const place = random.pick([`exports.${text}`, `module.exports.${text}`, text, text, text]);
    const [declaration, effects] = this.code(file, place);
    if (place !== text) {
      return [`${place} = ${value};`, `exports.${act} = ${act};`, declaration, `;${effects}`];
    }
    const exports = random.pick([
      `module.exports = { ${text}, ${act} };`,
      `module.exports = { get ${text}() { return ${text}; }, ${act} };`,
      `Object.defineProperty(exports, "${text}", { get: () => ${text} }); this.${act} = ${act};`,
      `(function (root, make) { typeof exports === "object" ? (module.exports = make()) : (root.m = make()); })(this, () => ({ ${text}, ${act} }));`,
    ]);
    return [`let ${text} = ${value};`, declaration, `;${effects}`, exports];
  }
}
