/** Questions about a piece of JavaScript, answered from its syntax tree. Nothing here runs it. */

import { typescriptLanguage } from "@codemirror/lang-javascript";
import type { SyntaxNode } from "@lezer/common";

/** A text with its tree. */
export class Source {
  readonly root: SyntaxNode;

  constructor(readonly text: string) {
    this.root = typescriptLanguage.parser.parse(text).topNode;
  }

  of(node: SyntaxNode | null | undefined): string {
    return node ? this.text.slice(node.from, node.to) : "";
  }

  get hasError(): boolean {
    // What is missing at the very end is an empty node, which `within` would not reach.
    const cursor = this.root.cursor();
    while (cursor.next()) if (cursor.type.isError) return true;
    return false;
  }

  /** The names that are declared anywhere in a node. */
  declared(node: SyntaxNode = this.root): string[] {
    return within(node, "VariableDefinition").map((it): string => this.of(it));
  }

  /** The variables that a node mentions, each once. A function that is only called is left out. */
  variables(node: SyntaxNode = this.root): string[] {
    const names = within(node, "VariableName").filter((it): boolean => !isCallee(it));
    return [...new Set(names.map((it): string => this.of(it)))];
  }

  /** The functions that a node calls by name, such as `f` in `f(x).trim()`. */
  callees(node: SyntaxNode = this.root): string[] {
    const names = within(node, "VariableName").filter(isCallee);
    return names.map((it): string => this.of(it));
  }

  /** Whether a place lies within a comment, a string or a template that has begun before it. */
  isQuoted(place: number): boolean {
    let node: SyntaxNode | null = this.root.resolveInner(place, 0);
    while (node && !/^(BlockComment|String|TemplateString)$/.test(node.name)) node = node.parent;
    return node !== null;
  }
}

function isCallee({ parent, prevSibling }: SyntaxNode): boolean {
  return parent?.name === "CallExpression" && !prevSibling;
}

/** A node and all those under it, in the order of the text. With a name, only those that have it. */
export function within(node: SyntaxNode, name?: string): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  const cursor = node.cursor();
  do {
    if (name === undefined || cursor.name === name) found.push(cursor.node);
  } while (cursor.next() && cursor.from < node.to);
  return found;
}

export function children(node: SyntaxNode): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) found.push(child);
  return found;
}

/** Whether it is a function as JavaScript writes one. The path language's have `=` for a body. */
export function isFunction(node: SyntaxNode): boolean {
  if (node.name === "ArrowFunction") return true;
  return /^Function(Declaration|Expression)$/.test(node.name) && node.getChild("Block") !== null;
}

export function commented(text: string): string {
  return text.replace(/^/gm, "// ");
}
