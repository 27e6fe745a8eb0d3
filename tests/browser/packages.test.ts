/** The site's archive and the npm package, each unpacked and used outside the checkout. */

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cp, mkdir, mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, test } from "node:test";

import { build as esbuild } from "esbuild";
import { build as vite } from "vite";

import { checkProject, PROJECTS } from "./projects.js";
import { serve } from "./site.js";
import { browser, visit } from "./suite.js";

const outside = await mkdtemp(join(tmpdir(), "backstitch-"));
after(() => rm(outside, { recursive: true }));
const run = (program, ...words) => execFileSync(program, words, { cwd: outside, encoding: "utf8" });
const packages = (await readdir("target/packages")).map((name) => resolve("target/packages", name));
await writeFile(join(outside, "package.json"), '{ "type": "module" }');
run(
  "npm",
  "install",
  "--offline",
  "--no-audit",
  packages.find((name) => name.endsWith(".tgz")),
);

test("the site's archive runs from a sub-path, with its notices and its policy", async (t) => {
  await mkdir(join(outside, "site"));
  run(
    "tar",
    "-xzf",
    packages.find((name) => name.endsWith(".tar.gz")),
    "-C",
    "site",
  );
  const site = await serve(join(outside, "site"));
  t.after(() => site.stop());
  const app = await visit(t, { url: site.url });
  assert.equal(await app.status(), "sat");
  const policy = app.page.locator("meta[http-equiv=Content-Security-Policy]");
  assert.match(await policy.getAttribute("content"), /default-src 'self'/);
  await app.click("Help");
  const address = await app.page.getByRole("link", { name: "Licences" }).getAttribute("href");
  const notices = await (await fetch(address)).text();
  for (const name of ["yew v", "@codemirror/view", "Graphviz", "SIL OPEN FONT LICENSE"]) {
    assert.ok(notices.includes(name), name);
  }
});

test("the site works under the content security policy in the manual", async (t) => {
  const manual = await readFile("docs/lecturing.md", "utf8");
  const [, policy] = manual.match(/^Content-Security-Policy: (.*)$/m);
  const site = await serve("dist", { "Content-Security-Policy": policy });
  t.after(() => site.stop());
  // Whatever the policy blocks reaches the console as an error, which fails the visit.
  const app = await visit(t, { url: site.url, serviceWorkers: "allow" });
  await app.hook("stage").getByRole("img").first().waitFor();
  assert.equal(await app.type('assert x == "a" and x == "b"'), "unsat");
  await app.page.waitForFunction(() => [...document.fonts].some((it) => it.status === "loaded"));
  await app.page.waitForFunction(() => navigator.serviceWorker.controller);
  site.stop();
  await app.page.reload();
  await app.settle();
  assert.equal(await app.status(), "unsat");
});

test("the npm package gives all the values of an input", () => {
  const user = `import { solve } from "backstitch";
    const { all } = await solve('assert x + "b" in /(ab)+/', { all: "x" });
    console.log(all.language, all.javascript, all.exact, all.examples[1]);
    await solve("assert x == y", { all: "z" }).catch((it) => console.log(it.name));`;
  const printed = run("node", "--input-type=module", "--eval", user);
  assert.equal(printed, "/(ab)*a/ /^(?:ab)*a$/u true aba\nRangeError\n");
});

test("the npm package gives warnings, with fixes that apply", async () => {
  const user = `import { solve } from "backstitch";
    const text = process.argv[1];
    const { status, warnings: [{ fix }] } = await solve(text);
    const fixed = await solve(text.slice(0, fix.start) + fix.replacement + text.slice(fix.end));
    console.log(status, fixed.status, fixed.warnings.length);`;
  for (const text of [
    'assert x == "😀b" and x in /^😀/',
    String.raw`(assert (str.in.re "A" (str.to.re "\x41")))(check-sat)`,
  ]) {
    assert.equal(run("node", "--input-type=module", "--eval", user, text), "unsat sat 0\n");
  }
});

test("the npm package solves in Node, and its types check", async () => {
  const user = `import { InputError, solve } from "backstitch";
    const sat = await solve('int n\\nassert x + "😀" in /ab./ and n == len(x)', { steps: true });
    if (sat.status === "sat") console.log(sat.model.x, sat.model.n, sat.steps.at(-1)?.kind);
    const unsat = await solve('assert x == "a"\\n\\nassert x == "b"');
    if (unsat.status === "unsat") console.log(unsat.core);
    await solve("y := revers(x)").catch((it) => console.log(it instanceof InputError, it.diagnostics[0].column));`;
  await writeFile(join(outside, "user.ts"), user);
  run(resolve("node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "user.ts");
  assert.equal(run("node", "user.js"), "ab 2n Sat\n[ 1, 3 ]\ntrue 6\n");
});

test("the npm package gives characters, functions and evidence", () => {
  const user = `import { solve } from "backstitch";
    const { model, functions } = await solve(\`(declare-const c Unicode)(declare-fun f (String) Int)
      (assert (= c (_ Char 97)))(assert (= (f "b") 2))(check-sat)\`);
    console.log(model, functions.f.rows[0], functions.f.otherwise);
    const { steps } = await solve("assert len(x) > len(y) and len(y) > len(x)", { steps: true });
    console.log(steps.flatMap((step) => step.evidence).some(({ kind }) => kind === "sum"));`;
  assert.equal(
    run("node", "--input-type=module", "--eval", user),
    "{ c: 'a' } { arguments: [ 'b' ], result: 2n } 0n\ntrue\n",
  );
});

test("the npm package checks JavaScript, and its types say how", async () => {
  const user = String.raw`import { InputError, type Replay, solve } from "backstitch";
    const check = (body: string) => solve("function check(s) {\n" + body + "\n}", { steps: true });
    const fails = await check('assume(/^\\ud800a$/.test(s));\nassert(s.match(/.(a)/)[1] !== "a");');
    if (fails.status !== "sat") throw new Error(fails.status);
    const { calls, failed }: Replay = fails.replay!;
    const lines = fails.steps.slice(1, -1).map((step) => step.line);
    const holds = await check('assert(!s.replace(/</g, "").includes("<"));');
    const idle = await check('assume(s.length < 1 && s.includes("a")); assert(false);');
    const reach = [holds, idle].map((it) => it.status === "unsat" && it.reachesAssertion);
    const warned = [holds, idle].map((it) => it.warnings.map(({ message }) => message));
    const place = (it: unknown) => it instanceof InputError && it.message.split(":")[0];
    const errors = [await check("else {}").catch(place), await check('assert(s < "\ud800")').catch(place)];
    console.log(JSON.stringify({ model: fails.model, call: calls.at(-1), failed, lines, reach, warned, errors }));`;
  await writeFile(join(outside, "checker.ts"), user);
  run(resolve("node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "checker.ts");
  const { lines, ...told } = JSON.parse(run("node", "checker.js"));
  assert.deepEqual(told, {
    model: { s: "\ud800a" },
    call: {
      place: { line: 3, column: 9, code: ".match(/.(a)/)" },
      source: { line: 3, code: ".match(/.(a)/)" },
      depth: 0,
      subject: "\ud800a",
      captures: [
        { group: 0, start: 0, end: 2 },
        { group: 1, start: 1, end: 2 },
      ],
      result: String.raw`["\ud800a", "a"]`,
    },
    failed: { line: 3, column: 1, code: 'assert(s.match(/.(a)/)[1] !== "a")' },
    reach: [true, false],
    warned: [[], ["no run of `check` reaches an `assert`"]],
    errors: ["line 2, column 1", "line 2, column 13"],
  });
  assert.ok(lines.length > 0 && lines.every((line) => line >= 1 && line <= 3), String(lines));
});

test("the JavaScript example in the package's README gives what it says", async () => {
  const readme = await readFile(join(outside, "node_modules/backstitch/README.md"), "utf8");
  const [, example, said] = readme.match(/## Checking JavaScript.*?```js\n(.*?\/\/ (.*?\n))```/s);
  assert.equal(run("node", "--input-type=module", "--eval", example), said);
});

test("the npm package takes modules from memory and from the disk, with types", async () => {
  await writeFile(
    join(outside, "clean.mts"),
    'export const clean = (s: string) => s.replace("<", "");',
  );
  const user = String.raw`import { InputError, type Options, solve } from "backstitch";
    import { disk } from "backstitch/node";
    const text = 'import { clean } from "./clean.mjs"; function checkIt(s) { assert(!clean(s).includes("<")); }';
    const ask = (modules?: Options["modules"]) => solve(text, { name: "a.js", function: "checkIt", modules });
    const read = await ask(disk);
    const given = await ask({ "clean.mjs": 'export const clean = (s) => s.replaceAll("<", "");' });
    const missing = await ask().catch((it) => it instanceof InputError && it.message.includes("./clean.mjs"));
    console.log(read.status === "sat" && read.replay?.calls[0]?.source.file, given.status, missing);`;
  await writeFile(join(outside, "modules.ts"), user);
  run(resolve("node_modules/.bin/tsc"), "--strict", "--module", "nodenext", "modules.ts");
  assert.equal(run("node", "modules.js"), "clean.mts unsat true\n");
});

for (const name of (await readdir(PROJECTS)).filter((it) => it.endsWith(".txt"))) {
  test(`the package's command says what the native one does of ${name}`, async (t) => {
    const root = await mkdtemp(join(tmpdir(), "backstitch-project-"));
    t.after(() => rm(root, { recursive: true }));
    checkProject(name, root, join(outside, "node_modules/.bin/backstitch"));
  });
}

test("npm test, as the README sets it up, fails on a bug and passes once it is mended", async (t) => {
  const root = await mkdtemp(join(tmpdir(), "backstitch-project-"));
  t.after(() => rm(root, { recursive: true }));
  const npm = (...words: string[]) => spawnSync("npm", words, { cwd: root, encoding: "utf8" });
  const manifest = { type: "module", scripts: { test: "backstitch --test src" } };
  await writeFile(join(root, "package.json"), JSON.stringify(manifest));
  const archive = packages.find((name) => name.endsWith(".tgz"));
  assert.equal(npm("install", "--offline", "--no-audit", "--save-dev", archive).status, 0);
  await cp("node_modules/html-escaper", join(root, "node_modules/html-escaper"), {
    recursive: true,
  });

  const readme = await readFile(join(root, "node_modules/backstitch/README.md"), "utf8");
  const [code, check, report] = [
    ...readme.split("## In a project")[1].matchAll(/```(?:ts|text)\n(.*?)```/gs),
  ].map((it) => it[1]);
  await mkdir(join(root, "src"));
  await writeFile(join(root, "src/link.ts"), code);
  await writeFile(join(root, "src/link.check.ts"), check);
  const failed = npm("test", "--silent");
  assert.equal(failed.status, 1);
  // Which counterexample is found is up to the solver.
  for (const line of report.split("\n").filter((it) => /^(pass|FAIL|\d+ passed)|-->/.test(it))) {
    assert.ok(failed.stdout.includes(line), `${line}\n${failed.stdout}`);
  }

  await writeFile(join(root, "src/link.ts"), code.replace("${title}", "${escape(title)}"));
  const passed = npm("exec", "--offline", "--", "backstitch", "--test");
  assert.deepEqual([passed.status, passed.stdout.split("\n").at(-2)], [0, "2 passed"]);
});

test("the package's command reads standard input", () => {
  const command = join(outside, "node_modules/.bin/backstitch");
  const input = 'y := x + x; assert y == "abab"';
  const printed = execFileSync(command, ["--model"], { input, encoding: "utf8" });
  assert.equal(printed, 'sat\nx = "ab"\ny = "abab"\n');
});

test("the npm package solves in a browser", async (t) => {
  await writeFile(join(outside, "index.html"), "<!doctype html>");
  const site = await serve(outside);
  const page = await browser.newPage();
  t.after(() => Promise.all([page.close(), site.stop()]));
  await page.goto(site.url);
  const model = await page.evaluate(async (address) => {
    const { solve } = await import(address);
    return (await solve('assert reverse(x) == "ab"')).model;
  }, `${site.url}node_modules/backstitch/index.js`);
  assert.deepEqual(model, { x: "ba" });
});

const buildWithVite = (root: string) => vite({ root, base: "./", logLevel: "warn" });

async function buildWithEsbuild(root: string): Promise<void> {
  const [entry, outdir] = [join(root, "main.js"), join(root, "dist")];
  const loader = { ".wasm": "file" } as const;
  await esbuild({ entryPoints: [entry], outdir, bundle: true, format: "esm", loader });
  await writeFile(join(outdir, "index.html"), await readFile(join(root, "index.html")));
}

for (const [name, bundle, prelude] of [
  ["Vite", buildWithVite, "const wasm = undefined"],
  ["Vite and an import", buildWithVite, 'import wasm from "backstitch/backstitch.wasm?url"'],
  ["esbuild", buildWithEsbuild, 'import wasm from "backstitch/backstitch.wasm"'],
] as const) {
  test(`the npm package is bundled with ${name}`, async (t) => {
    const root = await mkdtemp(join(outside, "app-"));
    const main = `import { solve } from "backstitch"; ${prelude};
      globalThis.result = solve('assert reverse(x) == "ab"', { wasm });`;
    await writeFile(join(root, "main.js"), main);
    await writeFile(join(root, "index.html"), '<script type="module" src="./main.js"></script>');
    await bundle(root);
    const site = await serve(join(root, "dist"));
    const page = await browser.newPage();
    t.after(() => Promise.all([page.close(), site.stop()]));
    await page.goto(site.url);
    assert.deepEqual(await page.evaluate(async () => (await globalThis.result).model), { x: "ba" });
  });
}
