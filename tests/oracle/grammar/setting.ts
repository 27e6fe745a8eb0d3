// What one random program is made of: its features, its letters, and the variables in sight.
import type { Random } from "../random.js";

/**
 * A program uses only a few features, so that each is dense enough to meet itself and the others. This is
 * known as swarm testing.
 */
export const FEATURES = [
  "accessors",
  "aliasing",
  "arguments",
  "bits",
  "built-ins",
  "classes",
  "closures",
  "conversions",
  "destructuring",
  "exceptions",
  "fractions",
  "iterators",
  "labels",
  "loops",
  "merges",
  "numerals",
  "order",
  "positions",
  "prototypes",
  "regexes",
  "scopes",
] as const;
export type Feature = (typeof FEATURES)[number];

/**
 * A `list` holds texts, a `record` has the keys `p` and `q`, a `function` gives a text, and a `class` makes a
 * record. The type of a `mixed` value depends on the input.
 */
export type Type =
  | "text"
  | "number"
  | "truth"
  | "list"
  | "record"
  | "function"
  | "regex"
  | "set"
  | "class"
  | "mixed";

export interface Variable {
  /** It may also be a place, such as `this.p` or `arguments[0]`. */
  name: string;
  type: Type;
  mayChange: boolean;
}

interface Scope {
  variables: Variable[];
  /** The names used in it so far. A `let` of one of them would come too late. */
  used: Set<string>;
  isFunction: boolean;
  /** Whether it has its own `this` and `arguments`. */
  hasReceiver?: boolean;
}

export const isPlace = (name: string) => /[.[]/.test(name);
const needsReceiver = ({ name }: Variable) => /^(this|super|arguments|new)[.[]/.test(name);

/** A way to make some code, and the feature that it needs. */
export type Rule<T = string> = [Feature | "always", () => T | undefined];

const PLAIN_NAMES = [..."abcdefg"];
/** Names that a careless reader takes for something else. */
const ODD_NAMES = [
  ..."function function let new typeof in of if do async null return"
    .split(" ")
    .map((it) => `${it}s`),
  ..."of get set as static public $ _ é 𠮷 a\u0301 escape".split(" "),
];

export class Setting {
  readonly features: Feature[];
  /** One text that is looked for again and again, so that positions meet. */
  readonly needle: string;
  private readonly hasOddNames: boolean;
  private scopes: Scope[] = [];

  /** A careless program breaks the rules on names and parentheses now and then, and may be invalid. */
  constructor(
    readonly random: Random,
    readonly letters: string[],
    readonly isCareless: boolean,
  ) {
    this.features = random.several(1, isCareless ? 6 : 4, () => random.pick(FEATURES));
    this.needle = this.word(1, 1);
    this.hasOddNames = random.oneIn(3);
  }

  has(feature: Feature): boolean {
    return this.features.includes(feature);
  }

  slips(odds: number): boolean {
    return this.isCareless && this.random.oneIn(odds);
  }

  /** Applies one of the rules that this program has the feature for. A rule may decline. */
  choose<T>(...rules: Rule<T>[]): T {
    const special = rules.filter(([feature]) => feature !== "always" && this.has(feature));
    const plain = rules.filter(([feature]) => feature === "always");
    for (;;) {
      const isSpecial = special.length > 0 && !this.random.oneIn(3);
      const made = this.random.pick(isSpecial ? special : plain)[1]();
      if (made !== undefined) return made;
    }
  }

  word(least = 0, most = 2): string {
    return JSON.stringify(
      this.random.several(least, most, () => this.random.pick(this.letters)).join(""),
    );
  }

  anyName(): string {
    return this.random.pick(this.hasOddNames && !this.random.oneIn(3) ? ODD_NAMES : PLAIN_NAMES);
  }

  within<T>(make: () => T, isFunction = false): T {
    this.scopes.push({ variables: [], used: new Set(), isFunction });
    const made = make();
    this.scopes.pop();
    return made;
  }

  /** The scope of the parameters of a function that is no arrow. */
  withReceiver<T>(make: () => T, hasArguments = true): T {
    return this.within(() => {
      this.scopes.at(-1)!.hasReceiver = true;
      if (hasArguments && this.has("arguments")) {
        this.declare("arguments.length", "number", false);
        for (const index of [0, 1]) this.declare(`arguments[${index}]`, "text");
      }
      return make();
    });
  }

  /** Whether a function can be declared here. */
  isInBody(): boolean {
    return this.scopes.at(-1)!.isFunction;
  }

  /** A name that the innermost block can declare. It often hides one from further out. */
  freshName(): string {
    const { variables, used } = this.scopes.at(-1)!;
    const parameters = this.isInBody() || this.scopes.length > 1 ? this.scopes.at(-2) : undefined;
    const taken = [...variables, ...(parameters?.variables ?? [])].map((it) => it.name);
    const outer = this.visible().flatMap((it) => (isPlace(it.name) ? [] : it.name));
    let name = outer.length > 0 && this.random.oneIn(3) ? this.random.pick(outer) : this.anyName();
    if (this.slips(4)) return name;
    while (used.has(name) || taken.includes(name)) name += "1";
    return name;
  }

  declare(name: string, type: Type, mayChange = true): string {
    this.scopes.at(-1)!.variables.push({ name, type, mayChange });
    return name;
  }

  /** A `var`, which belongs to the whole function. It may have the name of a parameter. */
  hoist(type: Type): string {
    const body = this.scopes.findLastIndex((it) => it.isFunction);
    const [parameters, inner] = [this.scopes[body - 1]?.variables ?? [], this.scopes.slice(body)];
    const twins = parameters.filter((it) => it.type === type && !isPlace(it.name));
    let name = twins.length > 0 ? this.random.pick(twins).name : this.anyName();
    const isTaken = (scope: Scope) => scope.variables.some((it) => it.name === name);
    while (inner.some(isTaken) && !this.slips(4)) name += "2";
    for (const scope of inner) scope.used.add(name);
    inner[0]!.variables.push({ name, type, mayChange: true });
    return name;
  }

  visible(): Variable[] {
    const receiver = this.scopes.findLastIndex((it) => it.hasReceiver);
    const all = this.scopes.flatMap(({ variables }, at) =>
      variables.filter((it) => at >= receiver || !needsReceiver(it)),
    );
    return [...new Map(all.map((it) => [it.name, it])).values()];
  }

  /** A variable of this type, if there is one. The later ones are likelier. */
  variable(type: Type, mustChange = false): string | undefined {
    const fits = (it: Variable) => it.type === type && (it.mayChange || !mustChange);
    const found = this.visible().filter(fits);
    if (found.length === 0) return undefined;
    const { name } = this.random.pick(this.random.oneIn(2) ? found.slice(-2) : found);
    for (const scope of this.scopes) scope.used.add(name);
    return name;
  }
}
