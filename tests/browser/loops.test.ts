/** A loop beside its transducer. `fit.test.ts` checks that the examples and the lesson fit. */

import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";

import axe from "axe-core";
import type { Locator } from "playwright-core";

import { faults } from "./faults.js";
import { PHONE, type Playground } from "./playground.js";
import { shows, visit } from "./suite.js";

const LIBRARY: string = `export function mark(s) {
  let out = "";
  for (let i = 0; i < s.length; i++) {
    if (s[i] === "<") {
      out += "<img src=x>";
    } else {
      out += s[i];
    }
  }
  return out;
}`;
const CHECK: string = `import { mark } from "./mark.js";

function check(s) {
  assert(!mark(s).includes("<b"));
}`;

function label(app: Playground, text: string): Locator {
  return app.hook("automaton").getByText(text, { exact: true });
}

/** Waits until the listing has just these lines lit. */
async function lights(app: Playground, numbers: number[]): Promise<void> {
  await app.page.waitForFunction((expected: string): boolean => {
    const lit: Element[] = [...document.querySelectorAll(".listing .lit .number")];
    return lit.map((it: Element): string | null => it.textContent).join() === expected;
  }, numbers.join());
}

async function atTheScanner(t: TestContext, options: object = {}): Promise<Playground> {
  const app: Playground = await visit(t, options);
  await app.example("A loop with a flag");
  await app.forward();
  return app;
}

test("an edge lights its lines, under the pointer and the keyboard", async (t: TestContext) => {
  const app: Playground = await atTheScanner(t);
  const states: string[] = await app.hook("automaton").locator(".node").allTextContents();
  assert.deepEqual(states, ["!inTag", "inTag"]);
  await label(app, "< / ε").hover();
  await lights(app, [5, 6, 7, 9, 10]);
  await shows(app.page.locator(".cm-line.line-current"), "inTag = true");
  await app.page.mouse.move(0, 0);
  await lights(app, []);

  await app.hook("listing").getByRole("list").focus();
  await app.press("Tab", "Tab");
  await lights(app, [5, 6, 7, 9, 12]);
  await app.press("Tab");
  await lights(app, [5, 6, 7, 9, 10]);
  await app.press("ArrowRight", "ArrowLeft");
  await lights(app, []);
});

test("a move of the run lights its edge and its lines", async (t: TestContext) => {
  const app: Playground = await atTheScanner(t);
  await shows(app.hook("evidence"), 'On "a<b>", the loop gives "a" and the transducer writes "a"');
  await app.hook("evidence").locator(".move").last().hover();
  await lights(app, [5, 6, 7, 8]);
  await shows(app.hook("automaton").locator(".edge.marked"), "> / ε");
});

test("on a phone, a tap lights the lines", async (t: TestContext) => {
  const app: Playground = await atTheScanner(t, { viewport: PHONE, hasTouch: true });
  await label(app, "< / ε").tap();
  await lights(app, [5, 6, 7, 9, 10]);
  await label(app, "> / ε").tap();
  await lights(app, [5, 6, 7, 8]);
});

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing serious at a loop in the ${colorScheme} theme`, async (t: TestContext) => {
    const app: Playground = await atTheScanner(t, { colorScheme });
    await label(app, "< / ε").locator("..").focus();
    await lights(app, [5, 6, 7, 9, 10]);
    await app.page.evaluate(axe.source);
    const { violations } = await app.page.evaluate(() => window.axe.run(".stage"));
    const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
    assert.deepEqual(serious, []);
  });
}

test("a pre-image lists a loop of another file, as text", async (t: TestContext) => {
  const app: Playground = await visit(t);
  const files = Object.entries({ "mark.js": LIBRARY, "main.js": CHECK }).map(([name, text]) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(text),
  }));
  assert.equal(await app.solving(() => app.hook("open-file").last().setInputFiles(files)), "unsat");
  await app.goTo("pre-image");
  await shows(app.hook("sentence"), "the loop at line 3 of mark.js as a transducer");
  await shows(app.hook("listing"), "The loop in mark.js");
  const inEditor: Locator = app.page.locator(".cm-line.line-current");
  const before: string[] = await inEditor.allTextContents();

  // Two alternatives of one edge have lines of their own.
  await label(app, "< / <img␣src=x>").hover();
  await lights(app, [3, 4, 5]);
  await shows(app.hook("listing").locator(".lit"), '"<img src=x>"');
  await label(app, "Σ∖{<} / ·").hover();
  await lights(app, [3, 4, 7]);
  assert.deepEqual(await inEditor.allTextContents(), before);
  assert.equal(await app.hook("stage").locator("img").count(), 0);
});

test("a machine that is too large to draw says so", async (t: TestContext) => {
  const app: Playground = await visit(t);
  await app.type(`function check(s) {
    let out = "";
    for (let i = 0; i < s.length; i++) {
      const code = s.charCodeAt(i);
      out += code < 4096 ? code.toString(16) : "?";
    }
    assert(!out.includes("<"));
  }`);
  await app.click("Present");
  await app.goTo("loop");
  await shows(app.hook("stage"), "too large to draw");
  await shows(app.hook("listing"), "toString(16)");
  await shows(app.hook("evidence"), "the loop gives");
  assert.deepEqual(await faults(app), []);
});
