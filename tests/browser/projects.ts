/** Runs the projects in `cli/tests/projects/`, whose README says how they are written. */

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const PROJECTS = "cli/tests/projects";

function make(kind: string, path: string, target: string, body: string): void {
  mkdirSync(dirname(path), { recursive: true });
  if (kind === "file") writeFileSync(path, body);
  else if (kind === "link") symlinkSync(target, path);
  else if (kind === "pipe") execFileSync("mkfifo", [path]);
  else if (kind === "huge") writeFileSync(path, Buffer.alloc(40 << 20));
  else if (kind === "latin1") writeFileSync(path, "// café", "latin1");
  else assert.fail(`there is no section ${kind}`);
}

function assertParts(printed: string, parts: string[]): void {
  let from = 0;
  for (const part of parts) {
    const isUnwanted = part.startsWith("!");
    const at = isUnwanted ? printed.indexOf(part.slice(1)) : printed.indexOf(part, from);
    assert.equal(at < 0, isUnwanted, `at ${part}:\n${printed}`);
    if (!isUnwanted) from = at + part.length;
  }
}

/** Writes a project's files into `root`, and holds `command` to what the project expects. */
export function checkProject(name: string, root: string, command: string): void {
  const [, ...texts] = readFileSync(join(PROJECTS, name), "utf8").split("\n=== ");
  const sections = texts.map((text) => {
    const [head, ...lines] = text.split("\n");
    return { words: head.split(" "), lines };
  });
  for (const { words, lines } of sections.filter((it) => it.words[0] !== "exit")) {
    make(words[0], join(root, words[1]), words[2], lines.join("\n"));
  }
  for (const { words, lines } of sections.filter((it) => it.words[0] === "exit")) {
    const run = spawnSync(command, words.slice(2), { cwd: root, encoding: "utf8" });
    const printed = run.stdout + run.stderr;
    assertParts(printed, [...lines, `!${root}`]);
    assert.equal(run.status, Number(words[1]), `${words.join(" ")}:\n${printed}`);
  }
}
