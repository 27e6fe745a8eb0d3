/** The ready questions about a snippet, each with the `check` that asks it. */

import { declaration, paragraphs, readSnippet, type Snippet } from "./snippet.js";
import type { Subject } from "./subjects.js";

/** `web/src/browser/host.rs` reads these two. */
export interface Offer {
  /** Whether some lines are in the path language, so that its errors still matter. */
  isMixed: boolean;
  questions: ReadyQuestion[];
}

export interface ReadyQuestion {
  /** Backquotes hold code. */
  title: string;
  /** If the question goes on with a text that the user may change, a first suggestion. */
  needle?: string;
  /** The whole new program. */
  write(needle: string): string;
}

/** Questions are offered about so many of the last functions of each kind. */
const MOST_SUBJECTS = 2;

/** What to offer for a text that the solver could not read, if it looks like JavaScript. */
export function offerFor(text: string): Offer | undefined {
  let snippet: Snippet | undefined;
  try {
    snippet = readSnippet(text);
  } catch (error) {
    // An expression may nest deeper than the stack allows. The solver's own error then stands.
    if (!(error instanceof RangeError)) throw error;
  }
  if (!snippet) return undefined;
  const questions = [...ownQuestion(snippet), ...questionsAbout(snippet)];
  return questions.length > 0 ? { isMixed: snippet.isMixed, questions } : undefined;
}

function ownQuestion({ own }: Snippet): ReadyQuestion[] {
  if (!own) return [];
  const title = own.hasClaims
    ? "Can an `assert` fail?"
    : "Can some input meet all these conditions?";
  return [{ title, write: (): string => own.code }];
}

function questionsAbout({ code, subjects, invented }: Snippet): ReadyQuestion[] {
  const label = ({ name, kind }: Subject): string => {
    const isAlone = invented.length === 1 && invented.includes(name);
    return isAlone ? `this ${kind === "regex" ? "regex" : "code"}` : `\`${name}\``;
  };
  /** `lines` is given the check's parameters, which hide none of the names that it uses. */
  const ask = (
    title: string,
    { parameters }: Subject,
    lines: (inputs: string[], needle: string) => string[],
    { needle, extra = "" }: { needle?: string; extra?: string } = {},
  ): ReadyQuestion => {
    const inputs = parameters.map(unused);
    const write = (chosen: string): string =>
      paragraphs(code, extra, declaration("check", inputs, lines(inputs, JSON.stringify(chosen))));
    return { title, needle, write };
  };
  const unused = (name: string): string =>
    subjects.some((it): boolean => it.name === name) ? unused(`${name}_`) : name;
  const chosen = (isOfKind: (subject: Subject) => boolean): Subject[] => {
    const all = subjects.filter((it): boolean => isOfKind(it) && it.parameters.length > 0);
    // A function that others call is still worth a question. A regex that they use is not.
    const kept = all.filter((it): boolean => !it.isHelper || it.kind !== "regex");
    const helpers = kept.filter(({ isHelper }): boolean => isHelper);
    const others = kept.filter(({ isHelper }): boolean => !isHelper);
    return (others.length > 0 ? others : helpers).slice(-MOST_SUBJECTS);
  };
  const cleaners = chosen(({ kind, regex }): boolean =>
    kind === "regex" ? !/^\/\^.*\$\/\w*$/.test(regex) : kind === "cleaner",
  );
  const validators = chosen(({ kind }): boolean => kind !== "cleaner");
  const questions: ReadyQuestion[] = [];

  for (const it of cleaners) {
    const what = it.kind === "regex" ? `removing ${label(it)}` : label(it);
    const [result, once] = [unused("result"), unused("once")];
    questions.push(
      ask(
        `Can the result of ${what} contain`,
        it,
        (inputs, needle): string[] => [
          `const ${result} = ${cleaned(it, inputs)};`,
          `assert(!${result}.includes(${needle}));`,
        ],
        { needle: suggestion(it.regex, code) },
      ),
      ask(
        `Is ${what} idempotent, so that a second pass changes nothing?`,
        it,
        (inputs): string[] => [
          `const ${once} = ${cleaned(it, inputs)};`,
          `assert(${cleaned(it, [once, ...inputs.slice(1)])} === ${once});`,
        ],
      ),
    );
  }
  const [f, g] = cleaners.filter(({ parameters }): boolean => parameters.length === 1);
  if (f && g) {
    const both = (a: Subject, b: Subject, inputs: string[]): string =>
      cleaned(b, [cleaned(a, inputs)]);
    questions.push(
      ask(`Does ${label(g)} undo ${label(f)}?`, f, (inputs): string[] => [
        `assert(${both(f, g, inputs)} === ${inputs[0]});`,
      ]),
      ask(`Do ${label(f)} and ${label(g)} give the same?`, f, (inputs): string[] => [
        `assert(${cleaned(f, inputs)} === ${cleaned(g, inputs)});`,
      ]),
      ask("Does their order matter?", f, (inputs): string[] => [
        `assert(${both(f, g, inputs)} === ${both(g, f, inputs)});`,
      ]),
    );
  }

  const [first, second] = validators;
  const agree = (a: Subject, b: Subject, inputs: string[]): string[] => [
    `assert(${truth(a, inputs)} === ${truth(b, inputs)});`,
  ];
  if (first && second) {
    const title = `Do ${label(first)} and ${label(second)} agree on every input?`;
    questions.push(ask(title, first, (inputs): string[] => agree(first, second, inputs)));
  }
  for (const it of validators) {
    questions.push(
      ask(
        `Can an input that ${label(it)} accepts contain`,
        it,
        (inputs, needle): string[] => [
          `assume(${accepts(it, inputs)});`,
          `assert(!${inputs[0]}.includes(${needle}));`,
        ],
        { needle: "<" },
      ),
    );
  }
  if (first && !second) {
    const other: Subject = { ...first, name: unused("other"), kind: "validator" };
    const extra = `// Put the other validator here.\nconst ${other.name} = (text) => /^[a-z]+$/.test(text);`;
    const title = `Does ${label(first)} agree with another validator?`;
    questions.push(ask(title, first, (inputs): string[] => agree(first, other, inputs), { extra }));
  }
  return questions;
}

function cleaned({ name, kind }: Subject, inputs: string[]): string {
  return kind === "regex" ? `${inputs[0]}.replace(${name}, "")` : `${name}(${inputs.join(", ")})`;
}

function accepts({ name, kind }: Subject, inputs: string[]): string {
  return kind === "regex" ? `${name}.test(${inputs[0]})` : `${name}(${inputs.join(", ")})`;
}

/** A function may answer with `null` or a match, which `===` would tell from `false` and `true`. */
function truth(subject: Subject, inputs: string[]): string {
  const test = accepts(subject, inputs);
  return subject.kind === "regex" ? test : `Boolean(${test})`;
}

/**
 * What a cleaner probably means to remove: the text that its regex starts with, such as `<script` for
 * `/<script.*?>/gi`. That is no guess if the code writes it too, as an escaper of `&` does.
 */
function suggestion(regex: string, code: string): string {
  const start = /^\/((?:(?:[^\\/.*+?()[\]{}|^$]|\\\W)(?![*?{]))+)/.exec(regex);
  const text = start?.[1]?.replace(/\\(.)/g, "$1");
  return text && !code.includes(`"${text}`) && !code.includes(`'${text}`) ? text : "<";
}
