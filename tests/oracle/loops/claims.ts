// Claims about a loop's result, whose verdict Node knows from every word of a finite language.
//
// Say that the inputs are `/^[ab]{0,2}$/`, and Node finds that the result is "b" for just "b" and "ab". Then
// `assert((r === "b") === /^(?:b|ab)$/.test(s))` holds, and a machine with a wrong run refutes it. With "ab" left
// out it has one counterexample, and a machine that lacks that run proves it.
import { literal } from "../programs.js";
import type { Random } from "../random.js";
import { escaped } from "../regexes.js";
import type { Letters } from "./letters.js";

/** A call of the function that has returned. */
export interface Call {
  s: string;
  t: string;
  r: unknown;
}

/** A claim lists at most so many words. */
const MOST_LISTED = 12;

const spelt = (word: string) => word.split("").map(escaped).join("");
export const among = (words: string[]) =>
  words.length > 0 ? `/^(?:${[...new Set(words)].map(spelt).join("|")})$/` : "/[]/";
const shown = (value: unknown) => (typeof value === "string" ? literal(value) : String(value));
const testOf = (condition: string) =>
  new Function("{ s, r }", `return ${condition};`) as (call: Call) => boolean;

/**
 * Each edge of a class beside the common letters, and longer words with a choice of letters at each place.
 *
 * With a `depth` of 9 it also has nine of one letter and then eight to ten of another. A machine that only counts
 * up to some smaller number gets one of those wrong.
 */
export function language(
  random: Random,
  letters: Letters,
  depth: number,
): { regex: string; words: string[] } {
  const [edges, common] = [[...letters.edges], [...new Set(letters.common)]];
  const some = () => [...new Set(random.several(2, 2, () => random.pick(common)))];
  const products = [
    random.pick([
      [common, edges, some()],
      [edges, common],
      [some(), some(), edges],
    ]),
    random.several(4, 6, some),
  ];
  // Each word may stop early.
  const regexOf = (sets: string[][]) =>
    sets.reduceRight((rest, set) => `(?:[${set.map(escaped).join("")}]${rest})?`, "");
  const wordsOf = ([first, ...rest]: string[][]): string[] =>
    first ? ["", ...wordsOf(rest).flatMap((tail) => first.map((it) => it + tail))] : [""];
  const [open = "", close = ""] = common;
  const counts = depth > 0 ? [depth - 1, depth, depth + 1] : [];
  const deep = counts.map((count) => open.repeat(depth) + close.repeat(count));
  const words = [...new Set([...products.flatMap(wordsOf), ...deep])];
  return { regex: `/^(?:${[...products.map(regexOf), ...deep.map(spelt)].join("|")})$/`, words };
}

/** A condition on the result `r`, which is often true of this one. */
function observation(random: Random, letters: Letters, { r }: Call): string {
  const compared = () => random.pick(["===", "===", "<", ">"]);
  if (typeof r === "number" && random.oneIn(2))
    return `r ${compared()} ${random.pick([r, "s.length"])}`;
  if (typeof r !== "string" || random.oneIn(2)) return `r === ${shown(r)}`;
  const start = random.below(r.length + 1);
  return random.either(
    () => `r.includes(${literal(r.slice(start, start + 2))})`,
    () => `r.startsWith(${literal(r.slice(0, start + 1))})`,
    () => `r.endsWith(${literal(r.slice(start - 1))})`,
    () =>
      `/${random.pick(["^", ""])}${letters.set()}+${letters.set()}${random.pick(["$", ""])}/.test(r)`,
    () => `r.length ${compared()} ${r.length}`,
    () =>
      random.either(
        () => `r.length ${compared()} s.length`,
        () => "r === s",
        () => `r === s.replace(/${letters.set()}/g, ${letters.word(0, 1)})`,
      ),
  );
}

/** A statement about `r`. If it is not to be true, it fails on few inputs. */
function claim(random: Random, letters: Letters, calls: Call[], isTrue: boolean): string {
  const results = [...new Set(calls.map((it) => it.r))];
  if (results.length <= 2 * MOST_LISTED && typeof results[0] === "string" && random.oneIn(4)) {
    const lacking = isTrue ? undefined : random.pick(results);
    return `assert(${among(results.filter((it) => it !== lacking) as string[])}.test(r));`;
  }
  // A result is picked first, so that a rare one is as likely as any.
  const value = random.pick(results);
  const call = random.pick(calls.filter((it) => Object.is(it.r, value)));
  const condition = observation(random, letters, call);
  const holds = testOf(condition);
  const sides = [calls.filter(holds), calls.filter((it) => !holds(it))] as const;
  const isRare = sides[0].length <= sides[1].length;
  let [few, many] = isRare ? sides : [sides[1], sides[0]];
  let guard = "";
  if (few.length > MOST_LISTED) {
    const sample = (side: Call[]) => random.several(6, MOST_LISTED, () => random.pick(side).s);
    const longest = calls.toSorted((a, b) => b.s.length - a.s.length).slice(0, 3);
    const kept = [...sample(few), ...sample(many), ...longest.map((it) => it.s)];
    guard = `if (${among(kept)}.test(s)) `;
    few = few.filter((it) => kept.includes(it.s));
    many = many.filter((it) => kept.includes(it.s));
  }
  if (!isTrue) {
    const odd = random.pick(few.length > 0 && random.oneIn(2) ? few : many);
    few = few.includes(odd) ? few.filter((it) => it !== odd) : [...few, odd];
  }
  const listed = (t: string) =>
    `${among(few.filter((it) => it.t === t).map((it) => it.s))}.test(s)`;
  const [first, second] = new Set(calls.map((it) => it.t));
  const expected =
    second === undefined
      ? listed(first!)
      : `(t === ${literal(first!)} ? ${listed(first!)} : ${listed(second)})`;
  return `${guard}assert((${condition}) ${isRare ? "===" : "!=="} ${expected});`;
}

/** One false claim, or some true ones. Compiling takes most of the time, so more of those cost little. */
export function knownClaims(random: Random, letters: Letters, calls: Call[]): string[] {
  if (random.oneIn(2)) return [claim(random, letters, calls, false)];
  return [...new Set(random.several(2, 3, () => claim(random, letters, calls, true)))];
}

/**
 * A statement about the results of all inputs, which Node can refute but not confirm. If it can be, it is one that
 * holds for these calls: it denies something that is true of two results joined.
 */
export function openClaim(random: Random, letters: Letters, calls: Call[]): string[] {
  const conditions = random.several(8, 8, () => {
    const [call, { r }] = [random.pick(calls), random.pick(calls)];
    return observation(random, letters, typeof r === "string" ? { ...call, r: r + call.r } : call);
  });
  return [`assert(!(${conditions.find((it) => !calls.some(testOf(it))) ?? conditions[0]}));`];
}
