/** The functions and regexes that a text declares, and a guess at what each is for. */

import type { SyntaxNode } from "@lezer/common";

import { children, isFunction, type Source, within } from "./tree.js";

export interface Subject {
  name: string;
  /** A cleaner gives a string, and a validator a truth value. */
  kind: "cleaner" | "validator" | "regex";
  /** Those that have no default. A regex has one, for the string that it is tried on. */
  parameters: string[];
  /** The first regex in it, as it is written. */
  regex: string;
  /** Whether another declaration uses it. */
  isHelper: boolean;
}

const TESTS = /^(test|includes|startsWith|endsWith|some|every|has)$/;

/** The declarations at the top level, in order. */
export function describe(source: Source): Subject[] {
  const declarations = children(source.root).map(
    (it): SyntaxNode => (it.name === "ExportDeclaration" && it.getChild("Statement")) || it,
  );
  const uses = declarations.flatMap((it): string[] =>
    it.getChild("VariableDefinition") ? [...source.variables(it), ...source.callees(it)] : [],
  );
  return declarations.flatMap((declaration): Subject[] => {
    const name = source.of(declaration.getChild("VariableDefinition"));
    const value = isFunction(declaration) ? declaration : declaration.getChild("Expression");
    if (!name || !value) return [];
    const common = {
      name,
      regex: source.of(within(value, "RegExp")[0]),
      isHelper: uses.includes(name),
    };
    if (value.name === "RegExp") return [{ ...common, kind: "regex", parameters: ["input"] }];
    if (!isFunction(value)) return [];
    const parameters = (value.getChild("ParamList")?.getChildren("VariableDefinition") ?? [])
      .filter(({ nextSibling }): boolean => nextSibling?.name !== "Equals")
      .map((it): string => source.of(it));
    const isValidator = /^(is|has)[A-Z_]/.test(name) || givesTruth(source, value);
    return [{ ...common, kind: isValidator ? "validator" : "cleaner", parameters }];
  });
}

/** Whether an expression, or some result of a function, is plainly a truth value. */
export function givesTruth(source: Source, node: SyntaxNode): boolean {
  const gives = (it: SyntaxNode | null): boolean => it !== null && givesTruth(source, it);
  if (isFunction(node)) {
    const body = node.getChild("Block");
    if (!body) return gives(node.lastChild);
    const own = within(body, "ReturnStatement").filter((it): boolean => {
      let outer = it.parent;
      while (outer && !isFunction(outer)) outer = outer.parent;
      return outer?.from === node.from;
    });
    return own.some((it): boolean => gives(it.getChild("Expression")));
  }
  switch (node.name) {
    case "BooleanLiteral":
      return true;
    case "UnaryExpression":
      return source.of(node).startsWith("!");
    case "BinaryExpression":
      return node.getChild("LogicOp") ? gives(node.lastChild) : node.getChild("CompareOp") !== null;
    case "ParenthesizedExpression":
      return gives(node.getChild("Expression"));
    default:
      return TESTS.test(source.method(node)) || source.of(node).startsWith("Boolean(");
  }
}
