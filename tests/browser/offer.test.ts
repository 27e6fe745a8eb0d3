/** JavaScript without a `check` is offered questions. `web/src/model/ready/tests.rs` tests their answers. */

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { posix, win32 } from "node:path";
import { test, type TestContext } from "node:test";
import { runInNewContext } from "node:vm";

import { inspect } from "./faults.js";
import { DESK, PHONE, type Playground } from "./playground.js";
import { shows, visit } from "./suite.js";

/** Picks a question from the list, and gives the verdict's words. */
async function ask(app: Playground, question: RegExp): Promise<string> {
  await app.solving(() =>
    app.hook("offer").getByRole("button", { name: question }).first().click(),
  );
  return verdict(app);
}

function verdict(app: Playground): Promise<string> {
  return app.hook("verdict").textContent();
}

const ESCAPES = `const escape = (s) => s.replace(/&/g, "&amp;").replace(/</g, "&lt;");
export function unescape(s) {
  return s.replace(/&lt;/g, "<").replace(/&amp;/g, "&");
}`;

const NEVER = "No, the result never contains <";
const CAN = "Yes, the result can contain <";

test("a question stays on screen, and its functions and their order can be changed", async (t) => {
  const app = await visit(t);
  await app.type(ESCAPES);
  assert.equal(await verdict(app), "No check yet");
  assert.equal(await app.page.locator(".problems, .cm-lintRange-error").count(), 0);
  const first = app.page.getByLabel("Function", { exact: true });
  await first.selectOption("escape(input)");
  assert.equal(await ask(app, /undone by unescape/), "Yes, the input always comes back");
  assert.ok((await app.text()).startsWith(`${ESCAPES}\n\n// Is \`escape(input)\` undone by`));
  await app.solving(() => app.click("Swap them"));
  assert.equal(await verdict(app), "No, this input does not come back");
  assert.equal(await first.locator(":checked").textContent(), "unescape(input)");
  await app.solving(() => first.selectOption("escape(input)"));
  assert.equal(await verdict(app), "Yes, the input always comes back");

  await app.click("Another question");
  assert.equal(await ask(app, /order of/), "Yes, the order matters for this input");
  const other = await visit(t, { url: await app.share() });
  await shows(other.hook("asked"), "Does the order of");
  assert.equal(await verdict(other), "Yes, the order matters for this input");
  for (let undone = 0; undone < 4; undone++) await app.solving(() => app.click(/^Undo/));
  assert.equal(await app.text(), ESCAPES);
});

test("the text to look for takes escapes and stays text", async (t) => {
  const app = await visit(t);
  const text = 'const clean = (s) => s.replace(/\\n/g, " ")';
  await app.type(text);
  assert.equal(await ask(app, /contain/), CAN);
  const field = app.page.getByLabel("The text to look for");
  const lookFor = async (typed: string): Promise<string> => {
    await field.fill(typed);
    await app.solving(() => field.press("Enter"));
    return verdict(app);
  };
  assert.equal(await lookFor("\\n"), "No, the result never contains \\n");
  assert.equal(await lookFor('<img>`")); \\\\'), 'Yes, the result can contain <img>`")); \\\\');
  assert.equal((await app.hook("model").textContent()).trim(), 'input = "<img>`\\")); \\\\"');
  assert.equal(await app.page.locator(".right img").count(), 0);
  await app.editor.click();
  await app.solving(() => app.page.keyboard.press("ControlOrMeta+z"));
  assert.equal(await field.inputValue(), "\\n");
});

test("the question follows a change to the code, but not a change to its check", async (t) => {
  const app = await visit(t);
  await app.type("const clean = (s) => decodeURIComponent(s).replace(/</g, '');");
  assert.equal(await ask(app, /contain/), "It fails: the code throws on this input");
  await app.type((await app.text()).replace("decodeURIComponent(s)", "s"));
  assert.equal(await verdict(app), NEVER);
  await app.type((await app.text()).replace("(!", "("));
  assert.deepEqual([await verdict(app), await app.hook("asked").count()], ["Counterexample", 0]);
});

const STRIP = 'const strip = (s) => s.replace(/<\\/script>|</g, "");';

/** What is pasted, the question once it has been prepared, and the start of the answer. */
const SNIPPETS: [string, RegExp, string][] = [
  ['x.replace(/<script>/gi, "")', /idempotent/, "No"],
  ["(s) => s.trim()", /idempotent/, "Yes"],
  ["(s: string): string => s.trim()", /idempotent/, "Yes"],
  ['function (s) { return s.replace(/</g, ""); }', /contain/, NEVER],
  ['let s = input.trim();\ns = s.replace(/</g, "b");\nconsole.log(s)', /contain/, NEVER],
  ["/^[a-z]+$/", /accepts contain/, "No"],
  ["/^[a-z]+$/m", /accepts contain/, "Yes"],
  ['const NAME = new RegExp("^[a-z]+$");', /contain/, "Yes"],
  ["/<b>/g", /result of remove contain/, CAN],
  [`Try this:\n\n\`\`\`js\n${STRIP}\n\`\`\`\nIt's safe.`, /contain/, NEVER],
  [
    `<p>Hi</p>\n<script type="module">\n${STRIP}\nconst end = "</script>";\n</script>`,
    /contain/,
    NEVER,
  ],
  [`<script>${STRIP}</script>`, /contain/, NEVER],
];

test("a snippet or a wrapped text is made fit for questions by a click, which can be undone", async (t) => {
  const app = await visit(t);
  for (const [text, question, answer] of SNIPPETS) {
    await app.type(text);
    assert.equal(await verdict(app), "No check yet", text);
    await app.solving(() => app.hook("prepare").click());
    assert.ok((await ask(app, question)).startsWith(answer), await app.text());
    for (let undone = 0; undone < 2; undone++) await app.solving(() => app.click(/^Undo/));
    assert.equal(await app.text(), text);
  }
});

test("loose claims, lines of a path program and a check in a fence each become a check", async (t) => {
  const app = await visit(t);
  const mixed = 'y := x.replace(/ab/g, "")\nassert contains(y, "ab") # Again\nassert len(x) < ';
  for (const [text, status] of [
    ['const y = x.trim()\nassert(!y.startsWith(" "))', "unsat"],
    ['const trim = (s) => s.trim();\nassert(trim(x) !== "a")', "sat"],
    [`${mixed}5`, "sat"],
    [`${mixed}4`, "unsat"],
    ["```ts\nfunction check(s: string) { assert(s); }\n```", "sat"],
  ]) {
    assert.equal(await app.type(text), "error", text);
    assert.equal(await app.solving(() => app.hook("prepare").click()), status, await app.text());
  }
});

test("a line of a template that starts with # is left as it is", async (t) => {
  const app = await visit(t);
  const template = "`\n# ${name}\nassert x\n`";
  await app.type(`const title = (name) => ${template};`);
  await ask(app, /contain/);
  assert.ok((await app.text()).includes(template));
  for (const start of ["const text = ", "# A title\nname := x.trim()\nconst text = "]) {
    await app.type(start + template.replace("name", "name.trim()"));
    await app.solving(() => app.hook("prepare").click());
    assert.ok((await app.text()).includes("`\n# ${name.trim()}\nassert x\n`"), await app.text());
  }
});

test("a path program keeps its errors, and lines with no JavaScript reading stay as comments", async (t) => {
  const app = await visit(t);
  for (const text of [
    "y := revers(x)",
    "let A = /a*/\nassert x in A and",
    "function f(s) = trim(s\ny := f(x)",
    "(assert (= (str.len x) 1)",
    "(assert (str.len))",
    "x.trim(",
    "def clean(s):\n  return s.strip()",
  ]) {
    assert.equal(await app.type(text), "error");
    await app.page.locator(".problems .error").first().waitFor();
    assert.equal(await app.hook("offer").count(), 0, text);
  }
  await app.type("y := x.trim()\nassert y in /a+/");
  await app.page.locator(".problems .error").first().waitFor();
  await app.solving(() => app.click("Rewrite it all as JavaScript"));
  assert.match(await ask(app, /idempotent/), /^Yes/);
  assert.match(await app.text(), /^\/\/ assert y in \/a\+\/$/m);
});

/** All words of up to so many parts. */
function words(parts: string[], most: number): string[] {
  if (most === 0) return [""];
  const shorter = words(parts, most - 1);
  return ["", ...parts.flatMap((part) => shorter.map((rest) => part + rest))];
}

/** A ready claim as the page writes it, run in Node. */
async function claim(t: TestContext, name: RegExp): Promise<(word: string) => boolean> {
  const app = await visit(t);
  await app.type("const same = (s) => s;");
  await ask(app, name);
  const prelude = "let holds; const assert = (claim) => { holds &&= claim; };";
  return runInNewContext(`${prelude}\n${await app.text()}\n(s) => (holds = true, check(s), holds)`);
}

test("what is claimed to be one word to a shell is one to sh and bash, with nothing expanded", async (t) => {
  const holds = await claim(t, /shell/);
  const passed = words([..."a \n\\'\"$`;*?[]{},#~=!é"], 4).filter(holds);
  assert.ok(["a", "''", "'$a'", '"\\$"', "\\;", "a=a"].every((word) => passed.includes(word)));
  const unquote = (word: string): string =>
    word.replace(
      /\\([^])|'([^']*)'|"((?:[^"\\]|\\[^])*)"/g,
      (_, escaped, single, double) =>
        escaped ?? single ?? double.replace(/\\(?:\n|([$`"\\]))/g, "$1"),
    );
  // Each word is given to a function that prints how many arguments it has, and the first.
  const input = `f() { printf '%s\\0' "$#$1"; }\n${passed.map((word) => `f ${word}\n`).join("")}`;
  for (const shell of ["sh", "bash"]) {
    const { stdout } = spawnSync(shell, { input, encoding: "utf8", cwd: "static/lessons" });
    assert.deepEqual(
      stdout.split("\0").slice(0, -1),
      passed.map((word) => `1${unquote(word)}`),
    );
  }
});

test("the claims about links and paths agree with Node's parsers", async (t) => {
  const isLink = await claim(t, /script scheme/);
  const parts = ["java", "SCRIPT", "vb", "data", ":", "\t", "\n", " ", "\u0001", "\u00a0", "/"];
  for (const word of words(parts, 4)) {
    const scheme = URL.canParse(word) ? new URL(word).protocol : "";
    assert.equal(isLink(word), !["javascript:", "vbscript:", "data:"].includes(scheme), word);
  }
  const isPath = await claim(t, /segment/);
  for (const word of words([".", "/", "\\", "a", "\n"], 5).filter(isPath)) {
    assert.ok(posix.join("/in", word).startsWith("/in"), word);
    assert.ok(win32.join("\\in", word).startsWith("\\in"), word);
  }
  assert.ok(isPath("a../...") && !isPath("a\\.."));
});

for (const [where, viewport] of Object.entries({ projector: DESK, phone: PHONE })) {
  test(`the keyboard asks a question, which fits a ${where} with its answer`, async (t) => {
    const app = await visit(t, { viewport });
    await app.type(ESCAPES);
    if (viewport === DESK) await app.click("Present");
    await app.button(/order of/).focus();
    await app.solving(() => app.page.keyboard.press("Enter"));
    await app.page.keyboard.press("Tab");
    assert.equal(await app.page.locator(":focus").getAttribute("aria-label"), "Function");
    assert.deepEqual(await app.page.evaluate(inspect, ".verdict, .narration, .stage"), []);
    assert.ok(await app.page.evaluate(() => document.body.scrollWidth <= innerWidth));
  });
}
