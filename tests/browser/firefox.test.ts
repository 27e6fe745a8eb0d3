/** A short visit in Firefox, driven over WebDriver BiDi. The other files test in Chromium. */

import assert from "node:assert/strict";
import { after, test } from "node:test";

import { Playground } from "./playground.js";
import { launchFirefox, serve } from "./site.js";

const [site, browser] = await Promise.all([serve(), launchFirefox()]);
after(() => Promise.all([browser.close(), site.stop()]));

async function visit(t, url = site.url) {
  const app = await Playground.open(browser, url, { permissions: [] });
  t.after(async () => {
    await app.close();
    assert.deepEqual(app.errors, []);
  });
  return app;
}

test("Firefox solves a typed program, draws its steps and opens its link", async (t) => {
  const app = await visit(t);
  assert.equal(await app.type("y := x + x\nassert y in /(aa)*a/"), "unsat");
  await app.seek(2);
  await app.hook("automaton").locator("svg").first().waitFor();
  const sentence = await app.hook("sentence").textContent();

  const other = await visit(t, await app.share());
  assert.equal(await other.status(), "unsat");
  assert.equal(await other.hook("sentence").textContent(), sentence);
});
