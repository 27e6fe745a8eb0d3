/** Checks in JavaScript, as a developer meets them. */

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import { transformSync } from "esbuild";

import { faults } from "./faults.js";
import { DESK, PHONE, type Playground } from "./playground.js";
import { shows, visit } from "./suite.js";

const TAGS = `// Größe 😀
const preview = (html) => html.replace(/<.*?>/g, "");

function check(post) {
  assume(/^<b>< \\u2028>$/.test(post));
  assert(!preview(post).includes("<"));
}`;

const folder = mkdtempSync(join(tmpdir(), "backstitch-"));
after(() => rmSync(folder, { recursive: true }));

/** Runs a file under `node --test`, and says how its one test has ended. */
function outcomeOf(text: string, name: string = "check.test.js"): string {
  writeFileSync(join(folder, name), text);
  // With the variable of the run that we are in, Node would report to that run.
  const options = { cwd: folder, env: { PATH: process.env.PATH }, encoding: "utf8" } as const;
  const { status, stdout } = spawnSync("node", ["--test", "--test-reporter=tap", name], options);
  if (status === 0) return /^# skipped 1$/m.test(stdout) ? "skipped" : "passed";
  return stdout.includes("error: 'an assert failed'") ? "failed" : stdout;
}

async function copyTest(app: Playground): Promise<string> {
  await app.click("Copy as a test");
  await shows(app.hook("notice"), "Test copied");
  return app.page.evaluate(() => navigator.clipboard.readText());
}

test("a counterexample has its input, its calls and its assertion", async (t) => {
  const app = await visit(t);
  assert.equal(await app.type(TAGS), "sat");
  assert.equal(await app.hook("verdict").textContent(), "Counterexample");
  assert.equal((await app.hook("model").textContent()).trim(), 'post = "<b>< \\u2028>"');
  const piece = (kind: string) => app.hook("evidence").locator(`[data-kind=${kind}]`);
  await shows(piece("input"), "\\u2028 is a line separator");
  assert.deepEqual(await piece("input").locator(".escape, .space").allTextContents(), [
    " ",
    "\\u2028",
  ]);
  await shows(piece("assertion"), 'line 6assert(!preview(post).includes("<"))');
  const replace = piece("calls").locator(".item", { hasText: ".replace(" });
  assert.deepEqual(await replace.locator("mark").allTextContents(), ["<b>"]);
  assert.equal(await replace.locator(".result").textContent(), '"< \\u2028>"');
  assert.match(await app.page.locator(".cm-line.line-conflict").textContent(), /assert\(/);

  await replace.getByRole("button", { name: "line 2" }).click();
  await app.page.waitForFunction(() => String(getSelection()) === '.replace(/<.*?>/g, "")');
  await app.click("Last step");
  await shows(app.hook("sentence"), "That is a counterexample");
  await piece("calls").waitFor();
});

test("groups are marked in their match", async (t) => {
  const app = await visit(t);
  await app.example("Groups, and the order");
  const match = app.hook("evidence").locator(".calls .item", { hasText: ".match(" });
  assert.deepEqual(await match.locator("mark .captured").allTextContents(), ["0", "m"]);
  assert.deepEqual(await match.locator(".groups > *").allTextContents(), ['$1 "0"', '$2 "m"']);
});

test("bad news, good news and no news each have their words and their colour", async (t) => {
  const app = await visit(t);
  const told = async (body: string) => {
    const status = await app.type(`function check(s) { ${body} }`);
    const tone = await app.hook("verdict").evaluate((verdict) => {
      const [red, green, blue] = getComputedStyle(verdict).color.match(/\d+/g).map(Number);
      return green > red ? "green" : green > 2 * blue ? "amber" : "red";
    });
    return [status, await app.hook("verdict").textContent(), tone];
  };
  assert.deepEqual(await told('assert(s !== "a");'), ["sat", "Counterexample", "red"]);
  const holds = await told('assert(!s.replace(/a/g, "").includes("a"));');
  assert.deepEqual(holds, ["unsat", "Holds for every input", "green"]);
  assert.equal(await app.button("Copy as a test").count(), 0);
  const idle = await told('assume(/^a+$/.test(s) && s.includes("b")); assert(false);');
  assert.deepEqual(idle, ["unsat", "No input reaches an assert with 1 warning", "amber"]);
  await shows(app.page.locator(".problems"), "nothing has been checked");
  const partial = await told('decodeURIComponent(s); assert(s !== "%");');
  assert.deepEqual(partial, ["unsat", "No counterexample with 1 warning", "amber"]);
  await shows(app.page.locator(".problems"), 'check("%") throws here');
});

test("the copied test fails in Node, and passes once the code is put right", async (t) => {
  const app = await visit(t);
  await app.type(TAGS);
  const file = await copyTest(app);
  for (const name of ["check.test.js", "check.test.cjs", "check.test.mjs"]) {
    assert.equal(outcomeOf(file, name), "failed", name);
  }
  assert.equal(outcomeOf(file.replace("<.*?>", "<[^>]*>")), "passed");
  assert.equal(outcomeOf(file.replace("assume(/", "assume(!/")), "skipped");
  assert.match(outcomeOf(file.replace("html.replace", "html.replce")), /not ok.*replce/s);
  await app.click("Export");
  assert.equal(String(await app.download("Test")), file);
});

test("the test of every example that fails, and of awkward checks, fails in Node", async (t) => {
  const app = await visit(t);
  const awkward = [
    // Names that a test might want for itself, a module, and a comment at the very end.
    `#!/usr/bin/env node
     export const test = (s) => s, process = 1, t = 2;
     const check = (a, b) => assert(test(a) + b !== "\\ud800\\"\\\\*/\${x}\`" || a.length !== 1) // end`,
    'function check(s) { try { assert(s !== "a"); } catch (error) { assume(false); } }',
    "function check() { assert(false) }",
  ];
  for (const text of awkward) {
    assert.equal(await app.openFile(text, "check.js"), "sat", text);
    assert.equal(outcomeOf(await copyTest(app)), "failed", text);
  }
  await app.click("Examples");
  const titles = await app.page.locator("[data-testid=example]:has(.fails) span").allTextContents();
  await app.click("Close");
  assert.ok(titles.length >= 5);
  for (const title of titles) {
    await app.example(title);
    // Node 20 cannot erase types by itself.
    const { code } = transformSync(await copyTest(app), { loader: "ts" });
    assert.equal(outcomeOf(code), "failed", title);
  }
});

test("where the clipboard is closed, the test is shown with its line ends", async (t) => {
  const block = 'navigator.clipboard.writeText = () => Promise.reject(new Error("blocked"))';
  const app = await visit(t, { before: (context) => context.addInitScript(block) });
  await app.type(TAGS);
  await app.click("Copy as a test");
  assert.equal(outcomeOf(await app.page.getByLabel("Text to copy").inputValue()), "failed");
});

test("steps speak of the check, and point at its lines", async (t) => {
  const app = await visit(t);
  await app.example("Stripping tags with a dot");
  const lines: string[] = [];
  for (let step = 1; step < (await app.stepCount()) - 1; step++) {
    await app.forward();
    lines.push(await app.hook("place").textContent());
    assert.doesNotMatch(await app.hook("sentence").textContent(), /path|assertion/);
    assert.doesNotMatch(await app.hook("program").textContent(), /assert|ffff/i);
    assert.equal(await app.page.locator(".cm-line.line-current").count(), 1);
  }
  assert.deepEqual([...new Set(lines)].sort(), ["line 3", "line 8"]);
  await app.goTo("pre-image");
  assert.match(await app.page.locator(".cm-line.line-current").textContent(), /html\.replace/);
});

test("JavaScript is highlighted and completed, and its errors are in place", async (t) => {
  const app = await visit(t);
  await app.type(TAGS);
  await shows(app.page.locator(".token-comment"), "// Größe");
  await shows(app.page.locator(".token-keyword"), "const");
  await shows(app.page.locator(".token-literal"), "/<.*?>/g");
  await app.page.keyboard.type("\npreview('a').toLow");
  await shows(app.page.locator(".cm-tooltip-autocomplete"), "toLowerCase()");
  assert.equal(await app.type(TAGS.replace("includes", "normalize")), "error");
  assert.match(await app.page.locator(".cm-lintRange-error").textContent(), /normalize/);
  await shows(app.page.locator(".problems"), "line 6");
  assert.equal(await app.hook("offer").count(), 0);

  assert.equal(await app.type("assert x in js/^a#b/i and len(x) == 3"), "sat");
  await shows(app.page.locator(".token-literal"), /^js\/\^a#b\/i$/);
});

test("a check is saved under its name, kept as a draft, and shared as a link", async (t) => {
  const app = await visit(t);
  assert.equal(await app.openFile(`\ufeff${TAGS.replaceAll("\n", "\r\n")}`, "tags.js"), "sat");
  await app.click("Export");
  const save = app.page.getByRole("dialog").getByRole("button", { name: "Source" });
  const [download] = await Promise.all([app.page.waitForEvent("download"), save.click()]);
  assert.equal(download.suggestedFilename(), "tags.js");
  assert.equal(readFileSync(await download.path(), "utf8"), TAGS);
  await app.click("Close", "Examples");
  await shows(app.hook("draft"), /^tags\.js: Größe/);
  await app.click("Close");
  await app.forward();
  const other = await visit(t, { url: await app.share() });
  assert.equal(await other.text(), TAGS);
  assert.deepEqual(
    [await other.hook("verdict").textContent(), await other.step()],
    ["Counterexample", 1],
  );
});

test("unknown marks the line that it comes from", async (t) => {
  const app = await visit(t);
  const status = await app.type(`function check(s) {
    const normal = s.length > 3 ? s.normalize() : s;
    assert(normal.length < 4 || s.length > 3);
  }`);
  assert.equal(status, "unknown");
  await shows(app.page.locator(".cm-line.line-unknown"), "const normal");
  await app.click("Show the line");
  await app.page.waitForFunction(() => String(getSelection()).startsWith("const normal"));
});

test("the start page leads to JavaScript", async (t) => {
  const app = await visit(t);
  await app.solving(() => app.click("Check your own JavaScript"));
  await shows(app.page.locator(".cm-placeholder"), "Paste JavaScript");
});

test("markup in a check stays text", async (t) => {
  const app = await visit(t);
  const markup = "<img src=x onerror=alert(1)>";
  await app.type(`function check(s) { assert(s.replace(/(<img)/, "$1") !== "${markup}"); }`);
  await shows(app.hook("evidence").locator("[data-kind=input]"), markup);
  assert.equal(await app.page.locator("img[src=x]").count(), 0);
});

for (const [where, viewport] of Object.entries({ projector: DESK, phone: PHONE })) {
  test(`a long counterexample with many calls fits a ${where}`, async (t) => {
    const app = await visit(t, { viewport });
    await app.type(`function check(s) {
      assume(/^a{300}$/.test(s));
      let t = "x";
      for (let i = 0; i < 40; i++) t = t.replace(/(x)/, "$1y");
      assert(!s.includes("a"));
    }`);
    if (viewport === DESK) await app.click("Present");
    await app.button(/^Show \d+ more/).waitFor();
    await app.hook("evidence").locator(".broken").waitFor();
    assert.deepEqual(await faults(app), []);
  });
}
