import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { shows, site, visit } from "./suite.js";

const SCRIPT = `(declare-const x String)
(assert (str.in_re (str.++ x "b") (re.+ (str.to_re "éb"))))
(check-sat)`;

async function drop(app, text, repeats = 1) {
  const dataTransfer = await app.page.evaluateHandle(
    ([part, count]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([part.repeat(count)], "dropped.smt2"));
      return transfer;
    },
    [text, repeats],
  );
  await app.editor.dispatchEvent("drop", { dataTransfer });
}

test("the first visit shows a solved example, a picture and a hint, all from one host", async (t) => {
  const asked = [];
  const app = await visit(t, { before: (it) => it.on("request", (r) => asked.push(r.url())) });
  assert.equal(await app.status(), "sat");
  assert.match(await app.hook("model").innerText(), /x = "a"/);
  await app.hook("stage").getByRole("img").first().waitFor();
  await shows(app.page.locator(".hint"), "take a step");
  assert.deepEqual(
    asked.filter((url) => !url.startsWith(site.url)),
    [],
  );
});

test("solving follows typing, and an error is underlined with a fix", async (t) => {
  const app = await visit(t);
  assert.equal(await app.type('# 😀\ny := replaceall(x, "a", "b")\nassert y == "a"'), "error");
  assert.equal(await app.page.locator(".cm-lintRange-error").textContent(), "replaceall");
  assert.equal(await app.solving(() => app.click("Write replaceAll")), "unsat");
  assert.match(await app.text(), /y := replaceAll\(x/);
});

test("a regex that JavaScript reads differently is flagged beside the verdict, with a fix", async (t) => {
  const app = await visit(t);
  const attack = String.raw`assert x in /^https:\/\/example\.com/
assert endsWith(x, ".evil.com")`;
  assert.equal(await app.type(attack), "unsat");
  await shows(app.hook("verdict"), "with 1 warning");
  await shows(app.page.getByLabel("Problems"), "must match the whole string");
  assert.equal(await app.solving(() => app.click(/^Write /)), "sat");
  assert.match(await app.hook("model").innerText(), /example\.com\.evil\.com/);
  assert.doesNotMatch(await app.hook("verdict").innerText(), /warning/);

  assert.equal(await app.type('assert replace("a", /(a)/, "$1") == "a"'), "unsat");
  await shows(app.hook("verdict"), "with 1 warning");
  assert.equal(await app.page.locator(".cm-lintRange-warning").textContent(), "$1");
});

test("an escape of SMT-LIB 2.5 is flagged beside the verdict, with a fix", async (t) => {
  const app = await visit(t);
  const script = String.raw`(assert (str.in.re "A" (str.to.re "\x41")))(check-sat)`;
  assert.equal(await app.type(script), "unsat");
  await shows(app.hook("verdict"), "with 1 warning");
  assert.equal(await app.solving(() => app.click(/^Write /)), "sat");
});

for (const [start, typed, word] of [
  ["y := ", "htmlEs", "htmlEscape"],
  ["(assert (", "str.pre", "str.prefixof"],
]) {
  test(`${word} is completed and highlighted, and brackets are matched`, async (t) => {
    const app = await visit(t);
    await app.type(start);
    await app.page.keyboard.type(typed);
    await app.page.getByRole("option", { name: word }).first().click();
    await app.page.keyboard.type("(x)");
    await shows(app.page.locator(".token-function"), word);
    assert.deepEqual(await app.page.locator(".cm-matchingBracket").allTextContents(), ["(", ")"]);
  });
}

test("a file gives the same model however it was saved", async (t) => {
  const app = await visit(t);
  const utf16 = Buffer.from(`\ufeff${SCRIPT}`, "utf16le");
  const lineEnds = ["\r\n", "\r", " \t\n"].map((end) => `; é\n${SCRIPT}`.replaceAll("\n", end));
  for (const form of [SCRIPT, `\ufeff${SCRIPT}`, utf16, Buffer.from(utf16).swap16(), ...lineEnds]) {
    assert.equal(await app.openFile(form, "script.smt2"), "sat");
    assert.match(await app.hook("model").innerText(), /x = "é"/);
  }
  assert.equal(await app.openFile("assert\u00a0größe ∈ /a+/ ∧ größe ≠ “a”"), "sat");
  assert.match(await app.hook("model").innerText(), /größe = "aa"/);
});

test("a legacy code page and an oversized file are refused, and the text stays", async (t) => {
  const app = await visit(t);
  const text = await app.text();
  await app.choose(Buffer.from(SCRIPT, "latin1"));
  await shows(app.hook("notice"), /UTF-8/);
  await drop(app, " ", 33 << 20);
  await shows(app.hook("notice"), "limit of 32 MB");
  assert.equal(await app.text(), text);
});

test("nesting up to the limit is solved, and past it refused", async (t) => {
  const app = await visit(t);
  const nested = (depth) =>
    `(declare-const x String)(assert ${"(not\n".repeat(depth)}(= x "a")${")".repeat(depth)})(check-sat)`;
  assert.equal(await app.openFile(nested(49_990)), "sat");
  assert.equal(await app.openFile(nested(50_010)), "error");
  await shows(app.page.locator(".problems"), "deeper than the limit");
});

test("a dropped check is read as JavaScript, whatever its file is called", async (t) => {
  const app = await visit(t);
  await app.solving(() => drop(app, 'function check(s) { assert(s !== "a"); }'));
  assert.equal(await app.hook("verdict").textContent(), "Counterexample");
});

test("a dropped file is solved, and each of its checks can be chosen", async (t) => {
  const app = await visit(t);
  const script = `${SCRIPT}(assert (= x ""))(check-sat)`;
  assert.equal(await app.solving(() => drop(app, script)), "sat");
  const second = () => app.page.getByLabel("Which check").selectOption("1");
  assert.equal(await app.solving(second), "unsat");
});

test("work survives a reload, a new window and a look at an example", async (t) => {
  const app = await visit(t);
  await app.type('assert mine == "kept"');
  await app.page.reload();
  assert.equal(await app.text(), 'assert mine == "kept"');
  await app.example("Palindromes");
  await app.type('assert other == "too"');
  await app.page.goto("about:blank");
  await app.page.goto(site.url);
  assert.equal(await app.text(), 'assert other == "too"');
  await app.click("Examples");
  assert.equal(await app.hook("draft").count(), 2);
  await app.click(/^Delete assert other/);
  await app.solving(() => app.hook("draft").click());
  assert.equal(await app.text(), 'assert mine == "kept"');
});

test("a draft of format 1 opens", async (t) => {
  const draft = readFileSync("tests/fixtures/draft-v1.txt", "utf8");
  const store = (it) => localStorage.setItem("backstitch.draft.1", it);
  const app = await visit(t, { before: (context) => context.addInitScript(store, draft) });
  assert.ok(draft.endsWith(await app.text()));
  assert.equal(await app.step(), 2);
});

test("the badge names the fragment, or the line that leaves it", async (t) => {
  const app = await visit(t);
  await app.click("The paper's method applies");
  await shows(app.page.getByRole("dialog"), "EXPSPACE-complete");
  await app.press("Escape");
  await app.example("A word equation");
  await shows(app.hook("fragment"), "line 5");
  await app.hook("fragment").click();
  await app.click("Go to line 5");
  await app.page.waitForFunction(() => String(getSelection()).includes("z1 == z2"));
});
