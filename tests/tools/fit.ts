/** Walks every step of some programs in present mode at 1280×720, and lists those with a fault. */

import { mkdir, readdir, readFile, rm, stat } from "node:fs/promises";
import { basename, join } from "node:path";

import { walk } from "../browser/faults.js";
import { Playground } from "../browser/playground.js";
import { launch, serve } from "../browser/site.js";

const OUT = "target/fit";
/** Of a longer search, only the first steps are walked. */
const MOST_STEPS = 200;
const LEAST_SHARE = 0.97;

/** A program, or the programs anywhere in a folder. */
async function programs(path: string): Promise<string[]> {
  if ((await stat(path)).isFile()) return [path];
  const names: string[] = await readdir(path, { recursive: true });
  const isProgram = (name: string): boolean => /\.(sl|smt2|js)$/.test(name);
  return names
    .filter(isProgram)
    .toSorted()
    .map((name: string): string => join(path, name));
}

const files: string[] = (await Promise.all(process.argv.slice(2).map(programs))).flat();
await rm(OUT, { recursive: true, force: true });
await mkdir(OUT, { recursive: true });
const [site, browser] = await Promise.all([serve(), launch()]);
const app: Playground = await Playground.open(browser, site.url);
await app.click("Present");

let [walked, passed] = [0, 0];
for (const file of files) {
  await app.openFile(await readFile(file), basename(file));
  if ((await app.hook("step").count()) === 0) {
    console.log(`${file} has no steps`);
    continue;
  }
  const steps = await walk(app, MOST_STEPS);
  const failed = steps.filter(({ faults }): boolean => faults.length > 0);
  walked += steps.length;
  passed += steps.length - failed.length;
  for (const { step, faults } of failed) {
    console.log(`${file}, step ${step + 1}: ${faults.slice(0, 3).join("; ")}`);
  }
  for (const { step } of failed.slice(0, 3)) {
    await app.seek(step);
    await app.page.screenshot({ path: `${OUT}/${basename(file)}-${step + 1}.png` });
  }
}
await Promise.all([browser.close(), site.stop()]);

const share: number = walked > 0 ? passed / walked : 0;
console.log(
  `${passed} of ${walked} steps in ${files.length} programs fit: ${(share * 100).toFixed(1)}%`,
);
if (passed < walked) console.log(`Some of the others are photographed in ${OUT}/`);
if (share < LEAST_SHARE) process.exitCode = 1;
