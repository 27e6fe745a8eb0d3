/**
 * Turns the lines of a path program into JavaScript, for someone who has mixed the two.
 *
 * `y := x.trim()` becomes `let y = x.trim();`, and `assert contains(y, "a")` becomes
 * `assume(y.includes("a"));`. A line that has no such reading is kept as a comment.
 */

import type { SyntaxNode } from "@lezer/common";

import { children, Source, within } from "./tree.js";

/** The path language's tests that JavaScript has as methods. */
const METHODS = new Map([
  ["contains", "includes"],
  ["startsWith", "startsWith"],
  ["endsWith", "endsWith"],
]);

export interface Translation {
  text: string;
  /** Whether any line was in the path language. */
  isMixed: boolean;
  /** Whether every such line has been translated. */
  isWhole: boolean;
}

/** `isKnown` tells whether a function of that name means something in the JavaScript. */
export function translate(text: string, isKnown: (name: string) => boolean): Translation {
  const result = { text: "", isMixed: false, isWhole: true };
  const seen = new Set<string>();
  const whole = new Source(text);
  const line = (original: string, start: number): string => {
    if (whole.isQuoted(start)) return original;
    if (/^\s*#/.test(original)) return original.replace("#", "//");
    const match =
      /^\s*(?:([\p{L}_][\p{L}\p{N}_]*)\s*:=|(assert|alphabet|int)\s+(?=[^\s=]))(.*)/u.exec(
        original,
      );
    // With brackets around all of it, an `assert` is JavaScript's.
    if (!match || /^\s*assert\s*\(.*\);?\s*$/.test(original)) return original;
    const [, target, keyword, rest = ""] = match;
    result.isMixed = true;
    const value = target || keyword === "assert" ? expression(rest, isKnown) : undefined;
    if (value === undefined) {
      result.isWhole = false;
      return `// ${original}`;
    }
    for (const name of new Source(value).variables()) seen.add(name);
    if (!target) return `assume(${value});`;
    const declaration = seen.has(target) ? "" : "let ";
    seen.add(target);
    return `${declaration}${target} = ${value};`;
  };
  const translated = text.replace(/^.+$/gm, line);
  // In JavaScript alone, a line that starts with `#` is a private field.
  result.text = result.isMixed ? translated : text;
  return result;
}

/** The expression in JavaScript, if it has a reading there. */
function expression(written: string, isKnown: (name: string) => boolean): string | undefined {
  const source = new Source(
    written
      .replace(/\s+#[^"'`/]*$/, "")
      .replace(/;\s*$/, "")
      .trim(),
  );
  const isMembership = within(source.root, "in").length > 0;
  if (source.hasError || isMembership || !source.text) return undefined;
  const text = withMethods(source, source.root);
  return new Source(text).callees().every(isKnown) ? text : undefined;
}

/** The node's text, with `len(x)` as `x.length`, and likewise for the tests. */
function withMethods(source: Source, node: SyntaxNode): string {
  const list = node.name === "CallExpression" ? node.getChild("ArgList") : null;
  const [subject, ...others] = list?.getChildren("Expression") ?? [];
  const name = subject ? source.of(node.firstChild) : "";
  if (subject && (name === "len" || METHODS.has(name))) {
    const inner = withMethods(source, subject);
    const receiver = /^(Binary|Conditional)/.test(subject.name) ? `(${inner})` : inner;
    const rest = others.map((it): string => withMethods(source, it)).join(", ");
    return name === "len" ? `${receiver}.length` : `${receiver}.${METHODS.get(name)}(${rest})`;
  }
  let [text, at] = ["", node.from];
  for (const child of children(node)) {
    text += source.text.slice(at, child.from) + withMethods(source, child);
    at = child.to;
  }
  return text + source.text.slice(at, node.to);
}
