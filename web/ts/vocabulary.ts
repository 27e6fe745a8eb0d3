/** The words of the input languages. A function is listed with its arguments. */

import type { Completion } from "@codemirror/autocomplete";

function words(keywords: string, functions: string[]): Map<string, Completion> {
  const all = new Map<string, Completion>();
  for (const label of keywords.split(/\s+/)) all.set(label, { label, type: "keyword" });
  for (const signature of functions) {
    const [label = signature] = signature.split(/[ (]/);
    all.set(label, { label, type: "function", detail: signature.slice(label.length) });
  }
  return all;
}

export const PATH_WORDS = words(
  `assert alphabet int let function automaton transducer twoway in not and or true false
   start accept on emit same any begin end move left right`,
  [
    "reverse(x)",
    "replace(x, pattern, y)",
    "replaceAll(x, pattern, y)",
    "replaceShortest(x, pattern, y)",
    "replaceAllShortest(x, pattern, y)",
    "split(x, delimiter)",
    "toUpper(x)",
    "toLower(x)",
    "trim(x)",
    "escapeString(x)",
    "addslashes(x)",
    "htmlEscape(x)",
    "htmlUnescape(x)",
    "substr(x, from, length)",
    "charAt(x, i)",
    "contains(x, part)",
    "startsWith(x, part)",
    "endsWith(x, part)",
    "len(x)",
    "count(x, letter)",
    "indexOf(x, part, from)",
  ],
);

/** It is no word, so a variable may still be called `js`. */
PATH_WORDS.set("js/", { label: "js/", type: "keyword", detail: "regex/flags" });

export const SMTLIB_WORDS = words(
  `assert check-sat check-sat-assuming declare-const declare-fun define-fun define-fun-rec
   define-funs-rec get-model get-value get-unsat-core set-logic set-option set-info push pop reset
   exit let and or not xor ite distinct true false String Int Bool RegLan`,
  [
    "str.++ s t",
    "str.len s",
    "str.< s t",
    "str.<= s t",
    "str.at s i",
    "str.substr s from length",
    "str.prefixof part s",
    "str.suffixof part s",
    "str.contains s part",
    "str.indexof s part from",
    "str.replace s part t",
    "str.replace_all s part t",
    "str.replace_re s r t",
    "str.replace_re_all s r t",
    "str.replace_re_longest s r t",
    "str.replace_re_longest_all s r t",
    "str.reverse s",
    "str.is_digit s",
    "str.to_code s",
    "str.from_code n",
    "str.to_int s",
    "str.from_int n",
    "str.to_re s",
    "str.in_re s r",
    "re.none",
    "re.all",
    "re.allchar",
    "re.++ r q",
    "re.union r q",
    "re.inter r q",
    "re.diff r q",
    "re.comp r",
    "re.* r",
    "re.+ r",
    "re.opt r",
    "re.range first last",
    "re.loop min max",
    "re.^ n",
  ],
);

export const JAVASCRIPT_WORDS = words(
  `function const let var if else for of while do break continue switch case default return throw
   try catch new typeof true false null undefined Math Object Array Set Map Error console`,
  [
    "assert(claim)",
    "assume(condition)",
    "encodeURI(text)",
    "encodeURIComponent(text)",
    "decodeURIComponent(text)",
    "parseInt(text, radix)",
    "String(value)",
    "Number(value)",
    "Boolean(value)",
    "RegExp(source, flags)",
  ],
);

/** What may follow a dot. */
export const JAVASCRIPT_METHODS = words("length index groups lastIndex", [
  "includes(part)",
  "startsWith(part)",
  "endsWith(part)",
  "indexOf(part, from)",
  "lastIndexOf(part)",
  "search(regex)",
  "test(text)",
  "exec(text)",
  "match(regex)",
  "matchAll(regex)",
  "replace(pattern, replacement)",
  "replaceAll(pattern, replacement)",
  "slice(start, end)",
  "substring(start, end)",
  "substr(start, length)",
  "charAt(index)",
  "charCodeAt(index)",
  "at(index)",
  "concat(text)",
  "trim()",
  "trimStart()",
  "trimEnd()",
  "padStart(length, filler)",
  "padEnd(length, filler)",
  "repeat(count)",
  "split(separator)",
  "toLowerCase()",
  "toUpperCase()",
  "join(separator)",
  "push(item)",
  "pop()",
  "some(test)",
  "every(test)",
  "map(change)",
  "filter(test)",
  "has(item)",
]);
