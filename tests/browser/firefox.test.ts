/** A short visit in Firefox. Puppeteer drives it, since Playwright needs a build of its own. */

import assert from "node:assert/strict";
import { after, test, type TestContext } from "node:test";

import { launch, type Page } from "puppeteer-core";

import { DESK } from "./playground.js";
import { serve } from "./site.js";

const [site, browser] = await Promise.all([
  serve(),
  launch({
    browser: "firefox",
    executablePath: process.env.FIREFOX,
    defaultViewport: DESK,
    timeout: 120_000,
  }),
]);
after(() => Promise.all([browser.close(), site.stop()]));

/** Opens the page in a fresh profile. */
async function visit(t: TestContext, url: string): Promise<Page> {
  const context = await browser.createBrowserContext();
  const page: Page = await context.newPage();
  const errors: string[] = [];
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => errors.push(String(error)));
  t.after(async (): Promise<void> => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(url);
  return page;
}

function hook(name: string): string {
  return `[data-testid=${name}]`;
}

/** Waits for a step's sentence and its picture, and gives the sentence. */
async function shown(page: Page, index: number): Promise<string> {
  const sentence: string = `${hook("sentence")}[data-index="${index}"]`;
  await page.waitForSelector(sentence);
  await page.waitForSelector(`${hook("automaton")} svg[role=img]`, { visible: true });
  return page.$eval(sentence, (it) => it.textContent);
}

test("Firefox solves a typed program, draws its steps and opens its link", async (t) => {
  const page: Page = await visit(t, site.url);
  await page.waitForSelector(`${hook("verdict")}[data-status=sat]`);
  await page.locator(".cm-content").click();
  await page.keyboard.down("Control");
  await page.keyboard.press("End");
  await page.keyboard.up("Control");
  await page.keyboard.type('assert x == "b"');
  await page.waitForSelector(`${hook("verdict")}[data-status=unsat]`);

  await page.locator(hook("step-forward")).click();
  await shown(page, 1);
  await page.keyboard.press("PageDown");
  const sentence: string = await shown(page, 2);
  await page.locator(hook("share")).click();
  await page.waitForFunction(() => location.hash.startsWith("#v"));

  const other: Page = await visit(t, await page.evaluate(() => location.href));
  assert.equal(await shown(other, 2), sentence);
  assert.equal(await other.$eval(hook("verdict"), (it) => it.dataset.status), "unsat");
});
