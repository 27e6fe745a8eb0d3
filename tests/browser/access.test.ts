import assert from "node:assert/strict";
import { test } from "node:test";

import axe from "axe-core";

import { PHONE } from "./playground.js";
import { shows, visit } from "./suite.js";

async function audit(app, where) {
  await app.settle();
  const { violations } = await app.page.evaluate(() => window.axe.run());
  const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
  const found = serious.flatMap(({ id, nodes }) =>
    nodes.map((it) => `${id}: ${it.html} ${it.failureSummary}`),
  );
  assert.deepEqual(found, [], where);
}

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds nothing serious in the ${colorScheme} theme`, async (t) => {
    const app = await visit(t, { colorScheme });
    await app.editor.waitFor();
    await app.page.evaluate(axe.source);
    await audit(app, "first visit");
    for (const kind of ["conflict", "sat", "case"]) {
      await app.goTo(kind);
      await audit(app, kind);
    }
    for (const dialog of [
      "Examples",
      "Options",
      "Teach",
      "Pin a note",
      "Export",
      "Help",
      /^Inspect/,
    ]) {
      await app.click(dialog);
      await audit(app, String(dialog));
      await app.press("Escape");
    }
    await app.click("Examples", /Cayley graphs$/, "Yes");
    await audit(app, "question");
    await app.click("Next", "Next");
    await audit(app, "lesson");
    await app.example("Back-jumping");
    await app.press("End");
    await audit(app, "unsat");
    await app.type("y := revers(x)");
    await audit(app, "error");
    await app.type('x.replace(/a/g, "")');
    await app.hook("prepare").waitFor();
    await audit(app, "snippet");
    await app.openFile("const f = (s) => s.trim(), g = (s, t) => s + t;", "a.js");
    await audit(app, "offer");
    await app.solving(() => app.click(/contain/));
    await audit(app, "asked");
    await app.example("Groups, and the order");
    await audit(app, "counterexample");
    await app.example("Stripping tags with a class");
    await app.press("End");
    await audit(app, "proof");
  });
}

test("the keyboard alone opens an example, steps, inspects and edits", async (t) => {
  const app = await visit(t);
  await app.editor.waitFor();
  const tabTo = async (name) => {
    for (let presses = 0; presses < 100; presses++) {
      await app.page.keyboard.press("Tab");
      const focused = await app.page.evaluate(
        () => document.activeElement.ariaLabel ?? document.activeElement.textContent,
      );
      if (name.test(focused)) return;
    }
    assert.fail(`the Tab key does not reach ${name}`);
  };
  await tabTo(/^Examples$/);
  await app.press("Enter");
  await tabTo(/^Palindromes/);
  assert.equal(await app.solving(() => app.press("Enter")), "unsat");
  assert.equal(await app.page.locator(":focus").textContent(), "Examples");
  await app.press("ArrowRight");
  await shows(app.page.locator("[aria-live=polite]"), "Step 2.");
  assert.match(
    await app.hook("automaton").locator("desc").first().textContent(),
    /q0: start.* q0 to q. on /,
  );
  await tabTo(/^Inspect/);
  await app.press("Enter");
  await app.hook("inspected").waitFor();
  await app.press("Escape");
  await tabTo(/^Program$/);
  await app.press("ControlOrMeta+End", "ArrowLeft", "ArrowLeft", "Backspace");
  assert.equal(await app.solving(() => app.page.keyboard.type("a")), "sat");
  await tabTo(/^Step forward$/);
});

test("a phone shows every view without scrolling sideways", async (t) => {
  const app = await visit(t, { viewport: PHONE, hasTouch: true });
  await app.example("The paper's Cayley graph");
  await app.goTo("case");
  for (const view of ["Cayley graph", "Dependencies", "Lengths", "Reduction", "Automata"]) {
    await app.button(view).tap();
    await app.settle();
    assert.equal(await app.page.evaluate(() => document.documentElement.scrollWidth), 360, view);
  }
});

test("present mode fills the screen with large type, and Escape leaves it", async (t) => {
  const app = await visit(t);
  const size = () =>
    app.hook("sentence").evaluate((it) => parseFloat(getComputedStyle(it).fontSize));
  await app.click("Present");
  await app.page.waitForFunction(() => document.fullscreenElement);
  assert.ok((await size()) >= 21);
  await app.press("PageDown");
  assert.equal(await app.step(), 1);
  await app.press("Escape");
  assert.ok((await size()) < 21);
});

test("the theme can be switched, and stays so", async (t) => {
  const app = await visit(t);
  const paper = () =>
    app.page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  const light = await paper();
  await app.click("Switch between light and dark");
  const dark = await paper();
  assert.notEqual(dark, light);
  await app.page.reload();
  await app.settle();
  assert.equal(await paper(), dark);
});
