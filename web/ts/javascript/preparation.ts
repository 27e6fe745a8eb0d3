/**
 * Edits that turn what was pasted into JavaScript with a function to ask about. Each is offered as a
 * button, and none is made unasked.
 */

import { prepareSnippet } from "./snippet.js";
import { unwrap } from "./wrappers.js";

/** `web/src/browser/host.rs` reads this. */
export interface Preparation {
  /** Why it is needed. Backquotes hold code. */
  reason: string;
  /** What its button says. */
  label: string;
  /** The whole new text. */
  text: string;
  /** Whether some lines are in the path language, so that its errors still matter. */
  isMixed: boolean;
  /** Whether the text has claims of its own, which then come before any ready question. */
  hasClaims?: boolean;
}

/** A longer text is no snippet, and would hold up the page. */
const LONGEST = 100_000;

/** What to offer for a text that the solver could not read. */
export function preparationFor(text: string): Preparation | undefined {
  try {
    return text.length > LONGEST ? undefined : (unwrap(text) ?? prepareSnippet(text));
  } catch (error) {
    // An expression may nest deeper than the stack allows. The solver's own error then stands.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
