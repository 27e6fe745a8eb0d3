/** The page, as a user works it. */

import { readFile } from "node:fs/promises";

export const DESK = { width: 1280, height: 720 };
export const PHONE = { width: 360, height: 740 };

export class Playground {
  /** Opens the page in a fresh profile. `before` may prepare the profile. */
  static async open(browser, url, { before, ...options } = {}) {
    const context = await browser.newContext({
      viewport: DESK,
      serviceWorkers: "block",
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    context.setDefaultTimeout(60_000);
    await before?.(context);
    const app = new Playground(await context.newPage());
    await app.page.goto(url);
    await app.settle();
    return app;
  }

  /** `errors` gathers whatever reaches the console as an error. */
  constructor(page, errors = []) {
    this.page = page;
    this.errors = errors;
    page.on("pageerror", (error) => this.errors.push(String(error)));
    page.on("console", (it) => it.type() === "error" && this.errors.push(it.text()));
  }

  close() {
    return this.page.context().close();
  }

  hook(name) {
    return this.page.getByTestId(name);
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: typeof name === "string" }).first();
  }

  async click(...names) {
    for (const name of names) await this.button(name).click();
  }

  /** Waits until the solve has ended, and the step's sentence and pictures are there. */
  async settle() {
    // On a busy machine, Yew puts a change off until a timer that it has set.
    await this.page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
    await this.page.waitForFunction(() => {
      const [verdict, step, sentence] = ["verdict", "step", "sentence"].map(
        (name) => document.querySelector(`[data-testid=${name}]`)?.dataset,
      );
      const isBusy = !verdict || document.querySelector("[aria-busy=true], .late:not([hidden] *)");
      return !isBusy && step?.index === sentence?.index;
    });
  }

  /** Does something that starts a solve, and gives its status. */
  async solving(action) {
    await this.starting(action);
    await this.settle();
    return this.status();
  }

  async starting(action) {
    const run = await this.hook("verdict").getAttribute("data-run");
    await action();
    await this.page.locator(`[data-testid=verdict]:not([data-run="${run}"])`).waitFor();
  }

  status() {
    return this.hook("verdict").getAttribute("data-status");
  }

  choose(content, name = "program.sl") {
    const file = { name, mimeType: "text/plain", buffer: Buffer.from(content) };
    return this.hook("open-file").setInputFiles(file);
  }

  openFile(content, name) {
    return this.solving(() => this.choose(content, name));
  }

  async example(title) {
    await this.click("Examples");
    return this.solving(() => this.hook("example").filter({ hasText: title }).click());
  }

  /** Each example's title and stated verdict. */
  async examples() {
    await this.click("Examples");
    const examples = await this.hook("example").evaluateAll((buttons) =>
      buttons.map(({ children }) => [...children].map((child) => child.textContent)),
    );
    await this.click("Close");
    return examples.map(([title, word]) => [title, { fails: "sat", holds: "unsat" }[word] ?? word]);
  }

  /** Opens one of our lessons, by its number in the menu. */
  async lesson(number) {
    await this.click("Examples");
    await this.hook("lesson-link")
      .nth(number - 1)
      .click();
    await this.settle();
  }

  /** Presses Page Down for as long as there is a way on, and calls `look` at each place. */
  async clickThrough(look) {
    await look();
    while (!(await this.hook("step-forward").getAttribute("aria-disabled"))) {
      await this.press("PageDown");
      await look();
    }
  }

  get editor() {
    return this.page.getByRole("textbox", { name: "Program" });
  }

  async text() {
    await this.editor.waitFor();
    return (await this.page.locator(".cm-line").allTextContents()).join("\n");
  }

  /** Replaces the program, without waiting for its solve. */
  async write(text) {
    await this.editor.click();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  type(text) {
    return this.solving(() => this.write(text));
  }

  async step() {
    return Number(await this.hook("step").getAttribute("data-index"));
  }

  async stepCount() {
    return Number(await this.hook("step").getAttribute("data-count"));
  }

  async forward() {
    await this.hook("step-forward").click();
    await this.settle();
  }

  /** Goes to the step with this index. */
  async seek(step: number): Promise<void> {
    await this.page.getByRole("slider").fill(String(step));
    await this.settle();
  }

  /** Clicks the search tree's nth step of a kind. */
  async goTo(kind, nth = 0) {
    await this.hook("tree").locator(`.${kind} button`).nth(nth).click();
    await this.settle();
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
    await this.settle();
  }

  /** Presses Share, and gives the address. */
  async share() {
    await this.hook("share").click();
    await this.page.waitForURL(/#v/);
    return this.page.url();
  }

  /** Opens another tab in the same profile. */
  async tab(url: string): Promise<Playground> {
    const other = new Playground(await this.page.context().newPage(), this.errors);
    await other.page.goto(url);
    await other.settle();
    return other;
  }

  async reload(): Promise<void> {
    await this.page.reload();
    await this.settle();
  }

  /** The titles of the user's drafts, the newest first. */
  async drafts(): Promise<string[]> {
    await this.click("Examples");
    await this.button("New program").waitFor();
    const titles: string[] = await this.hook("draft").locator("span").allTextContents();
    await this.click("Close");
    return titles;
  }

  field(name: string) {
    return this.page.getByRole("dialog").getByLabel(name, { exact: true });
  }

  /** Pins a note to the step. `more` may fill in the rest of the form. */
  async pin(note: string, more?: () => Promise<unknown>): Promise<void> {
    await this.click("Pin a note");
    await this.field("Note").fill(note);
    await more?.();
    await this.click("Pin it");
    await this.settle();
  }

  /** Clicks a button, and gives the file that it saves. */
  async download(name) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.click(name)]);
    return readFile(await download.path());
  }
}
