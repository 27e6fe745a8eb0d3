/** Programs of several files. `web/src/model/promises/` tests that none is lost. */

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";

import { faults } from "./faults.js";
import { DESK, PHONE, type Playground } from "./playground.js";
import { shows, site, visit } from "./suite.js";

const CHECK = `import { escape } from "../src/escape.js";

function check(name: string) {
  assert(!escape(name).includes('"'));
}`;
const ESCAPE = `import table from "./table.json";

export const escape = (text: string): string => text.replace(/[<>]/g, (c) => c.replace(c, table[c]));`;
const TABLE = '{ "<": "&lt;", ">": "&gt;", "\\"": "&quot;" }';
const FILES = { "table.json": TABLE, "escape.ts": ESCAPE, "escape.check.ts": CHECK };

function choose(
  app: Playground,
  files: Record<string, string>,
  hook = "open-file",
): Promise<string> {
  const chosen = Object.entries(files).map(([name, text]) => ({
    name,
    mimeType: "text/plain",
    buffer: Buffer.from(text),
  }));
  return app.solving(() => app.hook(hook).last().setInputFiles(chosen));
}

function names(app: Playground): Promise<string[]> {
  return app.hook("files").locator(".name").allTextContents();
}

test("files that are opened together are one program, one draft and one link", async (t) => {
  const app = await visit(t);
  assert.equal(await choose(app, { ...FILES, "README.md": "# Escape" }), "sat");
  await shows(app.hook("notice"), "Left out: README.md");
  assert.deepEqual(await names(app), ["escape.check.ts", "escape.ts", "table.json"]);
  assert.equal(await app.text(), CHECK);
  await shows(app.page.locator(".token-function"), "string");

  await app.solving(() => app.click("escape.ts"));
  await shows(app.hook("offer"), "Ask about escape(input)");
  await app.type(ESCAPE.replace("[<>]", '[<>"]'));
  assert.equal(await app.solving(() => app.click("escape.check.ts")), "unsat");
  assert.equal((await app.drafts()).length, 1);
  await app.reload();
  assert.equal(await app.status(), "unsat");
  const other = await visit(t, { url: await app.share() });
  assert.deepEqual([await other.status(), await names(other)], ["unsat", await names(app)]);
});

test("dropped files go together too, and a file that is removed comes back with Undo", async (t) => {
  const app = await visit(t);
  const dataTransfer = await app.page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
    return transfer;
  }, FILES);
  assert.equal(await app.solving(() => app.editor.dispatchEvent("drop", { dataTransfer })), "sat");
  assert.equal(await app.solving(() => app.click("Remove escape.ts")), "error");
  await shows(app.page.locator(".problems"), "open its file together with this one");
  assert.equal(await app.solving(() => app.hook("notice").getByText("Undo").click()), "sat");
});

test("pasted code is given the module that it misses", async (t) => {
  const app = await visit(t);
  await app.type('const trim = require("trim");\nfunction check(s) { assert(trim(s) !== " "); }');
  await shows(app.page.locator(".problems"), "as trim.js");
  const trim = { "trim.js": "module.exports = (s) => s.trim();" };
  assert.equal(await choose(app, trim, "add-files"), "unsat");
  assert.deepEqual(await names(app), ["your text", "trim.js"]);
});

test("files that make no program leave the one on screen alone", async (t) => {
  const app = await visit(t);
  const text = await app.text();
  const files = ["a.smt2", "b.smt2"].map((name) => ({
    name,
    mimeType: "",
    buffer: Buffer.from(""),
  }));
  await app.hook("open-file").setInputFiles(files);
  await shows(app.hook("notice"), "Nothing was opened");
  assert.equal(await app.text(), text);
});

test("the stored link, draft and lesson with files open whole", async (t) => {
  const app = await visit(t);
  const sample = (name: string): Promise<string> => readFile(`tests/fixtures/${name}.txt`, "utf8");
  const [link, draft, lesson] = await Promise.all(
    ["link-v3", "draft-v3-files", "lesson-v2"].map(sample),
  );
  await app.page.evaluate((it) => localStorage.setItem("backstitch.draft.7", it), draft);
  for (const open of [
    () => app.page.goto(`${site.url}#${link.trim()}`),
    () => app.click("Examples", /^clean\.check\.ts: /),
    () => app.choose(lesson, "lesson.txt"),
  ]) {
    await app.example("One concatenation");
    assert.equal(await app.solving(open), "sat");
    assert.deepEqual(await names(app), ["clean.check.ts", "größe 1.js", "tag.json"]);
  }
  assert.equal(await app.solving(() => app.click("Next")), "unsat");
});

for (const [where, viewport] of Object.entries({ projector: DESK, phone: PHONE })) {
  test(`the replay names calls in other files and in callbacks, and fits a ${where}`, async (t) => {
    const app = await visit(t, { viewport });
    await choose(app, { ...FILES, "escape.check.ts": CHECK.replace(`'"'`, '"&lt;"') });
    if (viewport === DESK) await app.click("Present");
    await app.settle();
    const calls = app.hook("evidence").locator(".calls .item");
    await shows(calls, "escape.ts:3.replace(c, table[c])");
    assert.deepEqual(await faults(app), []);
  });
}
