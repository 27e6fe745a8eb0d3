/** The timeline, the hidden verdict, links that last, and what an edit has changed. */

import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { test, type TestContext } from "node:test";
import { deflateSync, inflateSync } from "node:zlib";

import { PHONE, type Playground } from "./playground.js";
import { shows, site, visit } from "./suite.js";

function example(name: string): Promise<string> {
  return readFile(`static/examples/${name}`, "utf8");
}

function link(version: number, text: string): string {
  return `${site.url}#v${version}.${deflateSync(text).toString("base64url")}`;
}

test("on the Reduction tab the clicker takes the stages, and then the search", async (t) => {
  const app: Playground = await visit(t);
  await app.example("The four-step reduction");
  await app.click("Reduction");
  const sentences = new Set<string>();
  for (const stage of [1, 2, 3, 4]) {
    await app.settle();
    await shows(app.hook("stage").locator(".chip[aria-pressed=true]"), `${stage}. `);
    sentences.add(await app.hook("sentence").textContent());
    assert.equal(await app.step(), 0);
    await app.press("PageDown");
  }
  assert.equal(sentences.size, 4);
  await shows(app.hook("sentence"), "Can some input take this path?");
  await app.press("PageUp", "PageUp");
  const reader: Playground = await visit(t, { url: await app.share() });
  await shows(reader.hook("step"), "stage 3 of 4");
});

test("the question stays in view, and the answer can wait for the last step", async (t) => {
  const app: Playground = await visit(t);
  await app.click("Present");
  await shows(app.hook("question"), "Can x and y join up as abab…ab, if y has to start with b?");
  await app.press("h");
  for (const title of ["One concatenation", "Removing <script>"]) {
    await app.example(title);
    const last: number = (await app.stepCount()) - 1;
    await app.clickThrough(async (): Promise<void> => {
      const step: number = await app.step();
      assert.equal(await app.hook("tree").locator("button").count(), step + 1);
      assert.equal(await app.hook("model").count(), Number(step === last));
      const text: string = await app.page.locator("main").innerText();
      assert.equal(/feasible|the assertion that fails/i.test(text), step === last, `step ${step}`);
    });
  }
});

test("a link finds its event when the search has changed", async (t: TestContext) => {
  const app: Playground = await visit(t);
  await app.goTo("case", 1);
  const payload: string = (await app.share()).split("#v2.")[1];
  const text: string = String(inflateSync(Buffer.from(payload, "base64url")));
  assert.match(text, /^step 5\nat case z in q1\n/);
  const reader: Playground = await visit(t, { url: link(2, `choose 0 1\n${text}`) });
  assert.equal(await reader.step(), 3);
  await shows(reader.hook("sentence"), "Suppose x ends in state q1");
});

test("links and drafts of the first release open whole, at their events", async (t) => {
  // That release had two more pre-images before this step, and no step for the simplifier.
  const head = "view dependencies\ncheck 0\nseconds 120\nflip back-jumping";
  const stored = `step 6\n${head}\n\n${await example("sanitisers-wrong.sl")}`;
  const before = (context) =>
    context.addInitScript(
      (draft) => localStorage.setItem("backstitch.draft.7", draft),
      `backstitch-draft 1\n${stored}`,
    );
  for (const options of [{ url: link(1, stored) }, { before }]) {
    const app: Playground = await visit(t, options);
    await shows(app.hook("tree").locator("[aria-current]"), "Pre-image of escaped");
    await app.hook("dependencies").waitFor();
    await app.click("Options");
    assert.equal(await app.page.getByLabel("Back-jumping").isChecked(), false);
    assert.equal(await app.page.getByLabel("Time limit").inputValue(), "120");
  }

  const settings = "view cayley\ncheck 0\nseconds 30\nflip cayley-pruning\nlesson cayley 3";
  const url: string = link(1, `step 2\n${settings}\n\n${await example("template.sl")}`);
  const app: Playground = await visit(t, { url });
  await shows(app.hook("lesson"), /4 of 7.*That is the Cayley graph/);
  await app.hook("cayley").waitFor();
});

test("on a phone, an edit says what became of the answer, and of the conflict", async (t) => {
  const author: Playground = await visit(t);
  await author.seek(3);
  const app: Playground = await visit(t, { url: await author.share(), viewport: PHONE });
  const text: string = await app.text();
  assert.equal(await app.type(text.replace("/b.*/", "/bb.*/")), "unsat");
  await shows(app.hook("revision"), 'Your old answer y = "b" now fails line 5.');
  const { y, height } = await app.hook("revision").boundingBox();
  assert.ok(y >= 0 && y + height <= PHONE.height);
  await app.hook("first-difference").click();
  await shows(app.hook("sentence"), "Step 2. ");

  assert.equal(await app.type("assert y in /("), "error");
  assert.equal(await app.type(text), "sat");
  await shows(app.hook("revision"), "is gone: it rested on assert y in /bb.*/.");
});

test("a question of the lecturer's own is not answered by the tree, the lines or a run", async (t) => {
  const app: Playground = await visit(t);
  const pages = ["conflict y", "witness x"].map((at) => `== page ${at}\n@jump\n@ask\nAnd now?`);
  await app.choose(["backstitch-lesson 1", "== example concatenation.sl", ...pages].join("\n"));
  const row = app.hook("tree").locator("[aria-current]");
  const telling = app.page.locator(".lines .conflict, .picture .marked");
  for (const title of ["Conflict", 'x = "a"']) {
    await shows(row, "The question");
    await app.settle();
    assert.equal(await telling.count(), 0);
    await app.press("PageDown");
    await shows(row, title);
    await telling.first().waitFor({ state: "attached" });
    await app.press("PageDown");
  }
});

test("the style sheets have what Safari 17.5 needs", async () => {
  for (const name of await readdir("static/styles")) {
    const css: string = await readFile(`static/styles/${name}`, "utf8");
    const prefixed = /(?<![\w-])(user-select|text-size-adjust|backdrop-filter|hyphens): [^;]*/g;
    for (const [rule] of css.matchAll(prefixed)) assert.ok(css.includes(`-webkit-${rule}`), rule);
    // It takes only the kind of line in this shorthand.
    assert.doesNotMatch(css, /text-decoration: [^;]* /, name);
  }
});
