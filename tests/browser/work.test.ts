/** Work is never lost: the real storage, history and tabs. `web/src/model/promises/` has the rest. */

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test, type TestContext } from "node:test";

import { Random } from "../oracle/random.js";
import { PHONE, type Playground } from "./playground.js";
import { shows, site, visit } from "./suite.js";

const A = 'assert first == "A"';
const B = "assert second in /B+/";
const LESSON = `backstitch-lesson 1
== program
${A}
== page start
one
== page sat
two
== program
${B}
== page start
three
`;

async function author(t: TestContext, options = {}): Promise<Playground> {
  const app: Playground = await visit(t, options);
  await app.openFile(LESSON, "lesson.txt");
  return app;
}

async function lessonFile(app: Playground): Promise<string> {
  await app.click("Teach");
  const file: string = String(await app.download("Lesson file"));
  await app.click("Close");
  return file;
}

async function programs(app: Playground): Promise<string[]> {
  return [...(await lessonFile(app)).matchAll(/^== program\n(.*)/gm)].map((match) => match[1]);
}

async function goBack(app: Playground): Promise<void> {
  await app.solving(() => app.page.goBack());
}

test("a second tab does not take the first one's program", async (t: TestContext) => {
  const first: Playground = await visit(t);
  await first.type(A);
  const second: Playground = await first.tab(site.url);
  await second.type(A.replace("A", "B"));
  await first.example("Palindromes");
  assert.deepEqual(await first.drafts(), [A.replace("A", "B"), A]);
});

test("an edit goes to its own program's pages, by the button or with a note", async (t) => {
  const app: Playground = await author(t);
  await app.click("Teach", "Move page 3 up", "Close");
  const [once, twice] = [A.replace("A", "AA"), A.replace("A", "AAA")];
  await app.type(once);
  await app.solving(() => app.click("Next"));
  await shows(app.hook("notice"), "Yours is among your drafts");
  await app.solving(() => app.hook("notice").getByRole("button", { name: "Undo" }).click());
  await app.click("Use the edited program in the lesson");
  assert.deepEqual(await programs(app), [once, B, once]);

  await app.type(twice);
  await app.pin("four");
  assert.deepEqual(await programs(app), [twice, B, twice]);

  await app.type(A);
  await app.click("Pin a note");
  await app.page.getByLabel("Use the edit for the program's 3 pages too").uncheck();
  await app.field("Note").fill("five");
  await app.click("Pin it");
  assert.deepEqual(await programs(app), [twice, B, twice, A]);

  await app.example("Palindromes");
  await app.click("Teach");
  assert.equal(await app.button(/^Use the edited program/).count(), 0);
});

test("the author is still the author after Share and a reload, and H is in the file", async (t) => {
  const app: Playground = await author(t);
  await app.click("Next");
  await app.press("h");
  await app.share();
  await app.reload();
  await app.button("Edit").waitFor();
  await app.click("Next");
  await shows(app.hook("note"), "two");
  const reader: Playground = await visit(t, { url: await app.share() });
  await shows(reader.hook("note"), "one");
  assert.equal(await reader.button("Edit").count(), 0);
  await app.example("Palindromes");
  assert.match(await lessonFile(app), /^@hide$/m);

  await reader.press("End", "PageDown");
  await reader.reload();
  await shows(reader.hook("note"), "three");
});

test("on a phone, a double click removes one page, and each loss can be undone", async (t) => {
  const app: Playground = await author(t, { viewport: PHONE });
  await app.click("Examples", "Write or edit one…");
  await app.button("Remove page 1").dblclick();
  assert.equal(await app.hook("page-link").count(), 2);
  await app.click("Undo removing page 1");
  assert.equal(await app.hook("page-link").count(), 3);

  await app.click("Close");
  await app.type("y := x + x");
  await app.click("Examples", /^Delete Lesson/, "Close");
  await app.reload();
  await app.click("Undo");
  assert.deepEqual(await app.drafts(), ["y := x + x", "Lesson: untitled"]);
  await app.solving(() => app.click("Undo"));
  assert.equal((await app.text()).trim(), A);
  await app.solving(() => app.click("Redo"));
  assert.equal(await app.text(), "y := x + x");
});

test("a switch keeps the chosen case, and the counts say so", async (t: TestContext) => {
  const app: Playground = await visit(t);
  await app.goTo("split");
  await app.solving(() => app.click("Try case q1 first"));
  await app.click("Options");
  await app.solving(() => app.page.getByLabel("Back-jumping").click());
  const row = (name: string) =>
    app.hook("counts").getByRole("row", { name }).getByRole("cell").allTextContents();
  const [now, before] = await row("Steps");
  assert.deepEqual([now, await row("Cases chosen by hand")], [before, ["1", "1"]]);
});

test("the address follows the screen, and Back leaves a link", async (t: TestContext) => {
  const sender: Playground = await visit(t);
  await sender.openFile("(declare-const x String)(check-sat)(assert (distinct x x))(check-sat)");
  const link: string = await sender.share();
  const app: Playground = await visit(t);
  await app.type(A);
  await app.solving(() => app.page.goto(link));
  await app.solving(() => app.page.getByLabel("Which check").selectOption("1"));
  assert.equal(await (await app.tab(app.page.url())).status(), "unsat");
  await goBack(app);
  assert.deepEqual([await app.text(), app.page.url()], [A, site.url]);
  assert.equal(await app.solving(() => app.page.goForward()), "unsat");
});

test("Back from another site finds the reader's page, and then what came before", async (t) => {
  const app: Playground = await visit(t);
  await app.type(A);
  await app.lesson(1);
  await app.click("Next", "Next");
  await app.page.goto("about:blank");
  await app.page.goBack();
  await shows(app.hook("lesson"), "3 of");
  await app.page.goBack();
  await shows(app.editor, A);
});

test("a link has the selected node, and the answer that was given", async (t: TestContext) => {
  const app: Playground = await visit(t);
  await app.example("An unknown replacement");
  await app.goTo("split");
  await app.click("Cayley graph", "Next node", "Next node");
  const caption = (it: Playground) => it.page.locator(".relation figcaption").textContent();
  const reader: Playground = await visit(t, { url: await app.share() });
  assert.equal(await caption(reader), await caption(app));

  await app.lesson(1);
  await app.click("Next", "Next", "q2");
  const link: string = await app.share();
  await reader.solving(() => reader.page.goto(link));
  await shows(reader.hook("answer"), "Not quite.");
});

test("a file that is opened twice is one draft, with a title that tells", async (t) => {
  const app: Playground = await visit(t);
  const script = '(set-logic QF_SLIA)\n(declare-const x String)\n(assert (= x "a"))\n(check-sat)';
  await app.openFile(script, "a.smt2");
  await app.openFile(script, "a.smt2");
  assert.deepEqual(await app.drafts(), ['a.smt2: (assert (= x "a")) (check-sat)']);
});

test("the stored links and drafts of every format open", async (t: TestContext) => {
  const app: Playground = await visit(t);
  for (const name of ["draft-v1", "draft-v2", "draft-v3", "link-v1", "link-v2", "link-v2-node"]) {
    const stored: string = await readFile(`tests/fixtures/${name}.txt`, "utf8");
    if (name.startsWith("link")) {
      await app.solving(() => app.page.goto(`${site.url}#${stored.trim()}`));
    } else {
      await app.page.evaluate((it) => localStorage.setItem("backstitch.draft.7", it), stored);
      await app.click("Examples");
      await app.solving(() => app.hook("draft").click());
    }
    assert.match(await app.text(), /^# Größe.*assert x != ""/s, name);
    assert.equal(await app.hook("lesson").count(), Number(name.endsWith("v2")), name);
    await app.click("Options");
    assert.equal(await app.page.getByLabel("Time limit").inputValue(), "60", name);
    await app.click("Close");
  }
});

async function screen(app: Playground): Promise<string[]> {
  await app.settle();
  return [(await app.text()).trim(), String(await app.step())];
}

for (const seed of [1, 2]) {
  test(`random moves in two tabs lose nothing, seed ${seed}`, async (t: TestContext) => {
    const random = new Random(seed);
    const first: Playground = await visit(t);
    const tabs: Playground[] = [first, await first.tab(site.url)];
    // Moves only add words, so each word that has been written must stay in some draft.
    const words: string[] = [];
    const word = (): string => words[words.push(`word${words.length}x`) - 1];
    const moves: Record<string, (app: Playground, before: string[]) => Promise<unknown>> = {
      type: (app, [text]) => app.type(`${text}\n# ${word()}`),
      typeOver: (app) => app.type("assert Wa + Wb == Wc".replaceAll("W", word())),
      async pin(app) {
        await app.click("Pin a note");
        await app.field("Note").press("ControlOrMeta+End");
        await app.page.keyboard.insertText(word());
        await app.click("Pin it");
      },
      step: (app) => app.hook("step-forward").click({ force: true }),
      async share(app) {
        const other: Playground = await app.tab(await app.share());
        assert.deepEqual(await screen(other), await screen(app));
        await other.page.close({ runBeforeUnload: true });
      },
      async reload(app, before) {
        const edits: number = await app.button("Edit").count();
        await app.reload();
        assert.deepEqual([await screen(app), await app.button("Edit").count()], [before, edits]);
      },
      async lookAndReturn(app, before) {
        await app.example(before[0].includes("reverse") ? "Back-jumping" : "Palindromes");
        await (random.oneIn(2) ? goBack(app) : app.solving(() => app.click("Undo")));
        assert.deepEqual(await screen(app), before);
      },
    };
    for (let count = 0; count < 14; count++) {
      const [app, move] = [random.pick(tabs), random.pick(Object.keys(moves))];
      await app.page.bringToFront();
      await moves[move](app, await screen(app));
      const stored: string = await app.page.evaluate(() => Object.values(localStorage).join());
      for (const it of words) assert.ok(stored.includes(it), `${it}, after ${move}`);
    }
  });
}
