/** Measures the page's download sizes, the time from a step to its picture, and its solver's speed. */

import { readdirSync, statSync } from "node:fs";
import { basename } from "node:path";

import { beforeTheVerdict, kilobytes } from "../browser/download.js";
import { Playground } from "../browser/playground.js";
import { launch, serve } from "../browser/site.js";
import { compareSpeed } from "./speed.js";

const [site, browser] = await Promise.all([serve(), launch()]);
const app = await Playground.open(browser, site.url);
await app.example("Removing <script>");
const plain = await beforeTheVerdict(browser);
const linked = await beforeTheVerdict(browser, new URL(await app.share()).hash);

const all = readdirSync("dist", { recursive: true }).filter((it) =>
  statSync(`dist/${it}`).isFile(),
);
for (const file of all)
  console.log(`${String(kilobytes([file])).padStart(5)} kB  ${basename(file)}`);
console.log(`Gzipped, before the first verdict: ${kilobytes(plain.files)} kB`);
console.log(`The same for JavaScript, with its reader: ${kilobytes(linked.files)} kB`);
console.log(`Gzipped, in all: ${kilobytes(all)} kB`);

/** In the page: takes each step as soon as the one before is painted, and times it. */
async function timeSteps() {
  const [step, sentence, forward] = ["step", "sentence", "step-forward"].map((name) =>
    document.querySelector(`[data-testid=${name}]`),
  );
  const times = [];
  for (let index = 1; index < Number(step.dataset.count); index++) {
    const start = performance.now();
    forward.click();
    do await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    while (
      Number(sentence.dataset.index) !== index ||
      document.querySelector(".late:not([hidden] *)")
    );
    times.push(performance.now() - start);
  }
  return times;
}

const times = [];
for (const [title] of await app.examples()) {
  await app.example(title);
  times.push(...(await app.page.evaluate(timeSteps)));
}
times.sort((a, b) => a - b);
const at = (share) => Math.round(times[Math.floor((times.length - 1) * share)]);
console.log(
  `From a step to its picture, over ${times.length} steps, in Chromium ${browser.version()}:`,
);
console.log(`median ${at(0.5)} ms, 95th percentile ${at(0.95)} ms, longest ${at(1)} ms`);
await app.close();

const [commandLine, searches] = process.argv.slice(2);
await compareSpeed(browser, site.url, commandLine, searches);
await Promise.all([browser.close(), site.stop()]);
