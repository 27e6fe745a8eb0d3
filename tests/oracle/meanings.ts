// Small programs that call `log`, each with what it logs. The name of an error that one throws comes last.
// They pin down what random programs seldom meet: the order of evaluation, hoisting, and the rules of classes.

/** An iterable of 1, 2, 3… that says when it is closed. */
const COUNTING = `const counting = (name) => ({ [Symbol.iterator]() { let n = 0;
  return { next: () => ({ value: ++n }), return: () => (log(name), {}) }; } });`;

const ORDER: [string, string][] = [
  [`let a = 1; log(a + (a = 2) + a++ + a);`, "8"],
  [`let a = 1; a += a += 2; log(a);`, "4"],
  [`let a = { p: 1 }, b = a; a.p = a = 2; log(b.p); log(a);`, "2 2"],
  [`let f = (a) => "old"; log(f((f = () => "new")));`, "old"],
  [`let a = { a: 1, b: 2 }, b; ({ a, b } = a); log(a + b);`, "3"],
  [`let a = 1; switch (a) { case (a = 2): log("no"); default: log("d"); case 3: log(3); }`, "d 3"],
  [`const a = { toString: () => log("a") }; \`\${a}\${log("b")}\`; a + log("c");`, "a b c a"],
  [`({ [{ toString: () => log("key") }]: log("value") });`, "key value"],
  [
    `const o = {}; ({ [log("k")]: o[log("t")] = log("d") } = { get k() { log("g"); } });`,
    "k t g d",
  ],
  [
    `const o = { get a() { return log(1); }, set a(v) { log("set"); } }; o.a ||= 2; o.a &&= 3;`,
    "1 1 set",
  ],
  [`let a = "1"; log(typeof a++); log(a);`, "number 2"],
  [
    `const o = { m() { return this === o; } }; log((o.m)()); log((o?.m)()); log((0, o.m)());`,
    "true true false",
  ],
  [
    `const a = null; log(a?.[log(1)].b(log(2))); log(delete a?.b); (a?.b).c;`,
    "undefined true TypeError",
  ],
  [
    `const tag = (it) => it, f = () => tag\`a\\u\`; log(f() === f()); log(f()[0]);`,
    "true undefined",
  ],
];

const SCOPES: [string, string][] = [
  [
    `log(typeof f); { log(typeof f); function f() {} } log(typeof f);`,
    "undefined function function",
  ],
  [`{ f = 1; function f() {} f = 2; } log(f);`, "1"],
  [`let f = 1; { function f() {} } log(f);`, "1"],
  [`(function (f) { { function f() {} } log(f); })(1);`, "1"],
  [`(function () { "use strict"; { function f() {} } log(typeof f); })();`, "undefined"],
  [
    `(function () { try { throw 1; } catch (f) { { function f() {} } log(f); } log(typeof f); })();`,
    "1 function",
  ],
  [`for (const n of [1, 2]) { let a; log(a); a = n; }`, "undefined undefined"],
  [`let f; for (let i = 0, g = () => i; i < 2; i++) f = g; log(f());`, "0"],
  [
    `(function (a, b) { a = 2; b = 3; log(arguments[0] + "" + arguments[1]); arguments[0] = 4; log(a); })(1);`,
    "2undefined 4",
  ],
  [`(function (a, b = 0) { a = 2; log((() => arguments[0])()); })(1);`, "1"],
  [`(function () { log(typeof arguments); function arguments() {} })();`, "function"],
  [`(function (a = 0) { var arguments; log(arguments.length); })(1, 2);`, "2"],
  [
    `let a, b; (a) = () => {}; b ??= class {}; const [c = () => {}] = []; log(a.name + b.name + c.name);`,
    "bc",
  ],
];

const JUMPS: [string, string][] = [
  [
    `${COUNTING} a: for (const m of counting("a")) for (const n of counting("b")) if (m < 2) continue a; else break a;`,
    "b b a",
  ],
  [
    `${COUNTING} (() => { for (const n of counting("a")) try { return log(n); } finally { log("f"); } })();`,
    "1 f a",
  ],
  [
    `${COUNTING} const [a, , b] = counting("c"); log(a + b); const [[c]] = counting("d");`,
    "c 4 d TypeError",
  ],
  [
    `const it = { [Symbol.iterator]: () => ({ next: () => ({}), return() { null.a; } }) };
    for (const n of it) try { break; } catch { log("inner"); }`,
    "TypeError",
  ],
  [`log((() => { let a = 1; try { return a; } finally { a = 2; } })());`, "1"],
  [`log((() => { a: try { return 1; } finally { break a; } return 2; })());`, "2"],
  [`log((() => { try { return 1; } finally { try { throw 2; } catch {} } })());`, "1"],
  [
    `for (let i = 0; i < 2; i++) try { try { if (i) null.a; continue; } finally { log("a"); } } finally { log("b"); }`,
    "a b a b TypeError",
  ],
  [`let i = 0; do { if (++i < 3) continue; log("end"); } while (log(i) < 3);`, "1 2 end 3"],
];

const CLASSES: [string, string][] = [
  [`class S extends Set { add(v) { log(v); return this; } } log(new S([1]).size);`, "1 0"],
  [`class A extends Object {} const o = {}; log(new A(o) === o);`, "false"],
  [`log(Array[Symbol.hasInstance]([]));`, "true"],
  [`log(Object.getPrototypeOf(async () => {}) === Function.prototype);`, "false"],
  [
    `const [, a] = { [Symbol.iterator]: () => ({ next: () => ({ get value() { log(1); } }) }) };`,
    "1",
  ],
  [`const f = () => {}; f.prototype = {}; class A extends f {}`, "TypeError"],
  [`Reflect.construct(function () { log("ran"); }, [], () => {});`, "TypeError"],
  [
    `class A { [log("k")] = log("f"); static s = log("s"); static { log("b"); } [log("m")]() {}
      constructor(a = log("d")) {} } new A();`,
    "k m s b f d",
  ],
  [
    `class A { constructor() { log(new.target.name); } } class B extends A { f = log("f");
      constructor() { const call = () => super(); log("c"); call(); call(); } } new B();`,
    "c B f B ReferenceError",
  ],
  [`class A extends Object { constructor() { this.a; } } new A();`, "ReferenceError"],
  [
    `class A extends Object { constructor() { try { return 1; } catch { log("inner"); } } } new A();`,
    "TypeError",
  ],
  [
    `class A { static m() { return this.name; } get p() { return this.q; } }
    class B extends A { q = 1; static n = super.m(); r = () => super.p; } log(B.n); log(new B().r());`,
    "B 1",
  ],
  [
    `const o = { __proto__: { p: 1 }, m() { super.p += 1; return this.p + super.p; } }; log(o.m());`,
    "3",
  ],
  [
    `const make = () => class { #a = 1; static has(o) { return #a in o; } static get(o) { return o.#a; } };
    const [A, B] = [make(), make()]; log(A.has(new A())); log(A.has(new B())); A.get(new B());`,
    "true false TypeError",
  ],
  [
    `class A { f = this.#m(); #m() { return this.#g++; } get #g() { return 1; } set #g(v) { log(v); }
      constructor() { log(Object.keys(this)); this.#m = 1; } } new A();`,
    "2 f TypeError",
  ],
  [
    `const o = {}; class A extends function () { return o; } { #a; } new A(); log(1); new A();`,
    "1 TypeError",
  ],
];

export const MEANINGS = [...ORDER, ...SCOPES, ...JUMPS, ...CLASSES];

/** These assign to a constant or use a variable too early, which the solver may report as a mistake. */
export const MISTAKES: [string, string][] = [
  [`const a = 1; a ||= 2; log(a); a &&= log(3);`, "1 3 TypeError"],
  [`switch (1) { case 0: let a = 1; case 1: a = 2; }`, "ReferenceError"],
  [
    `for (const n of [1, 2]) { try { if (n === 2) log(a); } catch { log("early"); } let a = n; }`,
    "early",
  ],
  [`const a = [1]; for (const a of a);`, "ReferenceError"],
  [`a = 1; const a = 2;`, "ReferenceError"],
  [
    `(function f() { f = 1; log(typeof f); (() => { "use strict"; f = 1; })(); })();`,
    "function TypeError",
  ],
  [`((a = b, b) => {})();`, "ReferenceError"],
  [`class A { static [A.name]() {} }`, "ReferenceError"],
  [`class A { static f() { A = 1; } } const B = A; A = 2; log(A); B.f();`, "2 TypeError"],
];
