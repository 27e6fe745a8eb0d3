import assert from "node:assert/strict";
import { test } from "node:test";

import { ENDLESS, shows, visit } from "./suite.js";

async function startEndless(app) {
  await app.starting(() => app.write(ENDLESS));
  await shows(app.page.locator(".detail"), /\d\d steps so far/);
}

/** Has the solver's worker run a script before its own. */
function startWorkersWith(context, script: string, options = {}) {
  const prepend = async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: script + (await response.text()) });
  };
  return context.route("**/solver-worker.js", prepend, options);
}

test("typing during a long solve gets the answer to the new text", async (t) => {
  const app = await visit(t);
  await startEndless(app);
  assert.equal(await app.type('assert x == "new"'), "sat");
  assert.match(await app.hook("model").innerText(), /x = "new"/);
});

test("Stop keeps the steps so far, with their pictures", async (t) => {
  const app = await visit(t);
  await startEndless(app);
  const steps = parseInt((await app.page.locator(".detail").textContent()).replace("Stop", ""));
  await app.click("Stop");
  assert.equal(await app.status(), "unknown");
  await app.settle();
  assert.ok((await app.stepCount()) >= steps);
  await app.page.keyboard.press("End");
  await shows(app.page.locator("[data-kind=advice]"), "No limit was reached");
  assert.equal(await app.page.locator(".facts .time").textContent(), "");
  await app.page.keyboard.press("Home");
  await app.goTo("case");
  await app.hook("automaton").locator("svg").first().waitFor();
});

test("after a long search, unsat is shown before its lines are found", async (t) => {
  // The page would draw only the last of several messages that arrive together.
  const slowClock = `let time = 0, sent = Promise.resolve();
    performance.now = () => (time += 100);
    const post = self.postMessage.bind(self), pause = () => new Promise((it) => setTimeout(it, 100));
    self.postMessage = (message) => void (sent = sent.then(() => post(message)).then(pause));`;
  const app = await visit(t, { before: (context) => startWorkersWith(context, slowClock) });
  await app.page.evaluate(() => {
    const bar = document.querySelector(".verdict-bar");
    window.seen = [];
    const changes = { childList: true, subtree: true, characterData: true };
    new MutationObserver(() => window.seen.push(bar.textContent)).observe(bar, changes);
  });
  assert.equal(await app.type("y := x + x\nassert y in /(aa)*a/\nassert z in /b/"), "unsat");
  assert.match((await app.page.evaluate(() => window.seen)).join("\n"), /^Infeasible.*Finding/m);
  await shows(app.page.locator(".detail"), /lines 1.*2 conflict/i);
});

test("the time limit gives unknown, with what to try", async (t) => {
  const app = await visit(t);
  await startEndless(app);
  await app.click("Options");
  const limit = app.page.getByLabel("Time limit");
  assert.equal(await app.solving(() => limit.selectOption("1")), "unknown");
  await app.click("Close", "Last step");
  await shows(app.hook("sentence"), "time limit");
  await shows(app.hook("stage"), "What to try");
});

test("the memory limit gives unknown, and the page goes on working", async (t) => {
  const expose = `const Real = WebAssembly.Instance;
    WebAssembly.Instance = function (...parts) {
      const instance = new Real(...parts);
      self.megabytes = () => instance.exports.memory.buffer.byteLength / 2 ** 20;
      return instance;
    };`;
  const app = await visit(t, { before: (context) => startWorkersWith(context, expose) });
  await app.click("Options");
  await app.solving(() => app.page.getByLabel("Time limit").selectOption("120"));
  await app.click("Close");
  const level = (_, n) => `function f${n + 1}(s) = f${n}(f${n}(s))\n`;
  const programs = [
    // A few huge words, a huge automaton, and very many small terms.
    `x := "ab"\n${"x := x + x\n".repeat(40)}assert x in /(ab)+/`,
    "y := reverse(x)\nassert y in ~/.*a.{40}/ and x in /b*/",
    `function f0(s) = trim(s)\n${Array.from({ length: 40 }, level).join("")}y := f40(x)`,
  ];
  for (const program of programs) {
    assert.equal(await app.type(program), "unknown");
    await shows(app.page.locator(".detail"), "the memory limit was reached");
    assert.equal(await app.type('assert x == "new"'), "sat");
  }
  const worker = app.page.workers().findLast((it) => it.url().endsWith("solver-worker.js"));
  const megabytes = await worker?.evaluate<number>("megabytes()");
  t.diagnostic(`the worker's memory grew to ${megabytes} MB`);
  assert.ok(megabytes && megabytes <= 512 * 1.25, `${megabytes} MB`);
});

test("a very long trace is cut with a notice, and the verdict still arrives", async (t) => {
  const app = await visit(t);
  assert.equal(await app.type("y := a + b + c + a + b + c\nassert y in /(.{14})*./"), "unsat");
  await shows(app.page.locator(".problems"), "steps are cut");
  await app.goTo("case");
  await app.click("Last step");
  await app.hook("core").waitFor();
});

test("a worker that runs out of memory is replaced, and the draft is intact", async (t) => {
  // The first worker's memory cannot grow, so its first allocation traps.
  const starve = `const Real = WebAssembly.Instance;
    WebAssembly.Instance = function (...parts) {
      const instance = new Real(...parts);
      for (let pages = 1 << 15; pages >= 1; pages >>= 1) {
        try { instance.exports.memory.grow(pages); } catch {}
      }
      return instance;
    };`;
  const before = (context) => startWorkersWith(context, starve, { times: 1 });
  const app = await visit(t, { before, mayFail: true });
  assert.equal(await app.status(), "error");
  await shows(app.page.locator(".detail"), "ran out of memory");
  assert.match(await app.text(), /z := x \+ y/);
  assert.equal(await app.solving(() => app.click("Try again")), "sat");
});

test("without Graphviz, a graph is a table", async (t) => {
  const before = (context) => context.route("**/layout-worker.js", (route) => route.abort());
  const app = await visit(t, { before, mayFail: true });
  await app.goTo("split");
  await shows(app.hook("stage").locator("table"), "accepting");
});

test("blocked storage and a blocked clipboard leave the page working", async (t) => {
  const block = `const refuse = () => { throw new DOMException("blocked", "SecurityError"); };
    for (const name of ["localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get: refuse });
    navigator.clipboard.writeText = async () => refuse();`;
  const app = await visit(t, { before: (context) => context.addInitScript(block) });
  assert.equal(await app.type('assert x == "a"'), "sat");
  await shows(app.hook("notice"), "not being saved");
  const url = await app.share();
  assert.equal(await app.page.getByLabel("Text to copy").inputValue(), url);
});
