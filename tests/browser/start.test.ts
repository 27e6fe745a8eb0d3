import assert from "node:assert/strict";
import { test } from "node:test";

import { launch, serve } from "./site.js";

test("the wasm module draws the page, from a sub-path", async (t) => {
  const [site, browser] = await Promise.all([serve(), launch()]);
  t.after(() => Promise.all([browser.close(), site.stop()]));
  const page = await browser.newPage();
  await page.goto(site.url);
  assert.equal(await page.locator("h1").textContent(), "Backstitch");
});
