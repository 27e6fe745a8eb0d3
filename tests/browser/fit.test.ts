import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";

import { faults, inspect, walk } from "./faults.js";
import { PHONE, type Playground } from "./playground.js";
import { browser, shows, visit } from "./suite.js";

/** The faults of every step of every example. */
async function inExamples(app: Playground): Promise<string[]> {
  const found: string[] = [];
  for (const [title] of await app.examples()) {
    await app.example(title);
    for (const { step, faults: own } of await walk(app)) {
      found.push(...own.map((fault: string): string => `${title}, step ${step + 1}: ${fault}`));
    }
  }
  return found;
}

test("the check finds each kind of fault", async (t: TestContext) => {
  const page = await browser.newPage();
  t.after(() => page.close());
  await page.setContent(`<div class="stage">
    <p style="font-size: 13px">small</p>
    <p style="width: 2em; overflow: auto">overflowing</p>
    <svg width="200" height="100" viewBox="0 0 400 200" font-size="40">
      <text y="40">one</text><text x="20" y="50">two</text>
      <text y="130">struck</text><path d="M0,120H200" stroke="black"/>
      <text y="190" font-size="20">shrunk</text>
    </svg></div>`);
  assert.deepEqual(await page.evaluate(inspect), [
    "“small” is 13.0 px",
    "“shrunk” is 10.0 px",
    "“overflowing” is cut off",
    "“one” overlaps “two”",
    "an edge crosses “struck”",
  ]);
});

test("every step of every example fits a projector", async (t: TestContext) => {
  const app: Playground = await visit(t);
  await app.click("Present");
  assert.deepEqual(await inExamples(app), []);
});

test("every step of every example fits a phone", async (t: TestContext) => {
  assert.deepEqual(await inExamples(await visit(t, { viewport: PHONE })), []);
});

test("every place of every lesson fits a projector", async (t: TestContext) => {
  const app: Playground = await visit(t);
  await app.click("Present");
  const found: string[] = [];
  for (const lesson of [1, 2, 3, 4, 5]) {
    await app.lesson(lesson);
    await app.clickThrough(async (): Promise<void> => {
      const page = await app.page.locator(".page").textContent();
      const place = `lesson ${lesson}, page ${page}, step ${(await app.step()) + 1}`;
      found.push(...(await faults(app)).map((fault: string): string => `${place}: ${fault}`));
    });
  }
  assert.deepEqual(found, []);
});

test("the result is drawn first, and what has no room is a click away", async (t: TestContext) => {
  const app: Playground = await visit(t, { viewport: PHONE });
  await app.goTo("case");
  const captions = app.hook("stage").locator(".pictures figcaption");
  const seen: string[] = [];
  for (let picture = 0; picture < 4; picture++) {
    assert.equal(await captions.count(), 1);
    seen.push((await captions.textContent())[0]);
    await shows(app.hook("stage"), "Not drawn");
    await app.click(/^Draw \w ∈/);
    await app.settle();
  }
  assert.deepEqual(seen, ["x", "y", "z", "x"]);
});
