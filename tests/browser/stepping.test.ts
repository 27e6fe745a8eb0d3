import assert from "node:assert/strict";
import { test } from "node:test";

import { shows, visit } from "./suite.js";

test("every example has its stated verdict, and can be stepped to the end", async (t) => {
  const app = await visit(t);
  const examples = await app.examples();
  assert.ok(examples.length >= 15);
  for (const [title, verdict] of examples) {
    assert.equal(await app.example(title), verdict, title);
    for (let step = 1, count = await app.stepCount(); step < count; step++) {
      await app.press("ArrowRight");
      assert.equal(await app.step(), step, title);
      assert.doesNotMatch(await app.hook("stage").textContent(), /could not be drawn/, title);
    }
  }
});

test("buttons, keys, a clicker, the scrubber and the player all move the step", async (t) => {
  const app = await visit(t);
  const last = (await app.stepCount()) - 1;
  for (const [move, step] of [
    [() => app.forward(), 1],
    [() => app.press("ArrowRight", "PageDown", "PageDown"), 4],
    [() => app.press("ArrowLeft", "PageUp"), 2],
    [() => app.hook("step-back").click(), 1],
    [() => app.click("Last step"), last],
    [() => app.click("First step"), 0],
    [() => app.press("End"), last],
    [() => app.page.getByRole("slider").fill("3"), 3],
  ]) {
    await move();
    assert.equal(await app.step(), step, String(move));
  }
  await app.click("Play");
  await shows(app.hook("step"), "step 6 of");
  await app.click("Pause");
});

test("a step marks its source line, and strikes out what has been removed", async (t) => {
  const app = await visit(t);
  await app.goTo("case");
  await shows(app.page.locator(".line-current"), "z := x + y");
  assert.equal(await app.hook("program").locator(".new").count(), 2);
  await app.forward();
  await shows(app.hook("program").locator(".removed"), "z := x + y");
});

test("skipping a subtree goes to the next case", async (t) => {
  const app = await visit(t);
  await app.goTo("case", 1);
  const second = await app.step();
  await app.goTo("case");
  await app.click("Skip this subtree");
  assert.equal(await app.step(), second);
});

test("a case chosen by hand is tried first", async (t) => {
  const app = await visit(t);
  await app.goTo("split");
  const [split, count] = [await app.step(), await app.stepCount()];
  assert.equal(await app.solving(() => app.click("Try case q1 first")), "sat");
  assert.equal(await app.step(), split + 1);
  assert.match(await app.hook("sentence").textContent(), /q1/);
  assert.ok((await app.stepCount()) < count);
  await app.solving(() => app.click("Forget my choices"));
  assert.equal(await app.stepCount(), count);
});

test("the tree shows a back-jump, and switching it off costs steps", async (t) => {
  const app = await visit(t);
  await app.example("Back-jumping");
  await shows(app.hook("tree").locator(".back-jump"), "skipping");
  const before = await app.stepCount();
  await app.click("Options");
  assert.equal(await app.solving(() => app.page.getByLabel("Back-jumping").click()), "unsat");
  const now = await app.stepCount();
  assert.ok(now > before);
  const cells = app.hook("counts").getByRole("row", { name: "Steps" }).getByRole("cell");
  assert.deepEqual(await cells.allTextContents(), [String(now), String(before)]);
});

test("the tree shows which path through an or is tried", async (t) => {
  const app = await visit(t);
  await app.example("Paths through an or");
  await app.goTo("path", 1);
  await shows(app.hook("tree").locator("[aria-current]"), "Path 2");
});

test("sat ends with every value, and unsat with a minimal set of lines", async (t) => {
  const app = await visit(t);
  await app.goTo("witness");
  await app.hook("evidence").getByRole("img", { name: 'x = "a"' }).waitFor();
  await app.goTo("sat");
  await app.hook("evidence").getByRole("img", { name: 'z := x + y gives "ab"' }).waitFor();
  await app.type('assert x in /a+/\nassert w == "b"\ny := x + w\nassert y in /b.*/');
  await app.goTo("unsat");
  await app.hook("core").waitFor();
  const numbers = await app.hook("core").locator(".number").allTextContents();
  assert.deepEqual(numbers, ["line 1", "line 3", "line 4"]);
  assert.equal(await app.page.locator(".line-conflict").count(), 3);
});

test("a long search opens as an outline, whose folds open", async (t) => {
  const app = await visit(t);
  await app.type("y := x + x + x\nassert y in /(.{12})*./");
  const rows = app.hook("tree").locator("li");
  const listed = await rows.count();
  assert.ok(listed < 25 && (await app.stepCount()) > 50);
  await app.hook("tree").locator(".fold button").last().click();
  assert.ok((await rows.count()) > listed);
  await app.seek(40);
  assert.equal(await app.hook("tree").locator("[aria-current]").count(), 1);
});

test("the verdict leads with the inputs that are not empty, and opens the rest", async (t) => {
  const app = await visit(t);
  const names = [..."abcdefghij"].map((name) => `(declare-const ${name} String)`);
  await app.openFile(`${names.join("")}(assert (= i "9"))(assert (= j "10"))(check-sat)`);
  const seen = await app.hook("model").locator("li:not(.unseen)").allTextContents();
  assert.deepEqual(seen, ['i = "9"', 'j = "10"']);
  await app.click("8 more, empty or 0");
  assert.equal(await app.page.getByRole("dialog").getByRole("listitem").count(), 10);
});

test("the lines that the verdict names are numbered in present mode", async (t) => {
  const app = await visit(t);
  await app.type('assert x in /a+/\n\nassert w == "b"\nassert x in /b+/');
  await app.click("Present", "lines 1 and 4 conflict");
  await shows(app.hook("program").locator(".conflict"), "/b+/");
  const numbers = await app.hook("program").locator(".conflict .line-number").allTextContents();
  assert.deepEqual(numbers, ["1", "4"]);
});
