/** One server and one browser for a file of tests, and a fresh profile for each test. */

import assert from "node:assert/strict";
import { after } from "node:test";

import { Playground } from "./playground.js";
import { launch, serve } from "./site.js";

export const [site, browser] = await Promise.all([serve(), launch()]);
after(() => Promise.all([browser.close(), site.stop()]));

/** Opens the page for a test, which fails if an error reaches the console. */
export async function visit(t, { url = site.url, mayFail = false, ...options } = {}) {
  const app = await Playground.open(browser, url, options);
  t.after(async () => {
    await app.close();
    if (!mayFail) assert.deepEqual(app.errors, []);
  });
  return app;
}

/** Waits for an element to show some text. */
export function shows(locator, text) {
  return locator.filter({ hasText: text }).first().waitFor();
}

/** Has more cases than any time limit allows for: ten parts of an even length make no odd one. */
export const ENDLESS = `y := a + b + c + d + e + a + b + c + d + e\nassert y in /(.{60})*./`;
