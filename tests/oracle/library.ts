// One call of a built-in function, often with arguments that it was not made for. The claim is that its result,
// and what it has done to its arguments, are as in Node.
import type { Case } from "./judge.js";
import { loader } from "./node.js";
import { Random } from "./random.js";

const list = (text: string) => text.trim().split(/\s*·\s*/);
const names = (text: string) => text.trim().split(/\s+/);

/** `x` is the input. A value that calls `note` shows when it is used. */
const VALUES = {
  text: list(String.raw`x · x · x · x + "a" · "" · "a" · "ab,b" · " 12 " · "-0x1F" · "1.5e3px" · "$&$1" · "p" · "length" ·
    "\ud83d\ude00\ud83d" · "%41%" · '{"p":[1,null,"\\n"]}' · "[1,]" · new String("ab")`),
  number:
    list(`0 · 1 · 2 · 3 · -1 · -2 · 10 · 16 · 1.5 · -0.5 · -0 · NaN · Infinity · -Infinity · 1e21 · 97 ·
    x.length · x.length - 2 · x.indexOf("b") · new Number(1)`),
  array:
    list(`[] · [x] · [x, "a", x] · ["b", "a", "ab"] · [3, 10, 2] · [1, , 3] · [undefined, null, NaN, -0] ·
    [["p", 1], [x, [2]]] · x.split(",") · [...x] · Object.freeze([1, 2]) · /a(c)?/.exec("ba") ·
    { length: 2, 0: "a", 1: x } · (function () { return arguments; })(1, x)`),
  object:
    list(`{} · { p: x, 1: 2, q: undefined } · { __proto__: { p: 1 }, q: [x] } · Object.create(null) ·
    Object.freeze({ p: 1 }) · Object.seal({ p: 1 }) · { get p() { return note("get"); }, set p(v) { note(v); } } ·
    { value: x } · { value: 1, writable: true, enumerable: true } · { get: () => 1, configurable: true } ·
    { p: { value: 2, enumerable: true } } · { valueOf: () => note(1), toString: () => note("a") } ·
    { toJSON: (key) => note(key) } · { [Symbol.toPrimitive]: (hint) => note(hint) } · new RangeError(x) ·
    { [Symbol.iterator]: () => ["a", x].values() }`),
  function:
    list(`(...all) => note(all.length) · (a) => note(a) · (a, b) => note(b) · (a) => a === x · (a) => [a, [a]] ·
    (a, b) => (a < b ? -1 : +(a > b)) · function (a) { "use strict"; return note(typeof this); } ·
    (a, b, all) => all?.pop?.() · () => null.p · class { constructor(a) { this.p = a; } }`),
  regex: list(String.raw`/a/ · /a/g · /(a)|(?<n>b)/g · /b*/y · /(?:)/gu · /,/ · /\W/gi`),
  collection: list(
    `new Set([x, "a", 0]) · new Map([["a", 1], [x, 2], [NaN, 3]]) · new WeakMap() · new Set()`,
  ),
  other: list(
    `undefined · undefined · null · true · false · Symbol.for("a") · x.includes("a") ? x : null`,
  ),
};
type Sort = keyof typeof VALUES;
const SORTS = Object.keys(VALUES) as Sort[];

/** The start of a call, what may follow it, and the sorts that its operands `a`, `b`, `c` and `d` mostly have. */
const CALLS: [string, string, ...Sort[]][] = [
  ["a.", "at charAt charCodeAt codePointAt slice substr substring", "text", "number", "number"],
  ["a.", "concat endsWith includes indexOf lastIndexOf split startsWith", "text", "text", "number"],
  ["a.", "isWellFormed toLowerCase toString toUpperCase trim trimEnd trimStart valueOf", "text"],
  ["a.", "toLocaleLowerCase toLocaleUpperCase", "text"],
  ["a.", "match matchAll replace replaceAll search split", "text", "regex", "text"],
  ["a.", "replace replaceAll", "text", "regex", "function"],
  ["a.", "replace replaceAll", "text", "text", "function"],
  ["a.", "padEnd padStart repeat", "text", "number", "text"],
  ["a.", "at fill flat slice splice", "array", "number", "number", "number"],
  ["a.", "includes indexOf join lastIndexOf push unshift", "array", "text", "number"],
  ["a.", "concat entries keys pop reverse shift sort toString values", "array", "array"],
  ["a.", "every filter find findIndex findLast findLastIndex flatMap", "array", "function", "text"],
  ["a.", "forEach map reduce reduceRight some sort", "array", "function", "text"],
  ["a.", "add clear delete entries get has keys set values", "collection", "text", "number"],
  ["a.", "forEach", "collection", "function", "object"],
  ["a.", "exec test toString", "regex", "text"],
  ["a.", "toString valueOf", "number", "number"],
  ["a.", "apply bind call", "function", "object", "array"],
  [
    "a.",
    "hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString",
    "object",
    "text",
  ],
  ["[].", "concat.call indexOf.call join.call map.call push.call slice.call", "array", "function"],
  ["({}).", "toString.call hasOwnProperty.call valueOf.call", "other", "text"],
  ['"".', "slice.call trim.call indexOf.call", "object", "number"],
  ["Array.", "from isArray of", "array", "function"],
  ["Object.", "assign create defineProperties is setPrototypeOf", "object", "object", "object"],
  ["Object.", "defineProperty getOwnPropertyDescriptor hasOwn", "object", "text", "object"],
  ["Object.", "entries freeze getOwnPropertyDescriptors getOwnPropertyNames keys values", "object"],
  ["Object.", "fromEntries isExtensible isFrozen isSealed preventExtensions seal", "array"],
  [
    "Reflect.",
    "defineProperty get getOwnPropertyDescriptor has ownKeys",
    "object",
    "text",
    "object",
  ],
  ["Reflect.", "apply construct", "function", "array", "array"],
  ["JSON.", "stringify", "object"],
  ["JSON.", "stringify", "array"],
  ["JSON.", "parse stringify", "text"],
  ["Math.", "abs ceil floor max min pow round trunc", "number", "number"],
  ["Number.", "isFinite isInteger isNaN isSafeInteger", "number"],
  ["String.", "fromCharCode fromCodePoint", "number", "number"],
  [
    "",
    "decodeURIComponent encodeURI encodeURIComponent isFinite isNaN parseFloat parseInt",
    "text",
    "number",
  ],
  ["", "Array Boolean Number Object String Symbol.for", "text"],
  ["new ", "Array Boolean Map Number Object Set String WeakSet", "array"],
  ["new ", "Error RegExp TypeError", "text", "object"],
];
const WORDS = ["", "a", "b", "p", "1", "ab", "a,b", "b,a,", " -1", "\n"];

/** Spells a value out. The message of an error is up to the engine. */
const SHOW = `function show(value, depth) {
  if (typeof value === "function") return "function";
  if (Object(value) !== value) return typeof value + String(value) + (value === 0 ? 1 / value : "");
  let text = Object.prototype.toString.call(value) + Object.isExtensible(value);
  if (depth === 0) return text;
  if (Array.isArray(value)) text += value.length;
  else if (value instanceof RegExp) text += value.lastIndex;
  else if (value.next || value.size) text += show([...value], depth);
  for (const key of Object.keys(value)) text += " " + key + ":" + show(value[key], depth - 1);
  return "(" + text + ")";
}`;

export async function libraryCase(seed: number): Promise<Case> {
  const random = new Random(seed);
  const [start, functions, ...sorts] = random.pick(CALLS);
  const count = random.oneIn(2) ? sorts.length : 1 + random.below(sorts.length);
  const isConstant = random.oneIn(2);
  const operands = sorts.slice(0, count).map((sort, at) => {
    const isWild = random.oneIn(4) && (at > 0 || start !== "a.");
    return { name: "abcd"[at]!, value: random.pick(VALUES[isWild ? random.pick(SORTS) : sort]) };
  });
  const all = operands.map((it) => it.name);
  const words = random.several(1, isConstant ? 1 : 3, () => random.pick(WORDS));
  const fill = (claim: string) => `function check(input) {
assume(${words.map((it) => `input === ${JSON.stringify(it)}`).join(" || ")});
const x = ${isConstant ? JSON.stringify(words[0]) : "input"}, notes = [];
const note = (it) => (notes.push(it), it);
${operands.map(({ name, value }) => `const ${name} = ${value};`).join("\n")}
let result;
try { result = ${call}; } catch (error) { result = error.name; }
const shown = show([result, [...notes], ${all.join(", ")}], 3);
assert(${claim});
}
${SHOW}
`;
  const call = `${start}${random.pick(names(functions))}(${all.slice(start === "a." ? 1 : 0).join(", ")})`;

  const load = await loader(fill("shown"), words.length);
  const claims = words.map((word) => {
    const [shown = ""] = load()([word]).claims;
    return `input === ${JSON.stringify(word)} && shown === ${JSON.stringify(shown)}`;
  });
  const kind = isConstant ? "constants" : "an input";
  return { kind, text: fill(claims.join(" || ")), inputs: words.map((word) => [word]) };
}
