import assert from "node:assert/strict";
import { test } from "node:test";

import { instance } from "@viz-js/viz";

import { inspect } from "./faults.js";
import { PHONE } from "./playground.js";
import { ENDLESS, shows, visit } from "./suite.js";

test("states keep their places, and a variable its colour", async (t) => {
  const app = await visit(t);
  await app.goTo("case");
  const places = await app
    .hook("automaton")
    .evaluateAll((pictures) =>
      pictures.map((it) =>
        [...it.querySelectorAll(".node text")].map((text) => text.outerHTML).join(),
      ),
    );
  assert.equal(places.length, 3);
  assert.equal(new Set(places).size, 1);
  await app.editor.waitFor();
  const colours = await app.page
    .locator("var, .cm-line span")
    .filter({ hasText: /^y$/ })
    .evaluateAll((all) => all.map((it) => getComputedStyle(it).color));
  assert.ok(colours.length > 5);
  assert.equal(new Set(colours).size, 1);
});

test("a replaceAll step shows its Cayley graph unasked, and a node its relation", async (t) => {
  const app = await visit(t);
  await app.example("An unknown replacement");
  await app.goTo("split");
  await app.hook("automaton").locator("svg").first().waitFor();
  assert.ok((await app.hook("cayley").locator(".node.faded").count()) > 0);
  await app.hook("cayley").locator(".node", { hasText: "⟦ε⟧" }).click();
  await shows(app.page.locator("figcaption"), "The relation ⟦ε⟧");
  await app.settle();
  assert.deepEqual(await app.page.locator(".matrix tbody td").allTextContents(), [
    "1",
    "0",
    "0",
    "1",
  ]);
  assert.equal(await app.hook("automaton").locator(".relation").count(), 2);
  await shows(app.hook("stage"), "24 = 16");
});

test("the paper's Cayley graph is whole, over its own letters, and opens on a case", async (t) => {
  const app = await visit(t);
  await app.example("The paper's Cayley graph");
  await app.click("Cayley graph");
  const texts = (part) => app.hook("cayley").locator(`${part} text`).allTextContents();
  await shows(app.hook("cayley"), "⟦00⟧");
  await app.goTo("split");
  await shows(app.page.locator("figcaption"), "Cayley graph over Σ = [01]");
  await shows(app.page.locator("figcaption"), "The relation ⟦10⟧");
  assert.equal((await texts(".node")).join(""), "⟦ε⟧⟦0⟧⟦1⟧⟦00⟧⟦01⟧⟦10⟧");
  assert.equal((await texts(".edge")).toSorted().join(""), "0000011111Σ");
  assert.deepEqual(await texts(".legend"), []);
  // Each relation is drawn over the whole automaton.
  for (let node = 0; node < 6; node++) {
    await app.click("Next node");
    await app.settle();
    assert.equal(await app.hook("automaton").locator(".edge").count(), 7);
    assert.deepEqual(await app.page.evaluate(inspect), []);
  }
});

test("a relation that has no room over its automaton is drawn alone", async (t) => {
  const app = await visit(t);
  await app.type("assert x in /.*abcd.*/");
  await app.click("Cayley graph");
  await shows(app.hook("automaton"), "Only the pairs are drawn");
  const pairs = await app.page.locator(".matrix .one").count();
  assert.equal(await app.hook("automaton").locator(".edge").count(), pairs);
});

test("a program that computes nothing opens on its statements", async (t) => {
  const app = await visit(t);
  await app.example("Words that commute");
  await shows(app.hook("stage"), 'x + "ab" == "ab" + x');
});

test("the magnifier tries the word that its field shows, typed as the page writes it", async (t) => {
  const app = await visit(t);
  await app.type("assert x in /(ab)*/");
  await app.goTo("path");
  await app.click(/^Inspect x/);
  const field = app.page.getByLabel("Try a word");
  for (const accepted of ['"abab"', "ε", "ab"]) {
    await field.fill("b");
    await shows(app.hook("run"), "Rejected");
    await field.fill(accepted);
    await shows(app.hook("run"), "Accepted");
  }
  await field.fill("b");
  await app.click('"ab"');
  await shows(app.hook("run"), "Accepted");
  assert.equal(await field.inputValue(), '"ab"');
});

test("a long automaton is wrapped into rows before any state is left out", async (t) => {
  const app = await visit(t);
  await app.type("assert x in /([ab][cd]){5}/");
  await app.goTo("path");
  assert.equal(await app.hook("automaton").locator(".node").count(), 11);
  assert.deepEqual(await app.page.evaluate(inspect), []);
});

test("a part has the lit run and an accepting state, on a phone and in an export", async (t) => {
  const app = await visit(t, { viewport: PHONE });
  await app.type("assert x in /([ab][cd]){40}/");
  await app.goTo("witness");
  const picture = app.hook("automaton");
  await shows(app.hook("stage"), "of 81 states drawn");
  await shows(picture.locator(".node.marked:has(rect + rect)"), "q80");
  await shows(picture.locator(".edge.marked:has(.bridge)"), /^\d+ states$/);
  // The run in the evidence is cut short too, and says where it ends.
  await shows(app.hook("evidence").locator(".run .note"), /^… q80 ✓/);
  const drawn = await picture.locator(".node").count();
  await app.click("Export");
  const svg = String(await app.download(/as SVG$/));
  assert.match(svg, /q80: accepting/);
  assert.ok(svg.match(/data-node=/g).length >= drawn);
});

test("a picture's buttons cover nothing of it", async (t) => {
  const app = await visit(t);
  await app.type("assert x in /[0-9A-Z_a-z!#%<]+/");
  await app.goTo("path");
  await shows(app.hook("automaton").locator(".legend"), "Σ₁");
  await app.hook("automaton").hover();
  const tools = await app.page.locator(".tools").boundingBox();
  assert.ok(tools.y + tools.height <= (await app.hook("automaton").boundingBox()).y);
  await app.click("Zoom in", /^Inspect x/);
});

test("on a phone, the solutions of an equation are drawn with their loop", async (t) => {
  const app = await visit(t, { viewport: PHONE });
  await app.openFile('assert x + "ab" == "ab" + x\nassert contains(x, "bb")');
  await app.hook("tree").getByText("The solutions as an automaton").click();
  await app.settle();
  assert.equal(await app.hook("systems").locator(".node").count(), 4);
  assert.match(await app.hook("systems").textContent(), /x := "b"x/);
});

test("a file that is being solved shows its lines, its variables and its first steps", async (t) => {
  const app = await visit(t);
  await app.starting(() => app.choose(ENDLESS));
  await shows(app.hook("preview").getByTestId("dependencies"), "y");
  await shows(app.hook("program"), "assert y in");
  await shows(app.hook("tree"), "Constraints as automata");
  await app.click("Stop");
  await app.hook("stage").waitFor();
  assert.equal(await app.hook("preview").count(), 0);
});

test("any automaton gives its words, a run, its minimal DFA and its Cayley graph", async (t) => {
  const app = await visit(t);
  await app.goTo("split");
  await app.click(/^Inspect z/, '"abab"');
  await shows(app.hook("run"), "Accepted");
  await app.page.getByLabel("Try a word").fill("abb");
  await shows(app.hook("run"), "stuck after 2 letters");
  await app.hook("inspected").locator(".edge.marked").first().waitFor({ state: "attached" });
  await app.click("Minimal DFA");
  await app.page.getByRole("img", { name: /^Minimal DFA/ }).waitFor();
  const dialog = app.page.getByRole("dialog");
  await dialog.getByRole("button", { name: "Cayley graph", exact: true }).click();
  await shows(dialog.getByTestId("cayley"), "⟦ab⟧");
});

test("the other tabs show dependencies, lengths and the four-step reduction", async (t) => {
  const app = await visit(t);
  await app.example("Pieces compared by length");
  await app.click("Dependencies");
  await app.goTo("path");
  await shows(app.hook("dependencies"), "split");
  await app.click("Lengths");
  await shows(app.hook("stage"), "The arithmetic in force");
  await app.example("The four-step reduction");
  await app.click("Reduction", /^4\. /);
  assert.equal(await app.solving(() => app.click("Solve this program")), "sat");
  assert.doesNotMatch(await app.text(), /reverse\(|replaceAll\(/);
});

test("a graph pans, zooms and returns", async (t) => {
  const app = await visit(t);
  await app.goTo("split");
  const picture = app.hook("automaton").first();
  const before = await picture.boundingBox();
  await picture.hover();
  await app.page.mouse.down();
  await app.page.mouse.move(before.x + before.width / 2 + 20, before.y + before.height / 2);
  await app.page.mouse.up();
  assert.equal(Math.round((await picture.boundingBox()).x - before.x), 20);
  await app.click("Zoom in");
  assert.ok((await picture.boundingBox()).width > before.width * 1.2);
  await app.click("Fit the picture");
  assert.deepEqual(await picture.boundingBox(), before);
});

test("a large graph shows its size, a neighbourhood that grows, and a table", async (t) => {
  const app = await visit(t);
  await app.type("assert x in /([ab][cd]){100}/");
  await app.goTo("path");
  const drawn = await app.hook("automaton").locator(".node").count();
  await shows(app.hook("stage"), `${drawn} of 201 states drawn`);
  await app.page.locator(".node.more text").first().click();
  await shows(app.hook("stage"), `${drawn + 1} of 201 states drawn`);
  await app.click("Show more");
  await shows(app.hook("stage"), `${drawn + 9} of 201 states drawn`);
  await app.click("Table");
  assert.equal(await app.hook("stage").locator("tbody tr").count(), 201);
  await app.click("Back to the picture", "Show less");
  await shows(app.hook("stage"), `${drawn} of 201 states drawn`);
});

test("a matcher, a word and a long class are drawn short for want of room, and unfold", async (t) => {
  const app = await visit(t, { viewport: { width: 1280, height: 900 } });
  await app.type("assert x not in /.*<script>.*/\nassert x in /(name=){7}[0-9A-Z_a-z!#%<]+/");
  await app.goTo("path");
  const [matcher, letters] = await app.hook("automaton").all();
  await shows(letters.locator(".edge text"), '"name=name=na…"');
  await shows(matcher.locator(".legend"), "† other letters: as at q0");
  await shows(letters.locator(".legend"), "Σ₁ = [");
  await matcher.hover();
  await app.click("Draw every state and edge");
  await app.settle();
  assert.ok((await matcher.locator(".edge").count()) >= 18);
  assert.equal(await matcher.locator(".legend").count(), 0);
});

test("a stage of the reduction marks what it removes and adds", async (t) => {
  const app = await visit(t);
  await app.example("The four-step reduction");
  await app.click("Reduction", /^2\. /);
  const texts = (kind) => app.hook("changes").locator(`.${kind} .text`).allTextContents();
  assert.deepEqual(await texts("removed"), ['y := replaceAll(x, "a", "ab")']);
  assert.deepEqual(await texts("new"), ["y := Replace(x)", "transducer Replace"]);
});

test("a formula that needs no path still has its dependencies", async (t) => {
  const app = await visit(t);
  await app.openFile(`(declare-const x String)(declare-const y String)(declare-const b Bool)
    (assert (ite b (= x (str.++ y "a")) (= x y)))(assert b)(assert (not b))(check-sat)`);
  assert.equal(await app.hook("tree").locator(".path").count(), 0);
  await app.click("Dependencies");
  await app.settle();
  const labels = await app.hook("dependencies").locator("text").allTextContents();
  assert.deepEqual(labels.toSorted(), ["+", "==", "x", "y"]);
});

test("an exported part fits a column, has no label on another, and says that it is a part", async (t) => {
  const app = await visit(t);
  await app.type("assert x in /([0-9A-Z_a-zªµºÀ-Ö]+[.@]){40}/");
  await app.goTo("path");
  await app.click("Export");
  for (const format of [/as TikZ$/, /as DOT, abridged$/]) {
    const text = String(await app.download(format)).replaceAll("\\ ", " ");
    assert.match(text, /Only \d+ of 81 states/);
  }
  assert.equal(String(await app.download(/as DOT$/)).match(/label="q\d+"/g).length, 81);
  const svg = String(await app.download(/as SVG$/));
  assert.match(svg, /\d+ of 81 states/);
  assert.ok(Number(svg.match(/ width="([\d.]+)"/)[1]) <= 600);
  const paper = await app.page.context().newPage();
  await paper.setViewportSize({ width: 800, height: 1000 });
  await paper.setContent(svg);
  assert.deepEqual(await paper.evaluate(inspect, "body"), []);
});

test("special characters stay text in the page and in every export", async (t) => {
  const app = await visit(t);
  const script = `(declare-const |<img src=x>"%{| String)
    (assert (str.in_re |<img src=x>"%{| (re.+ (re.++ (str.to_re "<""\\u{5c}") (re.range "%" "&") (str.to_re "{")))))(check-sat)`;
  assert.equal(await app.openFile(script), "sat");
  await shows(app.hook("model"), '<img src=x>"%{');
  await app.goTo("path");
  const labels = await app.hook("automaton").first().locator(".edge text").allTextContents();
  for (const letter of '<"\\%{&') assert.ok(labels.join("").includes(letter), letter);
  assert.equal(await app.page.locator("img").count(), 0);

  await app.click("Export");
  const labelsOf = (svg) =>
    app.page.evaluate((text) => {
      const picture = new DOMParser().parseFromString(text, "image/svg+xml");
      return [...picture.querySelectorAll("parsererror, .edge text")].map((it) => it.textContent);
    }, svg);
  assert.deepEqual(await labelsOf(String(await app.download(/as SVG$/))), labels);

  const dot = String(await app.download(/as DOT$/));
  const drawn = await labelsOf((await instance()).renderString(dot, { format: "svg" }));
  assert.deepEqual(drawn.toSorted(), labels.toSorted());

  const tex = String(await app.download(/as TikZ$/));
  assert.doesNotMatch(tex.slice(tex.indexOf("\n")), /[%&"]/);
  assert.equal(tex.split("{").length, tex.split("}").length);
  assert.equal(String((await app.download(/as PNG$/)).subarray(1, 4)), "PNG");
});

test("an example exported as SMT-LIB reads back with the same verdict", async (t) => {
  const app = await visit(t);
  for (const title of ["One concatenation", "Palindromes", "Two copies", "A filter that"]) {
    const verdict = await app.example(title);
    await app.click("Export");
    assert.equal(await app.openFile(await app.download("SMT-LIB")), verdict, title);
  }
  await app.example("A two-way transducer");
  await app.click("Export", "SMT-LIB");
  await shows(app.hook("notice"), "cannot be exported");
});
