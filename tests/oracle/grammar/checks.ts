// Whole programs from the grammar. Node runs each once, to learn what can be claimed of it.
import { words } from "../cases.js";
import type { Case } from "../judge.js";
import { inTime, isValid, loader } from "../node.js";
import { Random } from "../random.js";
import { Modules } from "./modules.js";
import { Setting } from "./setting.js";
import { Statements } from "./statements.js";
import { withTypo } from "./typos.js";

const ALPHABETS = ["ab:", "ab:", "ab:", "a1 ", "%41", "a$&"].map((it) => [...it]);
const PARAMETERS = ["x", "y", "z"];
const EXPORTS = ["export { check };", "export { check as a };", "export default check;"];
/** How many tuples of inputs are tried, and the length of the longest word in them. */
const [TUPLES, LONGEST] = [150, 12];
/** Node takes long to link several files, so it tries only so many tuples on those. */
const TUPLES_FOR_FILES = 4;

/** Every short word, and some long ones that keep a loop going. For several inputs, a sample. */
function inputsOver(random: Random, letters: string[], count: number): string[][] {
  const long = letters.flatMap((it) => [
    it.repeat(LONGEST),
    it.repeat(LONGEST / 2) + letters.join(""),
  ]);
  const all = [...words(letters), ...long];
  if (count === 1) return all.map((word) => [word]);
  const word = () =>
    random.pick(
      random.either(
        () => all,
        () => all.slice(0, 13),
        () => long,
      ),
    );
  return random.several(TUPLES, TUPLES, () => random.several(count, count, word));
}

/** A program with two gaps: for an assumption, and for a claim about what it has computed. */
function outline(setting: Setting, parameters: string[], hasFiles: boolean) {
  const { random } = setting;
  const statements = new Statements(setting);
  const modules = hasFiles ? new Modules(setting, statements) : undefined;
  const others = modules?.others() ?? [];
  const exported = () => (!hasFiles && random.oneIn(12) ? "export " : "");
  const shared = () =>
    exported() +
    setting.choose(
      ["always", () => statements.declaration(1)],
      ["closures", () => statements.functionDeclaration(1)],
      ["classes", () => statements.objects.classDeclaration(0)],
      ["prototypes", () => statements.objects.constructorFunction(0)],
    );
  return setting.within(() => {
    const strict = random.oneIn(10) ? ['"use strict";'] : [];
    const top = [
      ...(modules?.top() ?? strict),
      ...random.several(0, random.oneIn(3) ? 2 : 0, shared),
    ];
    const [head, tail] = random.pick([
      [`${exported()}function check(${parameters.join(", ")}) {`, "}"],
      [`${exported()}const check = (${parameters.join(", ")}) => {`, "};"],
    ] as const);
    const end = !hasFiles && random.oneIn(20) ? [random.pick(EXPORTS)] : [];
    let observed = "";
    const body = setting.within(() => {
      for (const name of parameters) setting.declare(name, "text");
      return statements.body(() => {
        const code = statements.several(2, 5, 2);
        observed = observation(setting);
        return code;
      });
    });
    const fill = (assumption: string, claim: string) =>
      [...top, head, assumption, body, `;assert(${claim});`, tail, ...end, ...others, ""].join(
        "\n",
      );
    return { fill, observed };
  }, true);
}

/** One variable, or all of them in one text. */
function observation(setting: Setting): string {
  const forms = {
    function: "()",
    record: ".q",
    regex: ".lastIndex",
    set: ".size",
    list: ".join()",
    class: ".name",
  };
  const shown = setting
    .visible()
    .map(({ name, type }) => name + (forms[type as keyof typeof forms] ?? ""));
  const all = `\`${shown.map((it) => `\${${it}}`).join("|")}\``;
  return setting.random.oneIn(2) ? all : setting.random.pick(shown.slice(-3));
}

/** A value as a literal, if `===` can compare it. */
function spelt(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 300));
  return Object(value) === value || Number.isNaN(value) ? "null" : String(value);
}

/** The first of the inputs that gets to the claim, with the value that it has computed by then. */
async function firstArrival({ fill, observed }: ReturnType<typeof outline>, inputs: string[][]) {
  // An array tells this claim from the program's own.
  const probe = fill("", `[${observed}]`);
  if (!isValid(probe)) return undefined;
  const load = await loader(probe, inputs.length);
  return inTime(() => {
    for (const input of inputs) {
      const claim = load()(input).claims.find(Array.isArray);
      if (claim) return { input, value: spelt(claim[0]) };
    }
    return undefined;
  });
}

export async function grammarCase(seed: number): Promise<Case> {
  const random = new Random(seed);
  const [letters, isCareless] = [random.pick(ALPHABETS), random.oneIn(6)];
  const parameters = PARAMETERS.slice(0, random.pick([1, 1, 1, 2, 2, 3]));
  const hasFiles = !isCareless && random.oneIn(8);
  let inputs = inputsOver(random, letters, parameters.length);
  let tried = random.several(20, 20, () => random.pick(inputs));
  if (random.oneIn(3)) tried.unshift(...inputs.slice(-6).filter(() => random.oneIn(2)));
  if (hasFiles) inputs = tried = tried.slice(0, TUPLES_FOR_FILES);

  // A program that never gets to its claim tests little, so few of those are kept.
  let program, arrival;
  do {
    program = outline(new Setting(random, letters, isCareless), parameters, hasFiles);
    arrival = await firstArrival(program, tried);
    if (isCareless) break;
  } while (!arrival && !(random.oneIn(6) && isValid(program.fill("", ""))));
  const [{ fill, observed }, { input, value }] = [
    program,
    arrival ?? { input: tried[0]!, value: "null" },
  ];

  const assume = (tuples: string[][]) => {
    const among = (name: string, at: number) =>
      tuples.map((it) => `${name} === ${JSON.stringify(it[at])}`).join(" || ");
    return parameters.map((name, at) => `assume(${among(name, at)});`).join(" ");
  };
  const [kind, text] = random.pick([
    ["evaluation", fill(assume([input]), `${observed} === ${value}`)],
    ["pre-image", fill(assume([input, ...tried.slice(-2)]), `${observed} !== ${value}`)],
    ["pre-image", fill(assume([input]), `${observed} !== ${value}`)],
    ["any input", fill("", `${observed} !== ${value}`)],
  ] as const);
  if (!isCareless) return { kind: hasFiles ? "several files" : kind, text, inputs };
  return { kind: "careless", text: random.oneIn(4) ? text : withTypo(random, text), inputs };
}
