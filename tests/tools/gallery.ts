/** Photographs each example at several steps, and puts each size and theme on contact sheets. */

import { mkdir, rm, writeFile } from "node:fs/promises";

import { DESK, PHONE, Playground } from "../browser/playground.js";
import { launch, serve } from "../browser/site.js";

const OUT = "target/gallery";
const SIZES = [DESK, { width: 1920, height: 1080 }, PHONE];

await rm(OUT, { recursive: true, force: true });
await mkdir(OUT, { recursive: true });
const [site, browser] = await Promise.all([serve(), launch()]);
for (const viewport of SIZES) {
  for (const colorScheme of ["light", "dark"]) {
    const app = await Playground.open(browser, site.url, { viewport, colorScheme });
    const names = [];
    for (const [index, [title]] of (await app.examples()).entries()) {
      await app.example(title);
      const last = (await app.stepCount()) - 1;
      for (const step of new Set(
        [2, 3, Math.round(last * 0.6), last].map((it) => Math.min(it, last)),
      )) {
        await app.seek(step);
        names.push(`${viewport.width}-${colorScheme}-${index}-${step}.png`);
        await app.page.screenshot({ path: `${OUT}/${names.at(-1)}`, fullPage: true });
      }
    }
    const images = names.map((name) => `<img src="${name}" width="${viewport.width / 2}">`);
    await writeFile(`${OUT}/${viewport.width}-${colorScheme}.html`, images.join("\n"));
    await app.close();
  }
}
await Promise.all([browser.close(), site.stop()]);
console.log(`The contact sheets are ${OUT}/*.html`);
