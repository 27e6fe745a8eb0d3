/**
 * Reads JavaScript that has no `check` yet, and gives a name to whatever a check could be about.
 *
 * `x.replace(/a/g, "")` becomes `function clean(x) { return x.replace(/a/g, ""); }`, and a bare regex
 * or a function without a name gets a `const`.
 */

import type { SyntaxNode } from "@lezer/common";

import { JAVASCRIPT_WORDS } from "../vocabulary.js";
import { translate } from "./path-lines.js";
import { describe, givesTruth, type Subject } from "./subjects.js";
import { children, isFunction, Source, within } from "./tree.js";

/** A longer text is no snippet, and would hold up the page. */
const LONGEST = 100_000;
/** `(assert (str.len))` would parse as JavaScript too. */
const SMTLIB_COMMAND = /^\s*\(\s*(assert|(declare|define|set|check)-)/m;
/** Names that are no inputs, besides those that the editor completes. */
const GLOBALS = new Set(["JSON", "NaN", "document", "exports", "module", "window"]);

export interface Snippet {
  /** Whether some lines are in the path language. */
  isMixed: boolean;
  /** All of the text as JavaScript, in which each subject is declared. */
  code: string;
  subjects: Subject[];
  /** The names that we have made up, which the user has not seen yet. */
  invented: string[];
  /** If the text has `assert`s of its own, all of it with a `check` around them. */
  own?: { code: string; hasClaims: boolean };
}

function isGlobal(name: string): boolean {
  return GLOBALS.has(name) || JAVASCRIPT_WORDS.has(name);
}

/** The snippet in a text, unless the text does not look like JavaScript. */
export function readSnippet(text: string): Snippet | undefined {
  if (text.length > LONGEST || SMTLIB_COMMAND.test(text)) return undefined;
  const declared = new Source(text);
  const functions = new Set(describe(declared).map(({ name }): string => name));
  const translation = translate(text, (name): boolean => isGlobal(name) || functions.has(name));
  const source = new Source(translation.text);
  if (!looksLikeJavaScript(text, source, translation.isMixed)) return undefined;

  const taken = new Set([...source.declared(), ...source.variables()]);
  const invented: string[] = [];
  const fresh = (stem: string): string => {
    let name = stem;
    for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
    taken.add(name);
    invented.push(name);
    return name;
  };
  const { loose, inputs } = looseStatements(source);
  let [top, at] = ["", 0];
  for (const statement of children(source.root)) {
    top += source.text.slice(at, statement.from);
    top += loose.some(({ from }): boolean => from === statement.from)
      ? ""
      : named(source, statement, fresh);
    at = statement.to;
  }
  const code = paragraphs(top, asFunction(source, loose, inputs, fresh));
  const snippet: Snippet = {
    isMixed: translation.isMixed,
    code,
    invented,
    subjects: describe(new Source(code)),
  };

  const calls = loose.flatMap((it): string[] => source.callees(it));
  if (translation.isWhole && (calls.includes("assert") || calls.includes("assume"))) {
    const [hasClaims, lines] = [calls.includes("assert"), loose.map((it): string => source.of(it))];
    if (!hasClaims) denyLastCondition(lines);
    snippet.own = { code: paragraphs(top, declaration("check", inputs, lines)), hasClaims };
  }
  return snippet.subjects.length > 0 || snippet.own ? snippet : undefined;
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
  return !isMixed && nodes.some(({ name }): boolean => name === "RegExp");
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

/** The statement, with a name for its function or regex if that has none. */
function named(source: Source, statement: SyntaxNode, fresh: (stem: string) => string): string {
  const text = source.of(statement);
  const isExport = /^(export\s+default\b|(module\.)?exports\b)/.test(text);
  const inner = statement.getChild("FunctionDeclaration") ?? statement;
  if (inner.getChild("VariableDefinition")) return isExport ? source.of(inner) : text;
  const value = valueOf(inner);
  const isBare = isExport || value?.from === statement.from;
  if (value && isBare && isFunction(value)) {
    return `const ${fresh(givesTruth(source, value) ? "isValid" : "clean")} = ${source.of(value)};`;
  }
  if (value?.name === "RegExp" && isBare) return `const ${fresh("PATTERN")} = ${source.of(value)};`;
  return isExport ? commented(text) : text;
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
  return declaration(
    fresh(value && givesTruth(source, value) ? "isValid" : "clean"),
    inputs,
    lines,
  );
}

function commented(text: string): string {
  return text.replace(/^/gm, "// ");
}

export function declaration(name: string, parameters: string[], lines: string[]): string {
  // Spaces in a template would become a part of its text.
  const indent = (line: string): string =>
    line.includes("`") ? `  ${line}` : line.replace(/^/gm, "  ");
  return `function ${name}(${parameters.join(", ")}) {\n${lines.map(indent).join("\n")}\n}`;
}

/** The parts that are not blank, with an empty line between them. */
export function paragraphs(...parts: string[]): string {
  return `${parts
    .map((part): string => part.trim())
    .filter(Boolean)
    .join("\n\n")}\n`;
}
