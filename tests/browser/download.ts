/** What a first visit downloads before it can show a verdict. */

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import type { Browser } from "playwright-core";

import { serve } from "./site.js";

/** The gzipped size of some files of `dist/`, in kB. */
export function kilobytes(files: string[]): number {
  const size = (file: string): number =>
    gzipSync(readFileSync(`dist/${file}`), { level: 9 }).length;
  return Math.round(files.reduce((sum, file): number => sum + size(file), 0) / 1000);
}

/**
 * The files that a fresh profile asks for, and the verdict that they suffice for.
 *
 * The worker's replies are held back until the network is idle, so whatever the page asks for without
 * a verdict counts. Then every further request is refused, and the verdict must still appear.
 */
export async function beforeTheVerdict(
  browser: Browser,
  fragment: string = "",
): Promise<{ files: string[]; verdict: string }> {
  const [site, context] = await Promise.all([serve(), browser.newContext()]);
  await context.addInitScript(() => {
    const released = new Promise((resolve) => (window.release = resolve));
    const listen = Worker.prototype.addEventListener;
    Worker.prototype.addEventListener = function (type, listener, ...rest) {
      if (type !== "message") return listen.call(this, type, listener, ...rest);
      listen.call(this, type, (event) => {
        // A preview, whose first byte is 1, may come while the worker still waits for a download.
        if (event.data[0] === 1) return listener(event);
        window.hasReply = true;
        released.then(() => listener(event));
      });
    };
  });
  try {
    const page = await context.newPage();
    await page.goto(site.url + fragment);
    await page.waitForFunction(() => window.hasReply);
    await page.waitForLoadState("networkidle");
    const files = [...new Set<string>(site.served)];
    site.stop();
    await page.evaluate(() => window.release());
    const verdict = page.locator("[data-testid=verdict]:not([data-status=running])");
    return { files, verdict: (await verdict.textContent()) ?? "" };
  } finally {
    site.stop();
    await context.close();
  }
}
