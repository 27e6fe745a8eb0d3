/** One test for each demonstration in the table of `docs/lecturing.md`, done as it says. */

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test, type TestContext } from "node:test";

import type { Playground } from "./playground.js";
import { shows, visit } from "./suite.js";

/** Presses the clicker until the lesson's text has this phrase. */
async function turnTo(app: Playground, phrase: string): Promise<void> {
  while (!(await app.hook("lesson").textContent()).includes(phrase)) {
    assert.equal(await app.button("Finish").count(), 0, `no page says “${phrase}”`);
    await app.press("PageDown");
  }
}

function captions(app: Playground): Promise<string[]> {
  return app.hook("stage").locator(".pictures figcaption").allTextContents();
}

/** What to do once the example or lesson is open, by what it is meant to show. */
const DEMONSTRATIONS: Record<string, (app: Playground) => Promise<void>> = {
  async "Backward elimination"(app) {
    await turnTo(app, "Guess the state in the middle");
    const variables: string[] = (await captions(app)).map((caption) => caption[0]);
    assert.deepEqual(variables, ["z", "x", "y"]);
    await turnTo(app, "Here is a path that is not");
    assert.equal(await app.status(), "unsat");
  },

  async "That a split is a guess"(app) {
    await app.goTo("split");
    const count: number = await app.stepCount();
    await shows(app.hook("tree").locator(".conflict"), "y ∈");
    assert.equal(await app.solving(() => app.click("Try case q1 first")), "sat");
    assert.equal(await app.hook("tree").locator(".conflict").count(), 0);
    assert.ok((await app.stepCount()) < count);
  },

  async "Back-jumping"(app) {
    const before: number = await app.stepCount();
    await app.click("Options");
    assert.equal(await app.solving(() => app.page.getByLabel("Back-jumping").click()), "unsat");
    const cells = app.hook("counts").getByRole("row", { name: "Steps" }).getByRole("cell");
    const [now, was] = (await cells.allTextContents()).map(Number);
    assert.ok(was === before && now > was);
  },

  async "Cayley graphs"(app) {
    await turnTo(app, "Click a node");
    await app.hook("cayley").locator(".node", { hasText: "⟦ab⟧" }).click();
    await shows(app.page.locator("figcaption"), "The relation ⟦ab⟧");
    const matrix: string[] = await app.page.locator(".matrix tbody td").allTextContents();
    assert.deepEqual(matrix, ["1", "0", "0", "0"]);
  },

  async "Why relations need a product"(app) {
    // Both wrong pre-images are on the stage, and each has a run that accepts "a-b".
    await turnTo(app, "Here that would go wrong");
    for (const name of await app.hook("lesson").getByText(/^A\d$/).allTextContents()) {
      const card = app.page.locator(".pictures .card", { hasText: `x ∈ ${name}` });
      assert.ok((await card.locator(".edge.marked").count()) > 0, name);
    }
    await shows(app.hook("lesson"), /A5.*starts with.*A4.*ends with/);
    await turnTo(app, "has no such piece");
    assert.equal(await app.status(), "unsat");
  },

  async "Why any of this matters"(app) {
    await shows(app.hook("model"), `name = "'"`);
    await app.click("Source");
    const other: Record<string, string> = { htmlEscape: "addslashes", addslashes: "htmlEscape" };
    const swapped = (await app.text()).replace(/htmlEscape|addslashes/g, (name) => other[name]);
    assert.equal(await app.type(swapped), "unsat");

    await app.example("Two sanitisers, right order");
    const [typed, shipped] = [swapped, await app.text()].map((it) => it.replace(/#.*\n/g, ""));
    assert.equal(typed, shipped);
  },

  async "Checking real code"(app) {
    await shows(app.hook("evidence"), "The value after each call");
    await app.press("PageDown");
    await app.press("PageDown");
    await shows(app.hook("lesson"), "3 of");
    await app.page.locator(".pictures .card", { hasText: "post ∈ A2" }).waitFor();
  },

  async "That a loop is a transducer"(app) {
    await turnTo(app, "2 of");
    await app.hook("automaton").getByText("< / ε", { exact: true }).hover();
    await shows(app.hook("listing").locator(".lit"), "inTag = true");
    await turnTo(app, "One edge is wrong");
    await shows(app.hook("lesson"), "4 of");
    await turnTo(app, "To mend the loop");
    const mended: string = (await app.text()).replace("escaped = c", "escaped = !escaped && c");
    assert.equal(await app.type(mended), "unsat");
  },

  async "A bug, and its proof of repair"(app) {
    await shows(app.hook("model"), String.raw`post = "<\n>"`);
    await app.type((await app.text()).replace(".*?", "[^>]*"));
    await shows(app.hook("verdict"), "Holds for every input");
  },

  async "The four-step reduction"(app) {
    await app.click("Reduction");
    for (const [stage, removed] of [
      [/^2\. /, "replaceAll"],
      [/^3\. /, "y + "],
      [/^4\. /, "reverse"],
    ] as const) {
      await app.click(stage);
      await shows(app.hook("changes").locator(".removed"), removed);
    }
  },

  async "The edge of decidability"(app) {
    await app.hook("fragment").click();
    await shows(app.page.getByRole("dialog").locator("pre"), "z1 == z2");
  },
};

const manual: string = await readFile("docs/lecturing.md", "utf8");
const table: string = manual.slice(manual.indexOf("| To show |")).split("\n\n")[0];
for (const row of table.split("\n").slice(2)) {
  const [, purpose, opened] = row.split("|").map((cell: string): string => cell.trim());
  test(`in a lecture: ${purpose}`, async (t: TestContext) => {
    const app: Playground = await visit(t);
    await app.click("Present");
    if (opened.startsWith("Lesson ")) {
      await app.lesson(Number(opened.slice("Lesson ".length)));
    } else {
      await app.example(opened);
    }
    await DEMONSTRATIONS[purpose](app);
  });
}
