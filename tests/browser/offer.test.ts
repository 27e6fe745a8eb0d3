/** JavaScript without a `check` is offered one. */

import assert from "node:assert/strict";
import { test } from "node:test";

import type { Playground } from "./playground.js";
import { shows, visit } from "./suite.js";

function ask(app: Playground, question: RegExp): Promise<string> {
  return app.solving(() =>
    app.hook("offer").getByRole("button", { name: question }).first().click(),
  );
}

const ESCAPES = `const escape = (s) => s.replace(/&/g, "&amp;").replace(/</g, "&lt;");
export function unescape(s) {
  return s.replace(/&lt;/g, "<").replace(/&amp;/g, "&");
}
module.exports = { escape, unescape };`;

const VALIDATORS = `const DIGITS = /^\\d+$/;
function isPin(pin) { return DIGITS.test(pin) && pin.length === 4 }
const isCode = (code) => code.match(/^[0-9]{4}$/)`;

/** What is pasted, the question, and its answer. */
const CASES: [string, RegExp, string][] = [
  ['x.replace(/<script>/gi, "")', /result of this code contain/, "sat"],
  ['x.replace(/<script>/gi, "")', /idempotent/, "sat"],
  ["(s) => s.trim()", /idempotent/, "unsat"],
  ['function (s) { return s.replace(/</g, ""); }', /contain/, "unsat"],
  ['export default function strip(s, by = "") { return s.replace(/</, by) }', /contain/, "sat"],
  ['module.exports = (a, b) => a.replace(/</g, "") + b;', /contain/, "sat"],
  ['let s = input.trim();\ns = s.replace(/a/g, "b");\nconsole.log(s)', /contain/, "unsat"],
  ["/^[a-z]+$/", /accepts contain/, "unsat"],
  ["/^[a-z]+$/m", /accepts contain/, "sat"],
  ["/^[a-z]+$/i", /another validator/, "sat"],
  ["/<b>/g", /removing this regex contain/, "sat"],
  [ESCAPES, /unescape undo escape/, "unsat"],
  [ESCAPES, /order matter/, "sat"],
  [ESCAPES, /give the same/, "sat"],
  [VALIDATORS, /isPin and isCode agree/, "unsat"],
  ['const y = x.trim()\nassert(!y.startsWith(" "))', /an assert fail/, "unsat"],
  [
    'y := x.replace(/ab/g, "")\nassert contains(y, "ab") # Again\nassert len(x) < 5',
    /meet all/,
    "sat",
  ],
  ['y := x.replace(/ab/g, "")\nassert contains(y, "ab")\nassert len(x) < 4', /meet all/, "unsat"],
];

test("one click turns what is pasted into a check with the right answer", async (t) => {
  const app = await visit(t);
  for (const [text, question, status] of CASES) {
    assert.equal(await app.type(text), "error", text);
    assert.equal(await ask(app, question), status, await app.text());
    assert.match(
      await app.hook("verdict").textContent(),
      /^(Counterexample|Holds for every input)$/,
    );
  }
});

test("the text to look for can be changed, stays text, and the click can be undone", async (t) => {
  const app = await visit(t);
  const text = "const clean = (s) => s.trim()";
  await app.type(text);
  assert.equal(await app.hook("verdict").textContent(), "No check yet");
  assert.equal(await app.page.locator(".problems, .cm-lintRange-error").count(), 0);
  await shows(app.page.locator(".token-keyword"), "const");
  const field = app.page.getByLabel("The text to look for");
  await field.fill('")); \\');
  assert.equal(await app.solving(() => field.press("Enter")), "sat");
  assert.equal((await app.hook("model").textContent()).trim(), 's = "\\")); \\\\"');
  await app.solving(() => app.page.keyboard.press("ControlOrMeta+z"));
  assert.equal(await app.text(), text);
});

test("a path program keeps its errors, and lines with no JavaScript reading stay as comments", async (t) => {
  const app = await visit(t);
  for (const text of [
    "y := revers(x)",
    "let A = /a*/\nassert x in A and",
    "function f(s) = trim(s\ny := f(x)",
    "(assert (= (str.len x) 1)",
    "(assert (str.len))",
    "x.trim(",
  ]) {
    assert.equal(await app.type(text), "error");
    await app.page.locator(".problems .error").first().waitFor();
    assert.equal(await app.hook("offer").count(), 0, text);
  }
  await app.type("y := x.trim()\nassert y in /a+/");
  await app.page.locator(".problems .error").first().waitFor();
  assert.equal(await app.button(/meet all/).count(), 0);
  assert.equal(await ask(app, /idempotent/), "unsat");
  assert.match(await app.text(), /^\/\/ assert y in \/a\+\/$/m);
});
