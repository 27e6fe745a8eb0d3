/**
 * Exports the graphs of every example, and has the real dot and pdflatex compile them.
 * It fails if a figure is larger than the text of an article.
 *
 * It does the same with the slides of every lesson and of some examples, and fails if one overflows.
 * Their pages are left as PNG files to look at, beside those of the handouts.
 */

import { execFileSync } from "node:child_process";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";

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
  await app.seek(2);
  await exportAll();
}
await app.type(String.raw`assert x in /<>"\\%\{\}\$/ and x not in /&#_\^~é 中--/`);
await app.goTo("path");
await exportAll();
await app.type("assert x in /([0-9A-Z_a-zªµºÀ-Ö]+[.@]){40}/ and y in /.*<script>.*/");
await app.goTo("path");
await exportAll();
await app.example("An unknown replacement");
await app.goTo("case");
for (const view of ["Cayley graph", "Dependencies"]) {
  await app.click(view);
  await exportAll();
}

const faults = [];

async function exportDeck(name) {
  await app.click("Export");
  await writeFile(`${OUT}/${name}.tex`, await app.download("Beamer slides"));
  const handout = await browser.newPage();
  await handout.setContent(String(await app.download("Handout")));
  await handout.pdf({ path: `${OUT}/${name}-handout.pdf`, format: "A4" });
  await Promise.all([handout.close(), app.click("Close")]);
  const log = String(execFileSync("pdflatex", ["-halt-on-error", `${name}.tex`], { cwd: OUT }));
  faults.push(...(log.match(/^Overfull.*/gm) ?? []).map((line) => `${name}.tex: ${line}`));
  for (const stem of [name, `${name}-handout`]) {
    execFileSync("pdftoppm", ["-png", "-scale-to", "1000", `${stem}.pdf`, stem], { cwd: OUT });
  }
}

for (const title of ["Back-jumping", "Two sanitisers, wrong order", "A word equation"]) {
  await app.example(title);
  await exportDeck(title.toLowerCase().replace(/\W+/g, "-"));
}
await app.click("Examples");
const lessons = await app.hook("lesson-link").count();
await app.click("Close");
for (let number = 1; number <= lessons; number++) {
  await app.lesson(number);
  await exportDeck(`lesson-${number}`);
}
await app.openFile(await readFile("tests/fixtures/lesson-v1.txt"));
await exportDeck("awkward");

// Every letter up to U+017F, the Greek ones and some signs: in a note, in its code, and on an edge.
const range = (first, last) =>
  String.fromCodePoint(...Array.from({ length: last - first + 1 }, (_, index) => first + index));
const letters = range(0xa1, 0x17f) + range(0x391, 0x3a1) + range(0x3a3, 0x3c9) + "„‚“”‹›€•‰™№⊂⟨⟩✓";
const pages = letters.match(/.{1,80}/gu).map((some) => `== page path\n${some}\n\n\`${some}\``);
await app.openFile(["backstitch-lesson 1", "== program", "assert x in /αéą/", ...pages].join("\n"));
await exportDeck("letters");
await Promise.all([browser.close(), site.stop()]);

const paper = String.raw`\documentclass{article}
\usepackage{tikz}
\usetikzlibrary{automata, arrows.meta}
\newcommand{\checked}[1]{\sbox0{#1}%
  \ifdim\wd0>\textwidth\errmessage{A figure is too wide}\fi
  \ifdim\ht0>\textheight\errmessage{A figure is too high}\fi
  \usebox0\qquad}
\begin{document}\raggedright\lineskip=1em
${[...pictures].map((picture) => `\\checked{${picture}}`).join("\n")}
\end{document}`;
await writeFile(`${OUT}/figures.tex`, paper);
execFileSync("pdflatex", ["-halt-on-error", "figures.tex"], { cwd: OUT });
console.log(`${pictures.size} graphs compiled; see ${OUT}/figures.pdf`);
if (faults.length > 0) throw new Error(`Some slides overflow:\n${faults.join("\n")}`);
console.log(`The slides compiled; see their pages, and the handouts', in ${OUT}/*.png`);
