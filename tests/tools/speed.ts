/** Times the page's solver against the command line, on the same searches. */

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

import type { Browser } from "playwright-core";

import { Playground } from "../browser/playground.js";

const ROUNDS = 3;

interface Answer {
  status: string;
  ms: number;
}

/** A whole process. The page takes no shortcuts in the path language, so neither does this. */
function onCommandLine(binary: string, file: string): Answer {
  const flags = file.endsWith(".sl") ? ["--without", "shortcuts"] : [];
  const start = performance.now();
  const status = execFileSync(binary, [...flags, file], { encoding: "utf8" }).trim();
  return { status, ms: performance.now() - start };
}

/** In the page: the time from "Solving…" to the verdict. */
function watchVerdict(): void {
  const verdict = document.querySelector<HTMLElement>("[data-testid=verdict]");
  let start: number | undefined;
  window.answer = new Promise((resolve) => {
    new MutationObserver(() => {
      const { status } = verdict.dataset;
      if (status === "running") start ??= performance.now();
      else if (start !== undefined) resolve({ status, ms: performance.now() - start });
    }).observe(verdict, { attributeFilter: ["data-status"] });
  });
}

/** Each run has a fresh profile, so the browser has not optimised the solver's code yet. */
async function inPage(browser: Browser, url: string, file: string): Promise<Answer> {
  const app = await Playground.open(browser, url);
  await app.page.evaluate(watchVerdict);
  await app.choose(readFileSync(file));
  const answer: Answer = await app.page.evaluate(() => window.answer);
  await app.close();
  return answer;
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Prints a table with a row for each file of the folder. */
export async function compareSpeed(
  browser: Browser,
  url: string,
  binary: string,
  folder: string,
): Promise<void> {
  console.log("| Search | Answer | Command line | Page | Ratio |\n|---|---|--:|--:|--:|");
  const ratios: number[] = [];
  for (const name of readdirSync(folder).toSorted()) {
    const pairs: Answer[][] = [];
    for (let round = 0; round < ROUNDS; round++) {
      const file = `${folder}/${name}`;
      pairs.push([onCommandLine(binary, file), await inPage(browser, url, file)]);
    }
    const [status, other] = new Set(pairs.flat().map((it) => it.status));
    if (other) throw new Error(`${name} is both ${status} and ${other}`);
    const [native, page] = [0, 1].map((side) => median(pairs.map((pair) => pair[side].ms)));
    ratios.push(page / native);
    const times = [native, page].map((ms) => `${(ms / 1000).toFixed(2)} s`).join(" | ");
    console.log(`| ${name} | ${status} | ${times} | ${(page / native).toFixed(2)}× |`);
  }
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`| Geometric mean | | | | ${mean.toFixed(2)}× |`);
}
