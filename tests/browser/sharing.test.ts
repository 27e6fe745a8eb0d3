import assert from "node:assert/strict";
import { cp, mkdtemp, readdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { deflateSync } from "node:zlib";

import { serve } from "./site.js";
import { shows, site, visit } from "./suite.js";

test("a link restores the program, options, choices, step and view in a fresh profile", async (t) => {
  const app = await visit(t);
  await app.example("A word written twice");
  await app.click("Options");
  await app.solving(() => app.page.getByLabel("Length filter").click());
  await app.click("Close");
  await app.goTo("split");
  await app.solving(() => app.click("Try case q1 first"));
  await app.click("Cayley graph");
  const url = await app.share();
  await shows(app.hook("notice"), "Link copied");
  assert.equal(await app.page.evaluate(() => navigator.clipboard.readText()), url);

  const reader = await visit(t, { url });
  assert.equal(await reader.text(), await app.text());
  assert.equal(
    await reader.hook("sentence").textContent(),
    await app.hook("sentence").textContent(),
  );
  await reader.hook("cayley").waitFor();
  await reader.click("Options");
  assert.equal(await reader.page.getByLabel("Length filter").isChecked(), false);
});

test("opening a link, and editing it, leaves the reader's own draft", async (t) => {
  const app = await visit(t);
  await app.type('assert mine == "kept"');
  const fragment = (await readFile("tests/fixtures/link-v1.txt", "utf8")).trim();
  await app.solving(() => app.page.goto(`${site.url}#${fragment}`));
  assert.match(await app.text(), /Größe/);
  assert.equal(await app.step(), 2);
  await app.type('assert theirs == "changed"');
  assert.equal(app.page.url(), site.url);
  await app.click("Examples");
  await app.solving(() => app.hook("draft").filter({ hasText: "mine" }).click());
  assert.equal(await app.text(), 'assert mine == "kept"');
});

test("a link that is cut, damaged, newer or enormous says so", async (t) => {
  const url = await (await visit(t)).share();
  const huge = deflateSync(Buffer.alloc(40 << 20, " ")).toString("base64url");
  for (const [link, message] of [
    [url.slice(0, -9), "damaged or cut short"],
    [`${url.slice(0, -30)}AAAA${url.slice(-26)}`, "damaged or cut short"],
    [url.replace("#v2.", "#v4."), "newer version"],
    [`${site.url}#v1.${huge}`, "limit of 32 MB"],
  ]) {
    const reader = await visit(t, { url: link });
    await shows(reader.hook("notice"), message);
    assert.equal(await reader.status(), "sat");
  }
});

test("the embed code shows the step in a frame", async (t) => {
  const app = await visit(t);
  await app.goTo("case");
  const step = await app.step();
  await app.click("Export", "Copy embed code");
  await shows(app.hook("notice"), "Embed code copied");
  const code = await app.page.evaluate(() => navigator.clipboard.readText());
  const slide = await app.page.context().newPage();
  await slide.route("**/slide.html", (route) =>
    route.fulfill({ contentType: "text/html", body: code }),
  );
  await slide.goto(`${site.url}slide.html`);
  const frame = slide.frameLocator("iframe");
  await frame.getByTestId("automaton").first().waitFor();
  await frame.getByTestId("step-forward").click();
  await shows(frame.getByTestId("step"), `step ${step + 2} of`);
  assert.equal(await frame.getByTestId("share").count(), 0);
});

test("it works offline after one visit, and a new release replaces the old", async (t) => {
  const own = await serve();
  const next = await mkdtemp(join(tmpdir(), "backstitch-"));
  t.after(() => Promise.all([own.stop(), rm(next, { recursive: true })]));
  const app = await visit(t, { url: own.url, serviceWorkers: "allow" });
  await app.page.waitForFunction(() => navigator.serviceWorker.controller);

  await cp("dist", next, { recursive: true });
  const [release] = await readdir("dist/assets");
  await rename(join(next, "assets", release), join(next, "assets/next"));
  for (const name of ["index.html", "service-worker.js"]) {
    const text = await readFile(join(next, name), "utf8");
    await writeFile(join(next, name), text.replaceAll(release, "next"));
  }
  own.root = next;
  await app.page.reload();
  await app.page.locator("script[src*=next]").waitFor({ state: "attached" });
  await app.page.evaluate(async () => {
    while (!(await caches.keys()).every((name) => name.includes("next"))) {
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  });

  own.stop();
  await app.page.reload();
  await app.settle();
  assert.equal(await app.type('y := replaceAll(x, "a", z)\nassert y in /(ab)+/'), "sat");
  await app.goTo("split");
  await app.hook("cayley").locator("svg").waitFor();
});
