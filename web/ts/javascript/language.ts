/** Highlighting and completion for JavaScript and TypeScript. Completion offers only what a check may use. */

import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import {
  javascriptLanguage,
  localCompletionSource,
  typescriptLanguage,
} from "@codemirror/lang-javascript";
import { indentOnInput, LanguageSupport, type LRLanguage, syntaxTree } from "@codemirror/language";

import { JAVASCRIPT_METHODS, JAVASCRIPT_WORDS } from "../vocabulary.js";

function complete(context: CompletionContext): CompletionResult | null {
  const { name } = syntaxTree(context.state).resolveInner(context.pos, -1);
  if (/String|Comment|RegExp|Definition/.test(name)) return null;
  const typed = context.matchBefore(/[\p{L}\p{N}_$]*/u) ?? { from: context.pos, text: "" };
  const isMember = /(?<!\.)\.$/.test(
    context.state.sliceDoc(Math.max(0, typed.from - 2), typed.from),
  );
  if (!context.explicit && !isMember && typed.text.length < 2) return null;
  const own = isMember ? [] : (localCompletionSource(context)?.options ?? []);
  const options = [...own, ...(isMember ? JAVASCRIPT_METHODS : JAVASCRIPT_WORDS).values()];
  // A whole word needs no list, and Enter after it should start a new line.
  if (!context.explicit && options.some(({ label }): boolean => label === typed.text)) return null;
  return { from: typed.from, options };
}

function support(language: LRLanguage): LanguageSupport {
  return new LanguageSupport(language, [
    language.data.of({ autocomplete: complete }),
    indentOnInput(),
  ]);
}

export const javascript = support(javascriptLanguage);
export const typescript = support(typescriptLanguage);
