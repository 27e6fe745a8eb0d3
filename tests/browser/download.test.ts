import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { test } from "node:test";

import xz from "xz-decompress";

import { beforeTheVerdict, kilobytes } from "./download.js";
import { serve } from "./site.js";
import { browser, shows, site, visit } from "./suite.js";

const MOST_KILOBYTES_IN_ALL = 3000;
const skip = process.env.BACKSTITCH_QUICK ? "a quick build is not optimised for size" : false;

const READER = "split_javascript.wasm.xz";
const CHECK = 'function check(x) { assert(x.replace(/a+/, "b") !== "b!"); }';

for (const [example, word, parts, mostKilobytes] of [
  [undefined, /^Feasible/, [], 900],
  ["An injection, in SMT-LIB", /^Feasible/, [], 900],
  ["Removing <script>", /^Counterexample/, [READER], 1300],
] as const) {
  test(`a first visit to ${example ?? "the page"} needs little for its verdict`, async (t) => {
    const app = await visit(t);
    if (example) await app.example(example);
    const fragment = example ? new URL(await app.share()).hash : "";
    const { files, verdict } = await beforeTheVerdict(browser, fragment);
    assert.match(verdict, word);
    const modules = files.map((file) => basename(file)).filter((name) => name.includes(".wasm"));
    // The reader brings what it shares with the other parts.
    const own = modules.filter((name) => parts.length === 0 || !name.startsWith("chunk_"));
    assert.deepEqual(own, ["backstitch.wasm.xz", ...parts]);
    await t.test("its size", { skip }, () => {
      assert.ok(kilobytes(files) <= mostKilobytes, `${kilobytes(files)} kB`);
    });
  });
}

test("the whole site is small", { skip }, () => {
  const entries = readdirSync("dist", { recursive: true, encoding: "utf8" });
  const size = kilobytes(entries.filter((name) => name.includes(".")));
  assert.ok(size <= MOST_KILOBYTES_IN_ALL, `${size} kB`);
});

for (const part of ["views", "steps"]) {
  test(`without the ${part}, the verdict stands, and the next solve fetches them`, async (t) => {
    const app = await visit(t, { mayFail: true });
    const address = `**/split_${part}.wasm.xz`;
    await app.page.context().route(address, (route) => route.abort());
    await app.page.reload();
    await shows(app.hook("notice"), "could not be loaded");
    assert.equal(await app.status(), "sat");
    await app.page.context().unroute(address);
    assert.equal(await app.type("assert x in /ab*/"), "sat");
    await app.hook("automaton").locator("svg").first().waitFor();
  });
}

test("the reader's part has the code that runs JavaScript, and not just its parser", async () => {
  const [release] = readdirSync("dist/assets");
  // Each text is in one part only. This one ends the warning about an input that throws.
  const packed = new Response(readFileSync(`dist/assets/${release}/${READER}`)).body;
  assert.ok((await new Response(new xz.XzReadableStream(packed)).text()).includes(" throws here"));
});

test("steps, edits and slides in the other languages do without the JavaScript reader", async (t) => {
  const asked: string[] = [];
  const before = (context) => context.on("request", (it) => asked.push(basename(it.url())));
  const app = await visit(t, { before });
  await app.example("An injection, in SMT-LIB");
  await app.type("assert x in /ab*/");
  await app.type("assert x in /cb*/");
  await shows(app.hook("revision"), "Step 2 is the first that differs");
  await app.lesson(1);
  await app.click("Export");
  await app.download("Beamer slides");
  assert.ok(asked.includes("split_steps.wasm.xz") && !asked.includes(READER), asked.join());
});

test("slides fetch the reader if only a later page is in JavaScript", async (t) => {
  const app = await visit(t);
  const programs = ["assert x in /a/", CHECK].map((it) => `== program\n${it}\n== page sat\n`);
  await app.openFile(`backstitch-lesson 1\n${programs.join("")}`, "lesson.txt");
  await app.click("Export");
  assert.match(String(await app.download("Handout")), /The input is/);
});

test("while the reader is fetched the page is solving, and an edit need not wait", async (t) => {
  const app = await visit(t);
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await app.page.context().route(`**/${READER}`, async (route) => {
    await released;
    await route.continue();
  });
  await app.starting(() => app.choose(CHECK, "check.js"));
  await shows(app.hook("preview"), "once the search ends");
  await app.button("Stop").waitFor();
  assert.equal(await app.status(), "running");
  assert.equal(await app.type('assert x == "a"'), "sat");
  await app.starting(() => app.write(CHECK));
  release();
  await shows(app.hook("verdict"), "Counterexample");
});

test("without the reader, a check says so and is kept, and a retry finds its step", async (t) => {
  const author = await visit(t);
  await author.type(CHECK);
  await author.seek(2);
  const before = (context) => context.route(`**/${READER}`, (route) => route.abort());
  const app = await visit(t, { url: await author.share(), before, mayFail: true });
  const detail = app.page.locator(".detail");
  await shows(detail, "JavaScript reader could not be loaded");
  assert.equal(await app.solving(() => app.click("Try again")), "error");
  await app.page.context().unroute(`**/${READER}`);
  assert.equal(await app.solving(() => app.click("Try again")), "sat");
  assert.equal(await app.step(), 2);

  await before(app.page.context());
  await app.reload();
  const edited = CHECK.replace("b!", "b?");
  assert.equal(await app.type(edited), "error");
  await app.reload();
  await shows(detail, "JavaScript reader could not be loaded");
  assert.equal(await app.text(), edited);
});

test("a check is solved offline after a visit that had none", async (t) => {
  const own = await serve();
  t.after(() => own.stop());
  const app = await visit(t, { url: own.url, serviceWorkers: "allow" });
  await app.page.waitForFunction(() => navigator.serviceWorker.controller);
  own.stop();
  assert.equal(await app.type(CHECK), "sat");
  await app.reload();
  await shows(app.hook("verdict"), "Counterexample");
});

test("a download that breaks off is reported", async (t) => {
  const page = await (await browser.newContext({ serviceWorkers: "block" })).newPage();
  t.after(() => page.context().close());
  await page.route("**/*.xz", async (route) =>
    route.fulfill({ body: (await (await route.fetch()).body()).subarray(0, 100_000) }),
  );
  await page.goto(site.url);
  await shows(page.getByRole("status"), "could not start");
});
