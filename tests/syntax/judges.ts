// Four opinions on whether a text is valid: ours, oxc's, and those of Node and of TypeScript's compiler.
import { execFileSync } from "node:child_process";
import vm from "node:vm";
import ts from "typescript";
import { parseSync } from "vite";

export interface Source {
  name: string;
  text: string;
  language: "js" | "ts" | "dts";
  /** `either` is valid if it is so as CommonJS or as a module. */
  goal: "commonjs" | "module" | "either";
}

/** The first error, or `undefined` for a valid text. */
export type Opinion = string | undefined;

function asEither(goal: Source["goal"], ask: (goal: "commonjs" | "module") => Opinion): Opinion {
  if (goal !== "either") return ask(goal);
  const asScript = ask("commonjs");
  const asModule = asScript && ask("module");
  return asModule && (/\b(import|export)\b/.test(asScript) ? asModule : asScript);
}

/** `program` is the example `validity` of the crate `ecmascript`. */
export function ours(program: string, sources: Source[]): Opinion[] {
  const input = sources
    .map((it) => `${it.language} ${it.goal} ${Buffer.byteLength(it.text)}\n${it.text}`)
    .join("");
  const lines = execFileSync(program, { input, encoding: "utf8", maxBuffer: 1 << 30 }).split("\n");
  return sources.map((_, index) => (lines[index] === "valid" ? undefined : lines[index]));
}

/** Vite exports oxc's parser. The early errors that need scopes come with `showSemanticErrors`. */
export function oxc({ text, language, goal }: Source): Opinion {
  return asEither(goal, (sourceType) => {
    const options = { lang: language, sourceType, showSemanticErrors: true };
    return parseSync("file", text, options).errors.find((it) => it.severity === "Error")?.message;
  });
}

/** The text is compiled, and never run. */
function node(text: string, goal: Source["goal"]): Opinion {
  return asEither(goal, (it) => {
    try {
      void (it === "module" ? new vm.SourceTextModule(text) : vm.compileFunction(text));
      return undefined;
    } catch (error) {
      return String(error);
    }
  });
}

/**
 * Settles a disagreement. JavaScript is valid if Node compiles it. TypeScript is if `tsc` turns it, without
 * looking at its types, into JavaScript that Node compiles.
 */
export function referee({ text, language, goal }: Source): Opinion {
  if (language === "js") return node(text, goal);
  const { outputText, diagnostics = [] } = ts.transpileModule(text, {
    reportDiagnostics: true,
    compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.Preserve },
  });
  if (diagnostics[0]) return ts.flattenDiagnosticMessageText(diagnostics[0].messageText, " ");
  return language === "dts" ? undefined : node(outputText, "either");
}

/** Whether the whole of `tsc` finds an error that it does not find in the original text. */
export function addsTypeScriptErrors(source: Source, original: string): boolean {
  const errors = (text: string) => {
    const name = source.language === "dts" ? "file.d.ts" : "file.ts";
    const options = { noLib: true, noResolve: true, types: [], target: ts.ScriptTarget.ESNext };
    const host = ts.createCompilerHost(options);
    host.getSourceFile = () => ts.createSourceFile(name, text, options.target);
    const found = ts.createProgram([name], options, host).getSemanticDiagnostics();
    return found.map((it) => ts.flattenDiagnosticMessageText(it.messageText, " "));
  };
  const known = new Set(errors(original));
  return errors(source.text).some((it) => !known.has(it));
}
