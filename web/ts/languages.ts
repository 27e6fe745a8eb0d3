/** Highlighting and completion for the path language and SMT-LIB. Errors come from the real parsers. */

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import {
  LanguageSupport,
  StreamLanguage,
  type StringStream,
  syntaxTree,
} from "@codemirror/language";

import { PATH_WORDS, SMTLIB_WORDS } from "./vocabulary.js";

const PATH_NAME = /[\p{L}_][\p{L}\p{M}\p{N}_']*/u;
const SMTLIB_NAME = /[^\s()";|]+/;

/** The token for a name: one of the language's own words, or else the user's. */
function classify(words: Map<string, Completion>, name: string): string {
  const type = words.get(name)?.type;
  return type === undefined ? "variableName" : type === "keyword" ? "keyword" : "typeName";
}

function pathToken(stream: StringStream): string | null {
  if (stream.eatSpace()) return null;
  if (stream.match(/^#.*/)) return "comment";
  if (stream.match(/^("(\\.|[^"\\])*"?|“[^”]*”?)/)) return "string";
  if (stream.match(/^js\/(\\.|\[(\\.|[^\]\\])*\]|[^/\\])*\/?[a-z]*/)) return "regexp";
  if (stream.match(/^(\/(\\.|\[(\\.|[^\]\\])*\]|[^/\\])*\/?|\[(\\.|[^\]\\])*\]?)/)) return "regexp";
  if (stream.match(/^\d+/)) return "number";
  if (stream.match(PATH_NAME)) return classify(PATH_WORDS, stream.current());
  return /[(){}]/.test(stream.next() ?? "") ? "bracket" : "operator";
}

/** SMT-LIB's strings and quoted symbols may run over several lines. */
interface Quoted {
  until?: string;
}

function smtlibToken(stream: StringStream, state: Quoted): string | null {
  if (state.until === undefined) {
    if (stream.eatSpace()) return null;
    if (stream.match(/^;.*/)) return "comment";
    if (stream.match(/^(\d+|#x[\da-fA-F]+)/)) return "number";
    if (stream.match(SMTLIB_NAME)) {
      return stream.current().startsWith(":")
        ? "keyword"
        : classify(SMTLIB_WORDS, stream.current());
    }
    const next = stream.next();
    if (next !== '"' && next !== "|") return "bracket";
    state.until = next;
  }
  const token = state.until === '"' ? "string" : "variableName";
  if (stream.skipTo(state.until)) {
    stream.next();
    state.until = undefined;
  } else {
    stream.skipToEnd();
  }
  return token;
}

/** Offers the language's words, and the names that the user has written near the cursor. */
function complete(
  words: Map<string, Completion>,
  name: RegExp,
  context: CompletionContext,
): CompletionResult | null {
  const tree = syntaxTree(context.state);
  if (["comment", "string", "regexp"].includes(tree.resolveInner(context.pos, -1).name))
    return null;
  const typed = context.matchBefore(name);
  if (!context.explicit && (typed?.text.length ?? 0) < 2) return null;
  const options = new Map(words);
  tree.iterate({
    from: Math.max(0, context.pos - 20_000),
    to: context.pos + 20_000,
    enter({ name: token, from, to }): void {
      const label =
        token === "variableName" && to !== context.pos && context.state.sliceDoc(from, to);
      if (label) options.set(label, { label, type: "variable", boost: 1 });
    },
  });
  // A whole word needs no list, and Enter after it should start a new line.
  if (typed && !context.explicit && options.has(typed.text)) return null;
  return { from: typed?.from ?? context.pos, options: [...options.values()] };
}

function languageData(
  comment: string,
  words: Map<string, Completion>,
  name: RegExp,
): Record<string, unknown> {
  return {
    commentTokens: { line: comment },
    autocomplete: (context: CompletionContext): CompletionResult | null =>
      complete(words, name, context),
  };
}

export const path = new LanguageSupport(
  StreamLanguage.define({
    token: pathToken,
    languageData: languageData("#", PATH_WORDS, PATH_NAME),
  }),
);

export const smtlib = new LanguageSupport(
  StreamLanguage.define<Quoted>({
    startState: (): Quoted => ({}),
    token: smtlibToken,
    languageData: languageData(";", SMTLIB_WORDS, SMTLIB_NAME),
  }),
);
