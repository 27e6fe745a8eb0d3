/**
 * Times the npm package's wasm module in Chromium against the native solver, file by file, and
 * sets its download and its first answer against those of npm's z3-solver.
 */

import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { launch, serve } from "../browser/site.js";

const OUT = "target/bench-wasm";
const FILES_IN_A_SUITE = 40;
const ROUNDS = 5;
const LONGEST_MS = 250;
const Z3 = "z3-solver@5.2.0";
const SCRIPT = `(declare-const x String)
  (assert (str.in_re (str.++ x "b") (re.+ (str.to_re "ab"))))(check-sat)`;

const [corpus] = process.argv.slice(2);
mkdirSync(OUT, { recursive: true });
cpSync("target/npm/package", `${OUT}/backstitch`, { recursive: true });
writeFileSync(`${OUT}/index.html`, "<!doctype html>");
// Z3 needs these for its threads. They also make the clock fine enough for short solves.
const isolation = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};
const [site, browser] = await Promise.all([serve(OUT, isolation), launch()]);

async function openPage() {
  const page = await browser.newPage();
  await page.goto(site.url);
  return page;
}

function native(file) {
  const { stdout } = spawnSync("target/release/examples/measure", [file, "1"]);
  const [status, seconds] = String(stdout).split(/\s+/);
  return { status, ms: seconds * 1000 };
}

/** Runs in the page. Like the native tool, it gives the best of some runs in a row. */
async function wasm([text, runs]) {
  const { solve } = await import(new URL("backstitch/index.js", location.href).href);
  const best = { ms: Infinity };
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    best.status = (await solve(text)).status;
    best.ms = Math.min(best.ms, performance.now() - start);
  }
  return best;
}

async function compareSuite(page, dir) {
  const files = readdirSync(dir, { recursive: true }).filter((name) => /\.(smt2|sl)$/.test(name));
  const stride = Math.ceil(files.length / FILES_IN_A_SUITE);
  const pairs = files
    .toSorted()
    .filter((_, index) => index % stride === 0)
    .map((name) => ({ file: `${dir}/${name}`, ...native(`${dir}/${name}`) }))
    .filter(({ status, ms }) => ["sat", "unsat"].includes(status) && ms <= LONGEST_MS)
    .map(({ file, status }) => ({ file, status, native: Infinity, wasm: Infinity }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const pair of pairs) {
      const { status, ms } = await page.evaluate(wasm, [readFileSync(pair.file, "utf8"), 3]);
      if (status !== pair.status) throw new Error(`${pair.file}: ${status}, not ${pair.status}`);
      pair.wasm = Math.min(pair.wasm, ms);
      pair.native = Math.min(pair.native, native(pair.file).ms);
    }
  }
  return pairs;
}

function row(name, pairs) {
  const sum = (value) => pairs.reduce((total, pair) => total + value(pair), 0);
  const [here, there] = [sum((it) => it.native), sum((it) => it.wasm)];
  const mean = Math.exp(sum((it) => Math.log(it.wasm / it.native)) / pairs.length);
  const times = [here, there].map((ms) => `${ms.toFixed(1)} ms`);
  const ratios = [there / here, mean].map((ratio) => `${ratio.toFixed(2)}×`);
  console.log(`| ${[name, pairs.length, ...times, ...ratios].join(" | ")} |`);
}

/** The gzipped bytes fetched, and the median time from nothing loaded to an answer. */
async function firstAnswer(name, answer) {
  const times = [];
  site.served.length = 0;
  for (let run = 0; run < ROUNDS; run++) {
    const page = await openPage();
    const start = performance.now();
    const status = await answer(page);
    times.push(performance.now() - start);
    if (status.trim() !== "sat") throw new Error(`${name} said ${status}`);
    await page.context().close();
  }
  const sizes = [...new Set(site.served)].map(
    (it) => gzipSync(readFileSync(`${OUT}/${it}`)).length,
  );
  const kilobytes = Math.round(sizes.reduce((a, b) => a + b) / 1000);
  const median = Math.round(times.toSorted((a, b) => a - b)[ROUNDS >> 1]);
  console.log(`| ${name} | ${kilobytes} kB | ${median} ms |`);
}

async function z3(page) {
  await page.addScriptTag({ url: "node_modules/z3-solver/build/z3-built.js" });
  await page.addScriptTag({ url: "z3.js" });
  return page.evaluate(async (text) => {
    const { Z3: api } = await window.z3.init();
    return api.eval_smtlib2_string(api.mk_context(api.mk_config()), text);
  }, SCRIPT);
}

function installZ3() {
  if (existsSync(`${OUT}/z3.js`)) return;
  const install = ["install", "--prefix", OUT, "--no-save", "--ignore-scripts", Z3];
  execFileSync("npm", install, { stdio: "inherit" });
  execFileSync("node_modules/.bin/esbuild", [
    `${OUT}/node_modules/z3-solver/build/browser.js`,
    ...`--bundle --minify --global-name=z3 --define:global=globalThis --outfile=${OUT}/z3.js`.split(
      " ",
    ),
  ]);
}

console.log(`Chromium ${browser.version()}\n`);
console.log(
  "| Suite | Files | Native | Wasm | Ratio of totals | Geometric mean |\n|---|---|---|---|---|---|",
);
const page = await openPage();
const folders = readdirSync(corpus, { withFileTypes: true }).filter((it) => it.isDirectory());
const all = [];
for (const name of folders.length > 0 ? folders.map((it) => it.name) : ["."]) {
  const pairs = await compareSuite(page, `${corpus}/${name}`);
  if (pairs.length > 0) row(`\`${name}\``, pairs);
  all.push(...pairs);
}
if (all.length === 0) throw new Error(`no file of ${corpus} could be timed`);
row("All", all);

installZ3();
console.log("\n| Package | Download, gzipped | First answer |\n|---|---|---|");
await firstAnswer("`backstitch`", async (it) => (await it.evaluate(wasm, [SCRIPT, 1])).status);
await firstAnswer(`\`${Z3}\``, z3);
await Promise.all([browser.close(), site.stop()]);
