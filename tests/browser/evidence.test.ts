import assert from "node:assert/strict";
import { test } from "node:test";

import type { Locator } from "playwright-core";

import { inspect } from "./faults.js";
import { DESK, PHONE, type Playground } from "./playground.js";
import { shows, visit } from "./suite.js";

/** Programs whose steps have the main kinds of evidence between them, some of it more than fits. */
const PROGRAMS: string[] = [
  "y := x + x\nw := u + v\nassert w in /(ab)*/\nassert y in /ab*/",
  'x := replaceAll(y, "#", z)\nassert y in /a#b/ or y in /c/\nassert x in /(ab)*/',
  'assert x + "ba" + y == y + "ab" + x',
  "assert x in /a*/ and y in /a*/\nassert x + y != y + x\nassert len(x) == 1 and len(y) == 1",
  'user := substr(url, 0, indexOf(url, "@", 0))\nassert user != "" and endsWith(url, "@b")',
  'y := replaceAll(x, "<script>", "")\nassert x in /.{70}<script>.{30}/\nassert y in /a*/',
  `y := replaceAll(x, "ab", "ab")\nassert y != x`,
  `(declare-const a String) (declare-const n Int)
   (assert (= n (+ (str.len a) 1))) (assert (< n 1)) (check-sat)`,
];

/** Walks the steps after the first, which must fit, and gives the kinds of evidence that they show. */
async function walk(app: Playground, name: string): Promise<string[]> {
  const kinds: string[] = [];
  for (let step = 2; step <= Math.min(await app.stepCount(), 24); step++) {
    await app.forward();
    const place = `${name}, step ${step}`;
    assert.deepEqual(await app.page.evaluate(inspect, ".evidence"), [], place);
    const pieces: Locator = app.hook("stage").getByTestId("evidence").locator(".piece:visible");
    const shown: string[] = await pieces.evaluateAll((all) => all.map((it) => it.dataset.kind!));
    assert.notDeepEqual(shown, [], place);
    kinds.push(...shown);
  }
  return kinds;
}

for (const [where, viewport] of Object.entries({ projector: DESK, phone: PHONE })) {
  test(`each kind of evidence is drawn, and fits a ${where}`, async (t) => {
    const app = await visit(t, { viewport });
    if (viewport === DESK) await app.click("Present");
    const kinds: string[] = [];
    for (const program of PROGRAMS) {
      await app.openFile(program);
      kinds.push(...(await walk(app, program)));
    }
    const expected: string =
      "blame checks choices core cuts delays examples failed failures flow parting " +
      "relations rewriting rows sum systems tapes values";
    assert.deepEqual(
      expected.split(" ").filter((kind) => !kinds.includes(kind)),
      [],
    );
  });
}

test("pointing at a word, or focusing it, lights its run", async (t) => {
  const app = await visit(t);
  await app.type("assert x in /abc|d/");
  await app.goTo("path");
  const lit = app.hook("automaton").locator(".edge.marked");
  const words = app.hook("evidence").getByRole("img");
  assert.equal(await lit.count(), 0);
  assert.match((await words.first().getAttribute("aria-label"))!, /^A1 accepts x = "d": q0 -d→ /);
  await words.first().hover();
  await shows(lit, "d");
  await app.page.mouse.move(0, 0);
  await lit.waitFor({ state: "detached" });
  await words.first().focus();
  await shows(lit, "d");
});

test("tapes line a match up with what is written for it", async (t) => {
  const app = await visit(t);
  await app.type('y := replaceAll(x, "<b>", "#")\nassert y in /a#c/\nassert x in /.{5}/');
  await app.goTo("evaluate");
  const [input, output] = await app.hook("evidence").locator("[data-kind=tapes] .letters").all();
  const left = async (tape: Locator, letter: string): Promise<number> =>
    (await tape.locator(".cell", { hasText: letter }).boundingBox())!.x;
  assert.deepEqual(await input.locator(".read").allTextContents(), ["<", "b", ">"]);
  assert.deepEqual(await output.locator(".written").allTextContents(), ["#"]);
  assert.equal(await left(input, "<"), await left(output, "#"));
  assert.equal(await left(input, "c"), await left(output, "c"));
});

test("a conflicting line leads to the step that used it", async (t) => {
  const app = await visit(t);
  await app.type("y := addslashes(x)\nassert len(y) < len(x)");
  await app.goTo("unsat");
  await app.hook("core").getByRole("button").last().click();
  await shows(app.hook("evidence").locator(".addition"), "by the automata");
});

test("what does not fit is counted, and a button shows it", async (t) => {
  const app = await visit(t);
  const lines = Array.from({ length: 8 }, (_, index) => `assert x${index} in /abcde${index}/`);
  await app.type(lines.join("\n"));
  await app.goTo("path");
  const [shown, more] = [app.page.locator(".evidence .item:visible"), app.button(/^Show \d+ more/)];
  const hidden = Number((await more.textContent())!.split(" ")[1]);
  assert.equal((await shown.count()) + hidden, 16);
  await more.click();
  await app.button("Show less").waitFor();
  assert.equal(await shown.count(), 16);
});
