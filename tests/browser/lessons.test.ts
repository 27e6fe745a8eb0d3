/** Writing a lesson, reading one, and taking it away. */

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test, type TestContext } from "node:test";

import jsQR from "jsqr";

import { PHONE, type Playground } from "./playground.js";
import { browser, shows, visit } from "./suite.js";

const AWKWARD: string = await readFile("tests/fixtures/lesson-v1.txt", "utf8");

/** What a class would read off the screen. */
async function screen(app: Playground): Promise<string> {
  const [note, answer] = await Promise.all(
    ["note", "answer"].map(async (name) => (await app.hook(name).allTextContents()).join("")),
  );
  const verdict: string = (await app.hook("verdict").textContent()).split(" ").at(-1);
  const evidence: string = (await app.hook("evidence").count()) > 0 ? "evidence" : "";
  const parts = [`step ${(await app.step()) + 1}`, verdict, note, answer, evidence];
  return parts.filter(Boolean).join(" | ");
}

test("a lesson with questions is written, shared, and clicked through with Page Down", async (t) => {
  const app: Playground = await visit(t);
  await app.pin("Is there an input?");
  await app.goTo("split");
  await app.pin("Where does `x` end?", async () => {
    await app.field("Question").selectOption({ label: "Which case survives?" });
    await app.field("Note after the answer").fill("After an a.");
  });
  await app.seek(9);
  await app.pin("There is.", () => app.page.getByLabel("Skip the steps before it").check());
  await app.example("A fixed replacement");
  await app.goTo("pre-image");
  await app.pin("And here?", async () => {
    await app.field("Question").selectOption({ index: 2 });
    await app.field("Word").fill("ab#");
  });
  await app.click("Teach");
  await app.field("Title").fill("Week 3");
  await app.page.getByLabel("Hide the verdict").check();
  await app.click("Close");

  const reader: Playground = await visit(t, { url: await app.share() });
  await shows(reader.hook("lesson"), "Week 3");
  const seen: string[] = [];
  await reader.clickThrough(async () => seen.push(await screen(reader)));
  assert.deepEqual(seen, [
    "step 1 | hidden | Is there an input?",
    "step 2 | hidden | evidence",
    "step 3 | hidden | Where does x end?",
    "step 3 | hidden | After an a. | q1 alone survives. | evidence",
    "step 10 | sat | There is. | evidence",
    "step 3 | hidden | And here?",
    "step 3 | hidden | And here? | Yes: A3 accepts it. | evidence",
    "step 4 | hidden | evidence",
    "step 5 | hidden | evidence",
    "step 6 | sat | evidence",
  ]);
});

test("a lesson outlasts the window as one draft, and its file opens elsewhere", async (t) => {
  const app: Playground = await visit(t);
  await app.type('assert mine == "kept"');
  await app.click("Pin a note");
  await app.field("Note").pressSequentially("Half a thought");
  await app.press("Escape");
  await app.page.reload();
  await app.settle();
  await app.press("End");
  await app.pin("The end");
  await app.click("Leave the lesson", "Examples");
  const drafts: string[] = await app.hook("draft").locator("span").allTextContents();
  assert.deepEqual(drafts, ["Lesson: untitled", 'assert mine == "kept"']);
  await app.solving(() => app.hook("draft").first().click());
  await shows(app.hook("note"), "Half a thought");

  await app.type('assert mine == "mended"');
  await app.click("Teach", /^Use the edited program/, "Move page 2 up");
  const file: string = String(await app.download("Lesson file"));
  const pages = "== page sat\nThe end\n\n== page start\nHalf a thought\n";
  assert.equal(file, `backstitch-lesson 1\n\n== program\nassert mine == "mended"\n\n${pages}`);
  await app.click("Remove page 1");
  assert.equal(await app.hook("page-link").count(), 1);

  const other: Playground = await visit(t);
  await other.openFile(file, "lesson.txt");
  await shows(other.hook("note"), "The end");
  await other.choose(file.replace("page sat", "page end"), "lesson.txt");
  await shows(other.hook("notice"), "lesson.txt was not opened: line 6: “end” names no step");
});

test("in our lessons a note is shown only at its step, and each step has its sentence", async (t) => {
  const app: Playground = await visit(t);
  await app.click("Present");
  for (const lesson of [1, 2, 3, 4, 5]) {
    await app.lesson(lesson);
    const steps = new Map<string, number>();
    const pages = new Set<string>();
    await app.clickThrough(async (): Promise<void> => {
      const [note, step] = [await app.hook("note").textContent(), await app.step()];
      if (note) assert.equal(steps.get(note) ?? steps.set(note, step).get(note), step);
      if (note) pages.add(await app.page.locator(".page").textContent());
      // A question in the lesson's own words takes the place of the sentence.
      const answer = app.page.getByRole("button", { name: "Answer", exact: true });
      assert.ok((await app.hook("sentence").isVisible()) || (await answer.isVisible()));
    });
    assert.equal(`${pages.size} of ${pages.size}`, [...pages].at(-1));
    await app.click("Finish");
    assert.equal(await app.hook("lesson").count(), 0);
  }
});

test("a wrong guess is answered with the evidence against it", async (t: TestContext) => {
  const app: Playground = await visit(t);
  await app.lesson(1);
  await app.click("Next", "Next", "q2");
  await shows(app.hook("answer"), "Not quite. q1 alone survives.");
  await shows(app.hook("evidence").locator(".piece").first(), "Case q2 fails");
  assert.deepEqual(await app.hook("option").allTextContents(), ["q0 ✗", "q1 ✓", "q2 ✗", "None ✗"]);
});

test("on a phone, each note has its picture on the same screen", async (t: TestContext) => {
  const app: Playground = await visit(t, { viewport: PHONE });
  await app.lesson(2);
  let pictures: number = 0;
  await app.clickThrough(async (): Promise<void> => {
    const picture = app.hook("stage").locator(".graph svg[role=img]").first();
    const note: string = await app.hook("note").textContent();
    if (!note || (await picture.count()) === 0) return;
    const [text, graph, buttons] = await Promise.all(
      [app.hook("note"), picture, app.page.locator(".controls")].map((it) => it.boundingBox()),
    );
    assert.ok(text.y >= 0 && graph.y + graph.height <= buttons.y, note);
    pictures++;
  });
  assert.ok(pictures >= 6);
});

test("a stranger's text stays text in the page, the handout and the slides", async (t) => {
  const author: Playground = await visit(t);
  await author.openFile(AWKWARD, "lesson.txt");
  const app: Playground = await visit(t, { url: await author.share() });
  await shows(app.hook("note"), "<script>alert(1)</script> <img src=x onerror=alert(1)>");
  assert.equal(await app.hook("lesson").locator("script, img, b, i").count(), 0);

  await app.click("Export");
  const slides: string = String(await app.download("Beamer slides"));
  assert.match(slides, /\\begin\{tikzpicture\}/);
  assert.doesNotMatch(slides, /\\input|\^\^|100%/);
  const handout = await browser.newPage();
  t.after(() => handout.close());
  await handout.setContent(String(await app.download("Handout")));
  await shows(handout.locator("h1"), String.raw`Größe <b> & \end{frame} 100%`);
  await shows(handout.locator("p"), "<script>alert(1)</script>");
  assert.equal(await handout.locator("script, img, b, i").count(), 0);
  assert.ok((await handout.locator("figure svg").count()) >= 6);
});

test("outside a lesson, the slides are of the steps that are named", async (t: TestContext) => {
  const app: Playground = await visit(t);
  await app.click("Export");
  await app.field("Which steps").fill("3-11");
  await shows(app.page.getByRole("dialog"), "no number or range from 1 to 10");
  await app.field("Which steps").fill("3-4, 10");
  const slides: string = String(await app.download("Beamer slides"));
  assert.deepEqual([...new Set(slides.match(/Step \d+/g))], ["Step 3", "Step 4", "Step 10"]);
});

test("the QR code reads as the link that Share gives", async (t: TestContext) => {
  const app: Playground = await visit(t);
  await app.openFile(AWKWARD, "lesson.txt");
  const link: string = await app.share();
  await app.press("q");
  const side: number = Math.round((await app.hook("qr").boundingBox()).width);
  const pixels: number[] = await app.hook("qr").evaluate(async (element, size) => {
    const image = new Image(size, size);
    image.src = `data:image/svg+xml,${encodeURIComponent(element.innerHTML)}`;
    await image.decode();
    const context = new OffscreenCanvas(size, size).getContext("2d");
    context.drawImage(image, 0, 0, size, size);
    return [...context.getImageData(0, 0, size, size).data];
  }, side);
  assert.equal(jsQR(new Uint8ClampedArray(pixels), side, side)?.data, link);
});
