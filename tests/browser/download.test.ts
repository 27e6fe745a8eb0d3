import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { test } from "node:test";

import { beforeTheVerdict, kilobytes } from "./download.js";
import { browser, shows, site, visit } from "./suite.js";

const MOST_KILOBYTES_FIRST = 900;
const MOST_KILOBYTES_IN_ALL = 2400;
const skip = process.env.BACKSTITCH_QUICK ? "a quick build is not optimised for size" : false;

for (const [example, word] of [
  [undefined, /^Feasible/],
  ["Removing <script>", /^Counterexample/],
  ["An injection, in SMT-LIB", /^Feasible/],
] as const) {
  test(`a first visit to ${example ?? "the page"} needs little for its verdict`, async (t) => {
    const app = await visit(t);
    if (example) await app.example(example);
    const fragment = example ? new URL(await app.share()).hash : "";
    const { files, verdict } = await beforeTheVerdict(browser, fragment);
    assert.match(verdict, word);
    assert.deepEqual(
      files.filter((file) => file.includes(".wasm")).map((file) => file.split("/").at(-1)),
      ["backstitch.wasm.xz"],
    );
    await t.test("its size", { skip }, () => {
      assert.ok(kilobytes(files) <= MOST_KILOBYTES_FIRST, `${kilobytes(files)} kB`);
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
    const address = `**/split_${part}.wasm`;
    await app.page.context().route(address, (route) => route.abort());
    await app.page.reload();
    await shows(app.hook("notice"), "could not be loaded");
    assert.equal(await app.status(), "sat");
    await app.page.context().unroute(address);
    assert.equal(await app.type("assert x in /ab*/"), "sat");
    await app.hook("automaton").locator("svg").first().waitFor();
  });
}

test("the later parts load from a server that does not know the type of wasm", async (t) => {
  const before = (context) =>
    context.route("**/*.wasm", async (route) =>
      route.fulfill({ response: await route.fetch(), contentType: "application/octet-stream" }),
    );
  const app = await visit(t, { before });
  await app.hook("automaton").locator("svg").first().waitFor();
  assert.equal(await app.hook("notice").textContent(), "");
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
