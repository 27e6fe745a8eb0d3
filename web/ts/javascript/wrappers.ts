/** Takes code out of a Markdown fence or a `<script>` element. The text around it becomes comments. */

import type { Preparation } from "./preparation.js";
import { commented, Source } from "./tree.js";

/** In each, the second group is the code. */
const FENCE = /^[ \t]*(`{3,})[^`\n]*\n([^]*?)(?:^[ \t]*\1`*[ \t]*$|(?![^]))/gm;
/** A sanitiser is likely to have `</script>` in a string, so no quote may follow it in its line. */
const SCRIPT = /<(script)\b[^>]*>([^]*?)(?:<\/script>(?![^\n"'`]*["'`])|(?![^]))/gim;

export function unwrap(text: string): Preparation | undefined {
  if (/^\s*</.test(text) && text.search(SCRIPT) >= 0) {
    const reason = "This is HTML. Only the code in its `<script>` can be checked.";
    return { reason, label: "Keep only the code", text: inside(text, SCRIPT), isMixed: false };
  }
  const fence = text.search(FENCE);
  if (fence < 0 || new Source(text).isQuoted(fence)) return undefined;
  const reason = "This is Markdown. Only the code in its fence can be checked.";
  return { reason, label: "Keep only the code", text: inside(text, FENCE), isMixed: false };
}

function inside(text: string, wrapper: RegExp): string {
  const parts: string[] = [];
  let at = 0;
  for (const { 0: whole, 2: code = "", index } of text.matchAll(wrapper)) {
    parts.push(aside(text.slice(at, index)), code.replace(/^\s*\n/, "").trimEnd());
    at = index + whole.length;
  }
  return `${[...parts, aside(text.slice(at))].filter(Boolean).join("\n\n")}\n`;
}

function aside(text: string): string {
  return text.trim() && commented(text.trim());
}
