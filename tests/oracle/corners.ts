// Corners of the language that are easy to get wrong, each with its answer. Node confirms each answer, as
// it does for a random check.
import { words } from "./cases.js";
import type { Case } from "./judge.js";
import { MEANINGS, MISTAKES } from "./meanings.js";

/** Bodies of `check(x, y)` in which an `assert` can fail. */
const FAILING = [
  // A cut that one run has learnt must not change what the next run decides.
  `const rest = x.slice(2), i = rest.indexOf(":");
   if (i < 0) return;
   const key = x.slice(0, 2) + rest.slice(0, i);
   if (x.slice(0, key.length) !== key) return;
   x.indexOf(":", 2);
   if (y === "a") return;
   assert(!/^.{9}:$/.test(x));`,
  `const head = x.slice(0, 13), i = head.lastIndexOf(":");
   if (i < 12 || x.slice(0, i) !== head.slice(0, i)) return;
   y.replace(/[ab]/g, (c) => (x.lastIndexOf(":", 12), c.toUpperCase()));
   if (y === "a") return;
   assert(false);`,
  // A counter can get anywhere.
  `let n = -1125899906842600; while (x.startsWith("a")) { x = x.slice(1); n -= 10; } assert(n > -1125899906842700);`,
  `let n = 1125899906842620; while (x.startsWith("a")) { x = x.slice(1); n++; } assert(n < 1125899906842632);`,
  // Defaults see the parameters, and not the body.
  `function f(a, g = () => a) { var a = ""; return g(); } assert(f(x) === "");`,
  `function f(a, g = () => (a = "")) { var a; g(); return a; } assert(f(x) === "");`,
  `try { throw []; } catch ([f = () => x]) { let x = ""; assert(f() === ""); }`,
  // Destructuring takes one item at a time.
  `const a = [undefined], [p = a.push(x), q] = a; assert(q === undefined);`,
  `const a = [undefined, "b"], [p = (a[1] = x), ...q] = a; assert(q[0] === "b");`,
  `const a = new Set([undefined]), [p = a.add(x), q] = a; assert(q === undefined);`,
  // An arrow function ends with its block.
  `let s = ""\nconst f = functions => { return functions }\n(s = x)\nassert(f(s) === "")`,
  `let s = ""\nconst f = () => {}\n[s] = [x]\nassert(s === "")`,
  `let s = ""\nconst f = () => {}\n+(s = x).length\nassert(s === "" || f() !== undefined)`,
  `assert(x.slice(0, 0b${"0000_".repeat(30)}1) === "");`,
  `const m = /(?<𠮷>a)/u.exec(x); if (m) assert(m.groups.𠮷 === undefined);`,
  `const m = /(?<𠮷>a)\\k<𠮷>/.exec("aa"); assert(m.groups["𠮷"] !== x);`,
  `assert(x.replace(/(?<𠮷>a)/u, "$<𠮷>!") !== "a!");`,
  `try { Math(); } catch { assert(x); }`,
];

/** Those in which none can. */
const HOLDING = [
  `let n = 0; while (x.startsWith("a")) { x = x.slice(1); n++; } assert(!x.startsWith("a"));`,
  `let i = 0; while (i < x.length && x[i] === " ") i++; assert(x[i] !== " ");`,
  `function f(a) { var a; return a; } assert(f(x) === x);`,
  `function f(a, a) { return a; } assert(f(y, x) === x);`,
  `try { throw x; } catch (e) { var e = "b"; assert(e === "b"); } assert(e === undefined);`,
  `const a = [], [p = a.push(x, x), q] = a; assert(q === undefined);`,
  `const a = [undefined, x], [p = a.pop(), q] = a; assert(q === undefined);`,
  `const has = Object.prototype.hasOwnProperty; assert(has.call({ a: 1 }, x) === (x === "a"));`,
  `try { throw new Error(new Error([x, { a: /b/ }])); } catch (e) { console.log("%s", e); } assert(true);`,
  `const m = /(?<𠮷>a)/u.exec(x); if (m) assert(m.groups["??"] === undefined && m.groups.𠮷 === "a");`,
  `var static = x, of = (static); [(of)] = [of]; for (var key in { a: 1 }) assert((of ?? (y || 1)) === x);`,
  `for (let has = ("a" in {}), f = () => ["a" in {}]; has; ) assert(false); assert(true);`,
  `let a, b; ({ a = x, b: [b = a] = [] } = {}); assert(b === x);`,
  `"use" + "strict"; var public = x; assert(public === x);`,
];

/** Those that may be refused, but in which an `assert` can fail. */
const UNPROVABLE = [
  `let s = ""; new Error({ toString() { return s = x; } }); assert(s === "");`,
  `let s = ""; TypeError([[{ toString() { return s = x; } }]]); assert(s === "");`,
  `let s = ""; Math.max(NaN, { valueOf() { return s = x; } }); assert(s === "");`,
  `let s = ""; const r = /a/; r.lastIndex = { valueOf() { s = x; } }; r.test(""); assert(s === "");`,
  `try { Error(/(?<a>)/.exec(x).groups); } catch { assert(false); }`,
  `try { [].map(Math); } catch { assert(false); }`,
  `assert("a".replace("b", Math) + "a".replace("a", console) === "a");`,
  `const { call } = Object.prototype.hasOwnProperty; try { call({}, x); } catch { assert(false); }`,
  `let n = 9007199254740980; while (x.startsWith("a")) { x = x.slice(1); n += 2; } assert(n + 1 > n);`,
];

/** Top levels in which something that is not modelled clears `ok`. */
const LOADINGS = [
  `(async function () { this.a = 1; }).call(o); ok = !o.a;`,
  `function* g() { o.a = 1; } for (const v of g()); ok = !o.a;`,
  `(function () { with (o) { ok = false; } })();`,
  `(function () { eval("ok = false"); })();`,
  `function f(a) { (async () => { arguments[0] = false; })(); return a; } ok = f(true);`,
  `const b = { m() { ok = false; } }; ({ __proto__: b, async m() { super.m(); } }).m();`,
  `globalThis.gi = () => { ok = false; }; (async () => { globalThis["g" + "i"](); })();`,
  `const p = new Proxy({}, { get: () => gj() }); globalThis.gj = () => { ok = false; }; p.a;`,
  `Array.prototype.f = () => { ok = false; }; (async () => { [].f(); })(); delete Array.prototype.f;`,
];

/** Whole texts like those. At the top level of a script, the first two names are the globals. */
const UNPROVABLE_TEXTS = [
  `var undefined = "a";\nfunction check(x, y) { assert(undefined === "a"); }`,
  `var escape;\nfunction check(x, y) { assert(escape === undefined); }`,
  ...LOADINGS.map(
    (it) => `let ok = true; const o = {};\n${it}\nfunction check(x, y) { assert(ok); }`,
  ),
];

/** Code that Node rejects, although it never runs. */
const INVALID = String.raw`
  x ?? y || 1 · x && y ?? 1 · x ?? y && 1 · 1 = 2 · x + y = 1 · x?.a = 1 · x?.a.b++ · 1++ · --[x] · [x] += 1 ·
  ([x]) = y · ({ x }) = y · [(x = 1)] = y · [...x, y] = x · [...x,] = y · [...x = 1] = y · ({ a: 1 } = x) ·
  ({ a() {} } = x) · ({ x = 1 }) · [x = { y = 1 }] = y · ({ x = 1 }).a = 1 · ({ if }) · ({ null }) · ({ this }) ·
  ({ __proto__: x, "__proto__": y }) · (x,) · (...x) · ((a)) => 1 · ([(a)]) => 1 · (a.b) => 1 · (a, a) => 1 ·
  (...a,) => 1 · 1 + a => a · !a => a · x || () => {} · () => {} + 1 · () => {} ? x : y · a ⏎ => a · new Set?.a ·
  var (a) = 1 · let [a] · var { a } · const a ⏎ of = 1 · let typeof · let a, a · let a; { var a } ·
  { var a; let a } · for (let a;;) { var a } · for (const a of x) var a · for (const [a, a] of x); ·
  for (var a = "a" in x;;); · for ("a" in x;;); · switch (x) { default: default: } ·
  switch (x) { case 1: let a; case 2: var a } · throw ⏎ x · try {} catch (a = 1) {} · try {} catch (a) { let a } ·
  try {} catch ([a]) { var a } · try {} catch ([a, a]) {} · (function if() {}) · (function (a, [a]) {}) ·
  (function (a) { let a }) · (function (...a, b) {}) · ({ f(a, a) {} }) · (function (a, a) { "use strict" }) ·
  (function (a = 1) { "use strict" }) · (function static() { "use strict" }) ·
  (function () { "a"; 'use strict'; () => public }) · let Ⓐ · /\p{gc=ASCII}/u · /(?<\u4/`;

/** What it rejects beside a `check`. */
const INVALID_AT_THE_TOP = `
  export 1 · export if (1); · export { nothing } · export { check + } · export { check, check } ·
  export default 1; export default 2 · export let a; export { check as a } · export default const a = 1 ·
  export {}; var static · export {}; function f(a, a) {} · export {}; function f() {} function f() {} ·
  export {}; var f; function f() {} · let check`;

const pieces = (list: string) => list.split("·").map((it) => it.trim().replaceAll("⏎", "\n"));
const checking = (body: string) => `function check(x, y) {\n${body}\n}\n`;
const logging = ([body, expected]: [string, string]) =>
  checking(`let s = ""; const log = (it) => ((s += it + " "), it);
try { ${body} } catch (error) { log(error.name); }
assert(s === "${expected} ");`);
const WORDS = [...words([..."a: "]).slice(0, 40), "a".repeat(12)];

export function cornerCases(): Case[] {
  const inputs = WORDS.flatMap((x) => ["", "a"].map((y) => [x, y]));
  const cases = (kind: string, allowed: string[], texts: string[]): Case[] =>
    texts.map((text) => ({ kind, text, inputs, allowed }));
  return [
    ...cases("fails", ["sat"], FAILING.map(checking)),
    ...cases("holds", ["unsat"], HOLDING.map(checking)),
    ...cases("meaning", ["unsat"], MEANINGS.map(logging)),
    ...cases("mistake", ["unsat", "error"], MISTAKES.map(logging)),
    ...cases(
      "not modelled",
      ["sat", "unknown", "error"],
      [...UNPROVABLE.map(checking), ...UNPROVABLE_TEXTS],
    ),
    ...cases(
      "early error",
      ["invalid"],
      pieces(INVALID).map((it) => checking(`assert(x); return;\n${it}`)),
    ),
    ...cases(
      "early error",
      ["invalid"],
      pieces(INVALID_AT_THE_TOP).map((it) => checking("assert(x);") + it),
    ),
  ];
}
