/** Exports the graphs of every example, and has the real dot and pdflatex compile them. */

import { execFileSync } from "node:child_process";
import { mkdir, rm, writeFile } from "node:fs/promises";

import { Playground } from "../browser/playground.js";
import { launch, serve } from "../browser/site.js";

const OUT = "target/figures";

await rm(OUT, { recursive: true, force: true });
await mkdir(OUT, { recursive: true });
const [site, browser] = await Promise.all([serve(), launch()]);
const app = await Playground.open(browser, site.url);
const pictures = new Set();

async function exportAll() {
  await app.settle();
  await app.click("Export");
  for (const row of await app.page.locator(".export").all()) {
    const title = await row.locator("code").textContent();
    const tex = String(await app.download(`Save ${title} as TikZ`));
    if (pictures.has(tex)) continue;
    const dot = await app.download(`Save ${title} as DOT`);
    await writeFile(`${OUT}/${pictures.size}.svg`, execFileSync("dot", ["-Tsvg"], { input: dot }));
    pictures.add(tex);
    // Chromium drops downloads that come faster than ten a second.
    await app.page.waitForTimeout(250);
  }
  await app.click("Close");
}

for (const [title] of await app.examples()) {
  await app.example(title);
  await app.page.getByRole("slider").fill("2");
  await exportAll();
}
await app.type(String.raw`assert x in /<>"\\%\{\}\$/ and x not in /&#_\^~é 中--/`);
await app.goTo("path");
await exportAll();
await app.example("An unknown replacement");
await app.goTo("case");
for (const view of ["Cayley graph", "Dependencies"]) {
  await app.click(view);
  await exportAll();
}
await Promise.all([browser.close(), site.stop()]);

const paper = String.raw`\documentclass{article}
\usepackage[margin=1cm, landscape]{geometry}
\usepackage{tikz}
\usetikzlibrary{automata, arrows.meta}
\begin{document}\raggedright\lineskip=1em
${[...pictures].join("\\qquad\n")}
\end{document}`;
await writeFile(`${OUT}/figures.tex`, paper);
execFileSync("pdflatex", ["-halt-on-error", "figures.tex"], { cwd: OUT });
console.log(`${pictures.size} graphs compiled; see ${OUT}/figures.pdf`);
