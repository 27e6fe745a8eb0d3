/** Times the page's solver against the command line, on the same searches. */

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

import type { Browser } from "playwright-core";

import { Playground } from "../browser/playground.js";

const ROUNDS = 5;

interface Answer {
  status: string;
  ms: number;
}

interface PageAnswer extends Answer {
  /** The time until the steps can be seen too. After `unsat` they wait for a small core. */
  wholeMs: number;
}

/** A whole process. The page takes no shortcuts in the path language, so neither does this. */
function onCommandLine(binary: string, file: string): Answer {
  const flags = file.endsWith(".sl") ? ["--without", "shortcuts"] : [];
  const start = performance.now();
  const status = execFileSync(binary, [...flags, file], { encoding: "utf8" }).trim();
  return { status, ms: performance.now() - start };
}

/** In the page: the time from "Solving…" to the verdict, and to the end of the solve. */
function watchVerdict(): void {
  const bar = document.querySelector(".verdict-bar");
  let start: number | undefined;
  let ms: number | undefined;
  window.answer = new Promise((resolve) => {
    new MutationObserver(() => {
      const { status } = bar.querySelector<HTMLElement>("[data-testid=verdict]").dataset;
      if (status === "running") start ??= performance.now();
      else if (start !== undefined) {
        const wholeMs = performance.now() - start;
        ms ??= wholeMs;
        if (!bar.querySelector(".late")) resolve({ status, ms, wholeMs });
      }
    }).observe(bar, { attributes: true, childList: true, subtree: true });
  });
}

/** Each run has a fresh profile, so the browser has not optimised the solver's code yet. */
async function inPage(browser: Browser, url: string, file: string): Promise<PageAnswer> {
  const app = await Playground.open(browser, url);
  await app.page.evaluate(watchVerdict);
  await app.choose(readFileSync(file));
  const answer: PageAnswer = await app.page.evaluate(() => window.answer);
  await app.close();
  return answer;
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

function geometricMean(values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

function cells(ratios: number[]): string {
  return ratios.map((ratio) => `${ratio.toFixed(2)}×`).join(" | ");
}

/** Prints a table with a row for each file of the folder. */
export async function compareSpeed(
  browser: Browser,
  url: string,
  binary: string,
  folder: string,
): Promise<void> {
  console.log("| Search | Answer | Command line | Page | Ratio | Until the steps |");
  console.log("|---|---|--:|--:|--:|--:|");
  const ratios: number[][] = [];
  for (const name of readdirSync(folder).toSorted()) {
    const natives: Answer[] = [];
    const pages: PageAnswer[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      natives.push(onCommandLine(binary, `${folder}/${name}`));
      pages.push(await inPage(browser, url, `${folder}/${name}`));
    }
    const [status, other] = new Set([...natives, ...pages].map((it) => it.status));
    if (other) throw new Error(`${name} is both ${status} and ${other}`);
    const [native, page] = [natives, pages].map((runs) => median(runs.map((it) => it.ms)));
    const pair = [page / native, median(pages.map((it) => it.wholeMs)) / native];
    ratios.push(pair);
    const times = [native, page].map((ms) => `${(ms / 1000).toFixed(2)} s`).join(" | ");
    console.log(`| ${name} | ${status} | ${times} | ${cells(pair)} |`);
  }
  const means = [0, 1].map((column) => geometricMean(ratios.map((pair) => pair[column])));
  console.log(`| Geometric mean | | | | ${cells(means)} |`);
}
