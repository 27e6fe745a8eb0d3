/** The clicker, and lessons that are not as they should be. */

import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";

import type { Playground } from "./playground.js";
import { shows, visit } from "./suite.js";

function lesson(...sections: string[]): string {
  return ["backstitch-lesson 1", ...sections].join("\n== ");
}

test("presses of the clicker during a solve are taken when it ends", async (t: TestContext) => {
  const app: Playground = await visit(t);
  // The page's requests wait here, so the solve lasts until they are let through.
  await app.page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    const waiting = [];
    Worker.prototype.postMessage = function (message) {
      waiting.push(() => post.call(this, message));
    };
    window.letThrough = () => {
      Worker.prototype.postMessage = post;
      for (const send of waiting) send();
    };
  });
  await app.click("Examples");
  await app.starting(() => app.hook("example").filter({ hasText: "Palindromes" }).click());
  for (const key of ["PageDown", "PageDown", "PageDown", "PageUp"]) {
    await app.page.keyboard.press(key);
  }
  assert.equal(await app.status(), "running");
  await app.page.evaluate("letThrough()");
  await app.settle();
  assert.equal(await app.step(), 2);
});

test("the clicker works after a click in the source, and over the QR code", async (t) => {
  const app: Playground = await visit(t);
  await app.editor.click();
  await app.press("PageDown");
  assert.equal(await app.step(), 1);

  // At the desk, a source that needs scrolling keeps the keys.
  await app.type(`${await app.text()}${"#\n".repeat(100)}`);
  await app.press("PageUp");
  assert.equal(await app.step(), 1);
  await app.click("Present", "Source");
  await app.editor.click();
  await app.press("PageDown");
  assert.equal(await app.step(), 2);

  await app.hook("sentence").click();
  await app.press("q");
  await app.hook("qr").waitFor();
  await app.press("PageDown");
  assert.deepEqual([await app.step(), await app.hook("qr").count()], [3, 0]);
});

test("the clicker goes through a long note before it moves on", async (t: TestContext) => {
  const app: Playground = await visit(t);
  const note: string = `${"A sentence of a note, which goes on. ".repeat(4)}\n\n`.repeat(9);
  const pages = [`page start\n${note}The end.`, "page sat\n@jump\nShort."];
  await app.openFile(lesson("example palindrome.sl", ...pages), "lesson.txt");
  await app.click("Present");
  await app.hook("more").waitFor();
  const isEndInView = (): Promise<boolean> =>
    app.hook("note").evaluate((it) => {
      const [room, last] = [it, it.lastElementChild].map((box) => box.getBoundingClientRect());
      return last.bottom <= room.bottom + 1;
    });
  assert.ok(!(await isEndInView()));
  while (!(await isEndInView())) {
    await app.press("PageDown");
    assert.equal(await app.step(), 0);
  }
  await app.hook("more").waitFor({ state: "detached" });
  await app.press("PageDown");
  await shows(app.hook("note"), "Short.");
});

test("a page says that its step is missing, or that its program has an error", async (t) => {
  const app: Playground = await visit(t);
  const text: string = lesson(
    "example palindrome.sl",
    "page split q\nFirst.",
    "program\nassert x ==",
    "page start\nSecond.",
    "example square.sl",
    "page start\nThird.",
  );
  await app.openFile(text, "lesson.txt");
  await shows(app.hook("lesson"), /First\..*no step “split q”/);
  await app.press("PageDown");
  await shows(app.hook("lesson"), /Second\..*program has an error/);
  await shows(app.page.getByLabel("Problems"), "Error in line 1");
  await app.press("PageDown");
  await shows(app.hook("note"), "Third.");
});

test("in present mode, the controls keep clear of the tabs at any width", async (t) => {
  const inAWindow = "Object.defineProperty(document, 'fullscreenEnabled', { value: false })";
  const app: Playground = await visit(t, { before: (context) => context.addInitScript(inAWindow) });
  await app.click("Present", "Last step");
  for (const width of [770, 900, 1024, 1100, 1280]) {
    await app.page.setViewportSize({ width, height: 720 });
    await app.settle();
    const [last, tabs] = await Promise.all(
      [app.hook("step"), app.page.locator(".tabs")].map((it) => it.boundingBox()),
    );
    assert.ok(last.x + last.width <= tabs.x || last.y + last.height <= tabs.y, `at ${width} px`);
  }
});
