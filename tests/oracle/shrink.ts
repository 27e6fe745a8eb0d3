// Cuts a check that shows a fault down to what the fault needs.
import { type Answer, type Case, type Solver, ask, fault } from "./judge.js";

const MOST_ROUNDS = 60;
/** After so long, the smallest text so far will do. */
const MILLISECONDS = 30_000;
/** The solver is asked about so many smaller texts in one go. */
const AT_ONCE = 10;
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

export async function shrink(solver: Solver, original: Case): Promise<string> {
  // The words of a fault, without the inputs that it quotes.
  const faultOf = async (text: string, answer: Answer) =>
    (await fault({ ...original, text }, answer))?.replace(/[[(][^]*[\])]/, "");
  // The solver has its shortcuts for every other text, and a fault may show only with them or only without.
  const faultsOf = async (texts: string[]) => {
    const twice = texts.flatMap((text) => [text, text]);
    const found = [];
    for (const [at, answer] of ask(solver, twice).entries()) {
      found.push({ text: twice[at]!, problem: await faultOf(twice[at]!, answer) });
    }
    return found.filter((it) => it.problem !== undefined);
  };
  const wanted = (await faultsOf([original.text]))[0]?.problem;
  if (wanted === undefined) return original.text;
  const deadline = Date.now() + MILLISECONDS;
  const firstFaulty = async (texts: string[]) => {
    for (let start = 0; start < texts.length && Date.now() < deadline; start += AT_ONCE) {
      const faults = await faultsOf(texts.slice(start, start + AT_ONCE));
      const same = faults.find((it) => it.problem === wanted);
      if (same) return same.text;
    }
    return undefined;
  };
  let { text } = original;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const next = await firstFaulty(smaller(text));
    if (next === undefined) break;
    text = next;
  }
  return text;
}
