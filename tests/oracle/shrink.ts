// Cuts a check that shows a fault down to what the fault needs.
import { type Case, type Solver, ask, fault } from "./judge.js";

const MOST_ROUNDS = 60;
/** What a part in brackets is replaced by. */
const STAND_INS = ["", '("")', "(0)", "{}"];

/** The text without one line, or without one part in brackets. The shortest come first. */
function smaller(text: string): string[] {
  const lines = text.split("\n");
  const found = lines.map((_, at) => lines.toSpliced(at, 1).join("\n"));
  const opened: number[] = [];
  for (const { 0: bracket, index } of text.matchAll(/[()[\]{}]/g)) {
    if ("([{".includes(bracket)) {
      opened.push(index);
      continue;
    }
    const start = opened.pop() ?? index;
    const [before, after] = [text.slice(0, start), text.slice(index + 1)];
    const kept = [...STAND_INS, text.slice(start + 1, index)];
    found.push(...kept.map((part) => before + part + after));
    // The whole statement that it ends.
    found.push(before.replace(/.*$/, "") + after);
  }
  const shorter = new Set(found.filter((it) => it.length < text.length && it.includes("check")));
  return [...shorter].toSorted((a, b) => a.length - b.length);
}

export function shrink(solver: Solver, original: Case): string {
  // The words of a fault, without the inputs that it quotes.
  const faults = (texts: string[]) =>
    ask(solver, texts).map((answer, at) =>
      fault({ ...original, text: texts[at]! }, answer)?.replace(/[[(][^]*[\])]/, ""),
    );
  let { text } = original;
  const [wanted] = faults([text]);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const candidates = smaller(text);
    const next = candidates[faults(candidates).indexOf(wanted)];
    if (next === undefined) break;
    text = next;
  }
  return text;
}
