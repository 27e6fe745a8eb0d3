/**
 * Makes functions of JavaScript that has none to ask about.
 *
 * `x.replace(/a/g, "")` becomes `function f(x) { return x.replace(/a/g, ""); }`. A function without a
 * name gets one, and a regex gets functions that use it.
 */

import type { SyntaxNode } from "@lezer/common";

import { JAVASCRIPT_WORDS } from "../vocabulary.js";
import { translate } from "./path-lines.js";
import type { Preparation } from "./preparation.js";
import { children, commented, isFunction, Source, within } from "./tree.js";

/** `(assert (str.len))` would parse as JavaScript too. */
const SMTLIB_COMMAND = /^\s*\(\s*(assert|(declare|define|set|check)-)/m;
/** Names that are no inputs, besides those that the editor completes and those such as `JSON`. */
const GLOBALS = new Set(
  "define document exports global globalThis module process require self window".split(" "),
);

function isGlobal(name: string): boolean {
  return (
    GLOBALS.has(name) || JAVASCRIPT_WORDS.has(name) || (/^[A-Z]/.test(name) && name in globalThis)
  );
}

export function prepareSnippet(text: string): Preparation | undefined {
  const declared = new Set(new Source(text).declared());
  if (SMTLIB_COMMAND.test(text) || declared.has("check")) return undefined;
  const translation = translate(text, (name): boolean => isGlobal(name) || declared.has(name));
  const [source, { isMixed }] = [new Source(translation.text), translation];
  if (!looksLikeJavaScript(text, source, isMixed)) return undefined;

  const taken = new Set([...source.declared(), ...source.variables(), ...source.callees()]);
  const fresh = (stem: string): string => {
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
    taken.add(name);
    return name;
  };
  const { loose, inputs } = looseStatements(source);
  let [top, at] = ["", 0];
  for (const statement of children(source.root)) {
    const isLoose = loose.some(({ from }): boolean => from === statement.from);
    top += source.text.slice(at, statement.from) + (isLoose ? "" : named(source, statement, fresh));
    at = statement.to;
  }
  const offer = (reason: string, label: string, ...added: string[]): Preparation | undefined => {
    const prepared = paragraphs(top, ...added);
    if (prepared === paragraphs(text) || new Source(prepared).hasError) return undefined;
    if (!isMixed) return { reason, label, text: prepared, isMixed };
    const why = "Some of this is JavaScript, which a path program cannot hold.";
    return { reason: why, label: "Rewrite it all as JavaScript", text: prepared, isMixed };
  };

  const calls = loose.flatMap((it): string[] => source.callees(it));
  if (translation.isWhole && (calls.includes("assert") || calls.includes("assume"))) {
    const lines = loose.map((it): string => source.of(it));
    if (!calls.includes("assert")) denyLastCondition(lines);
    const reason = "Claims belong in a function `check`, whose parameters are the inputs.";
    const found = offer(reason, "Put them in a check", declaration("check", inputs, lines));
    return found && { ...found, hasClaims: true };
  }
  const reason = "Questions are asked about a function that has a name.";
  const added =
    loose.length > 0 ? [asFunction(source, loose, inputs, fresh)] : usesOfRegexes(top, fresh);
  return offer(reason, "Make this a function", ...added);
}

/** An input that meets all the conditions is then a counterexample. */
function denyLastCondition(lines: string[]): void {
  const last = lines.map((line): boolean => line.startsWith("assume(")).lastIndexOf(true);
  const condition = lines[last]?.slice("assume".length).replace(/;$/, "") ?? "true";
  const claim = `// A counterexample meets this condition too.\nassert(!${condition});`;
  if (last < 0) lines.push(claim);
  else lines.splice(last, 1, claim);
}

/** A path program with a slip in it may parse as JavaScript too, but has no method and no such function. */
function looksLikeJavaScript(original: string, source: Source, isMixed: boolean): boolean {
  const nodes = within(source.root);
  if (nodes.some(isFunction) && /=>|\)\s*\{/.test(original)) return true;
  if (source.hasError) return false;
  const isMember = ({ name }: SyntaxNode): boolean => name === "MemberExpression";
  if (nodes.some(isMember) && within(new Source(original).root).some(isMember)) return true;
  return !isMixed && nodes.some((node): boolean => isRegex(source, node));
}

/** The statements outside any function that depend on a name which nothing declares, and those names. */
function looseStatements(source: Source): { loose: SyntaxNode[]; inputs: string[] } {
  const declared = new Set(source.declared());
  const [loose, inputs, derived] = [[] as SyntaxNode[], new Set<string>(), new Set<string>()];
  for (const statement of children(source.root)) {
    const value = valueOf(statement);
    if (statement.name === "ExportDeclaration" || (value && isFunction(value))) continue;
    const names = source.variables(statement);
    const free = names.filter((name): boolean => !declared.has(name) && !isGlobal(name));
    if (free.length === 0 && !names.some((name): boolean => derived.has(name))) continue;
    loose.push(statement);
    for (const name of free) inputs.add(name);
    for (const name of source.declared(statement)) derived.add(name);
  }
  return { loose, inputs: [...inputs] };
}

/** What a statement declares, assigns or just consists of. */
function valueOf(statement: SyntaxNode): SyntaxNode | undefined {
  if (isFunction(statement)) return statement;
  const value = statement.getChildren("Expression").at(-1);
  return value?.name === "AssignmentExpression" ? (value.lastChild ?? undefined) : value;
}

function isRegex(source: Source, node: SyntaxNode | undefined): boolean {
  return (
    node?.name === "RegExp" ||
    (/^(new\s+)?RegExp\(/.test(source.of(node)) && !node?.getChild("MemberExpression"))
  );
}

/** The statement, with a name for its function or regex if that has none. */
function named(source: Source, statement: SyntaxNode, fresh: (stem: string) => string): string {
  const text = source.of(statement);
  const inner = statement.getChild("FunctionDeclaration") ?? statement;
  const value = inner.getChild("VariableDefinition") ? undefined : valueOf(inner);
  if (!value || !(value.from === statement.from || /^export\s+default\b/.test(text))) return text;
  if (isFunction(value)) return `const ${fresh("f")} = ${source.of(value)};`;
  return isRegex(source, value) ? `const ${fresh("PATTERN")} = ${source.of(value)};` : text;
}

/** For code with no function: one that tries each of its regexes, and one that removes the matches. */
function usesOfRegexes(code: string, fresh: (stem: string) => string): string[] {
  const source = new Source(code);
  if (within(source.root).some(isFunction)) return [];
  const declarations = within(source.root, "VariableDeclaration");
  return declarations.flatMap((it): string[] => {
    const name = source.of(it.getChildren("VariableDefinition").at(-1));
    if (!name || !isRegex(source, valueOf(it))) return [];
    // Unlike `test`, `search` does not depend on the `lastIndex` that an earlier call has left.
    const matches = `const ${fresh("matches")} = (text) => text.search(${name}) >= 0;`;
    const remove = `const ${fresh("remove")} = (text) => text.replace(${name}, "");`;
    const isAnchored = /^\/\^.*\$\/\w*$/.test(source.of(valueOf(it)));
    return [isAnchored ? matches : `${remove}\n${matches}`];
  });
}

/** The statements as a function that gives the last value which they compute. */
function asFunction(
  source: Source,
  statements: SyntaxNode[],
  inputs: string[],
  fresh: (stem: string) => string,
): string {
  const isAside = (it: SyntaxNode): boolean => /^(assert|assume|console)\b/.test(source.of(it));
  const lines = statements.map((it): string =>
    isAside(it) ? commented(source.of(it)) : source.of(it),
  );
  const last = statements.filter((it): boolean => !isAside(it)).at(-1);
  if (!last) return lines.join("\n");
  const assignment = within(last, "AssignmentExpression").at(-1);
  const result = source.of(last.getChild("VariableDefinition") ?? assignment?.firstChild);
  const value = valueOf(last);
  if (result) lines.push(`return ${result};`);
  else if (value) lines[statements.indexOf(last)] = `return ${source.of(value)};`;
  return declaration(fresh("f"), inputs, lines);
}

function declaration(name: string, parameters: string[], lines: string[]): string {
  // Spaces in a template, or in a string that goes on in the next line, would become a part of it.
  const indent = (line: string): string =>
    /`|\\\n/.test(line) ? `  ${line}` : line.replace(/^/gm, "  ");
  return `function ${name}(${parameters.join(", ")}) {\n${lines.map(indent).join("\n")}\n}`;
}

/** The parts that are not blank, with an empty line between them. */
function paragraphs(...parts: string[]): string {
  return `${parts
    .map((part): string => part.trim())
    .filter(Boolean)
    .join("\n\n")}\n`;
}
