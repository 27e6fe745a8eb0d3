/** The first screen, the Inputs tab, and exercises from setting them to handing them in. */

import assert from "node:assert/strict";
import { test } from "node:test";

import axe from "axe-core";

import { faults } from "./faults.js";
import { DESK, PHONE, type Playground } from "./playground.js";
import { shows, visit } from "./suite.js";

const value = (app: Playground, input: string) => app.page.getByLabel(`Value of ${input}`);
const written = (app: Playground) => app.page.getByLabel("Your answer", { exact: true });

/** Gives an answer: a text, values for the inputs, or the boxes to click. Returns the grade and its sentence. */
async function answer(app: Playground, given): Promise<string> {
  if (typeof given === "string") await written(app).fill(given);
  else if (Array.isArray(given))
    for (const box of given) await app.page.getByLabel(`From ${box}`).click();
  else
    for (const [input, text] of Object.entries(given)) await value(app, input).fill(String(text));
  await app.click("Check");
  await app.page.locator("[data-grade]").waitFor();
  await app.settle();
  return app.hook("mark").textContent();
}

async function next(app: Playground): Promise<void> {
  await app.click("Next");
  await app.settle();
}

async function seriousViolations(app: Playground): Promise<string[]> {
  await app.page.evaluate(axe.source);
  const { violations } = await app.page.evaluate(() => window.axe.run());
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .flatMap(({ id, nodes }) => nodes.map((it) => `${id}: ${it.html}`));
}

test("the first screen says what the page is for, and a new program waits for its text", async (t) => {
  const app: Playground = await visit(t);
  await shows(app.page.locator(".welcome"), "finds an input");
  await app.editor.waitFor();
  assert.equal(await app.solving(() => app.click("Examples", "New program")), "empty");
  await app.page.locator(".cm-focused").waitFor();
  assert.equal(
    await app.solving(() => app.page.keyboard.insertText("assert concat(x, 'a') == y")),
    "error",
  );
  assert.equal(await app.solving(() => app.click('Write "a"')), "error");
  assert.equal(await app.solving(() => app.click('Write x + "a"')), "sat");
});

test("an input flows through the lines, narrows the other, and goes into a link", async (t) => {
  const app: Playground = await visit(t);
  await app.type("z := x + y\nassert z in /(ab)+/\nassert y in /b.*/");
  await app.click("Inputs");
  await shows(app.hook("regex"), "/(ab)*a/");
  await app.click("for JavaScript");
  await shows(app.hook("notice"), "Regex copied");
  assert.equal(await app.page.evaluate(() => navigator.clipboard.readText()), "/^(?:ab)*a$/u");

  await app.click("Another one");
  await shows(app.hook("flow"), '"abab"');
  await value(app, "x").pressSequentially("ab");
  await shows(app.hook("tried"), "Line 3 stops it.");
  await app.click("All the values of y");
  await shows(app.hook("all"), "There are none, with x as typed.");
  await value(app, "x").fill("aba");
  await shows(app.hook("regex"), "/(ba)*b/");
  await app.seek(1);
  await shows(app.page.locator(".constraints"), "✓");
  assert.deepEqual(await seriousViolations(app), []);

  const reader: Playground = await visit(t, { url: await app.share() });
  assert.equal(await value(reader, "x").inputValue(), "aba");
  await shows(reader.hook("regex"), "/(ba)*b/");
  await reader.press("h");
  await shows(reader.hook("stage"), "hidden with the verdict");
});

test("every counterexample of a check is a regex, and a set that is not whole says so", async (t) => {
  const app: Playground = await visit(t);
  await app.type('function check(s) { assert(!s.trim().startsWith("<")); }');
  await app.click("Inputs");
  const [, source, flags] = (await app.hook("regex").textContent()).match(/^\/(.*)\/(\w*)$/);
  assert.deepEqual(
    ["\t<a", "a<"].map((it) => new RegExp(source, flags).test(it)),
    [true, false],
  );
  await value(app, "s").fill("\\n<img>");
  await shows(app.hook("tried"), "It breaks the assert in line 1.");
  await app.type("z := x + x\nassert z == reverse(z)");
  await shows(app.hook("all"), "There may be more");
});

test("an exercise of each kind is set, shared, answered wrongly and rightly, and handed in", async (t) => {
  const app: Playground = await visit(t);
  await app.type('y := replaceAll(x, "a", "b")\nassert y in /bc/');
  await app.goTo("pre-image");
  const kinds = [
    /find an input/,
    /all the values of x/,
    /the language for x$/,
    /Cayley node/,
    /mend/,
  ];
  for (const [index, kind] of kinds.entries()) {
    await app.press("n");
    if (index > 0) await app.click("Add a second page here");
    await app.field("Note").fill(`Task ${index + 1}`);
    const names: string[] = await app.field("Question").locator("option").allTextContents();
    await app
      .field("Question")
      .selectOption({ label: names.findLast((it) => it.startsWith("Exercise") && kind.test(it)) });
    if (index === 3) await app.field("Word").fill("b");
    if (index === 4) await app.field("Examples that must still hold").fill('x == "b" and y == x');
    await app.click("Pin it");
    await app.settle();
  }
  await app.click("Export");
  assert.match(String(await app.download("Beamer slides")), /Exercise 5/);
  assert.match(String(await app.download("Handout")), /Exercise 2.*Answer 2.*\/\[ab\]c\//s);
  await app.press("Escape");
  const link: string = await app.share();

  const student: Playground = await visit(t, { url: link });
  const attempts = [
    [{ x: "<i>" }, "Line 2 stops it.", { x: "ac" }],
    ["bc", 'Too few words: yours lacks "ac".', "[ab]c"],
    [".c", "Too many words", "ac|bc"],
    [["q0 to q0"], "does not lead from q0 to q0", ["q0 to q0", "q0 to q1"]],
    ["y := x", 'x = "bc" still takes the path.', 'y := replaceAll(x, "c", "")'],
  ];
  for (const [index, [wrong, why, right]] of attempts.entries()) {
    if (index > 0) await next(student);
    await shows(student.hook("verdict"), "Verdict hidden");
    const said: string = await answer(student, wrong);
    assert.ok(said.startsWith("Not yet.") && said.includes(String(why)), said);
    assert.match(await answer(student, right), /^Right\./);
  }
  await shows(student.hook("tally"), "5/5 right");
  assert.match(await answer(student, 'y := x + "<img src=x>" +'), /^This has no mark: line 1/);
  await student.reload();
  assert.equal(await written(student).inputValue(), 'y := x + "<img src=x>" +');
  await student.click("Hand in");
  await student.field("Your name").fill("Group <b>7</b>");
  await student.click("Copy the link to hand in");
  await shows(student.hook("notice"), "Link copied");

  const lecturer: Playground = await app.tab(
    await student.page.evaluate(() => navigator.clipboard.readText()),
  );
  await shows(lecturer.page.getByRole("dialog"), "Group <b>7</b> handed these in");
  await shows(lecturer.hook("marks"), /^(\d\. Task \d✓ Right){4}5\. Task 5No mark$/);
  await lecturer.click("2. Task 2");
  assert.equal(await written(lecturer).inputValue(), "[ab]c");
  await shows(lecturer.hook("mark"), "Right.");
  await app.reload();
  await shows(app.hook("tally"), "0/5 right");
});

test("the clicker gives an exercise's answer away only before a class", async (t) => {
  const app: Playground = await visit(t);
  await app.lesson(6);
  await app.press("PageDown", "PageDown", "PageUp");
  await shows(app.page.locator(".page"), "2 of 11");
  assert.equal(await app.hook("solution").count(), 0);
  await app.click("Present");
  await app.press("PageDown");
  await shows(app.hook("solution"), "{(q1, q2)}");
});

const WORKSHEET = [
  [{ x: "ab" }, { x: "a", y: "bab" }],
  [["q0 to q0"], ["q0 to q0", "q1 to q2"]],
  ["a*", "(ab)*a"],
  ["ab*c+", "c+b*a"],
  ["(ab)*", "(ab|#)*"],
  [["q0 to q1"], ["q1 to q2", "q2 to q2"]],
  [["q0 to q2"], ["q1 to q2", "q2 to q2"]],
  ["0+", "[01]*00"],
  [{ x: "<b>" }, { x: "<<b>b>" }],
  ['y := replaceAll(replaceAll(x, "<b>", ""), "<b>", "")', 'y := replaceAll(x, "<", "&lt;")'],
  ['return path.replace("../", "");', String.raw`return path.replace(/\.+\//g, "/");`],
];

for (const [place, viewport, colorScheme] of [
  ["projector", DESK, "light"],
  ["phone", PHONE, "dark"],
]) {
  test(`the worksheet can be done on a ${place}`, async (t) => {
    const app: Playground = await visit(t, { viewport, colorScheme });
    if (place === "projector") await app.click("Present");
    await app.lesson(6);
    const found: string[] = [];
    for (const [index, [wrong, right]] of WORKSHEET.entries()) {
      if (index > 0) await next(app);
      assert.match(await answer(app, wrong), /^Not yet\./);
      found.push(
        ...[...(await faults(app)), ...(await seriousViolations(app))].map(
          (it) => `${index + 1}: ${it}`,
        ),
      );
      assert.match(await answer(app, right), /^Right\./);
    }
    assert.deepEqual(found, []);
    await shows(app.hook("tally"), "11/11 right");
  });
}
