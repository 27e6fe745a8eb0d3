// Loads a program of several files, which are written as one text with a line `//// name` before each.
//
// V8 links and runs the ES modules. CommonJS is wrapped as Node wraps it, so that no file is needed and each
// load starts afresh. An ES module sees a CommonJS one as its default export.
import vm from "node:vm";

const WRAPPER = ["exports", "require", "module"];
const context = vm.createContext();

export const hasFiles = (text: string) => text.startsWith("//// ");

/** The text of each file by its specifier. The first has the check. */
function filesOf(text: string): Map<string, string> {
  const parts = text.split(/^\/\/\/\/ /m).slice(1);
  const files = parts.map((it, at) => {
    const [name, ...lines] = it.split("\n");
    const check = name!.endsWith(".mjs")
      ? "export { check as theCheck };"
      : "module.check = check;";
    return [`./${name}`, [...lines, at === 0 ? `;${check}` : ""].join("\n")] as const;
  });
  return new Map(files);
}

const wrapped = (text: string) => vm.compileFunction(text, WRAPPER, { parsingContext: context });

/** Throws unless each file is valid. */
export function compileAll(text: string): unknown[] {
  return [...filesOf(text)].map(([name, code]) =>
    name.endsWith(".mjs") ? new vm.SourceTextModule(code) : wrapped(code),
  );
}

/** Links the files. The result runs them with some more globals, and gives `check`. */
export async function link(text: string): Promise<(globals: object) => unknown> {
  const files = filesOf(text);
  const read = (name: string) => files.get(name) ?? "throw new Error('no such file')";
  const required = new Map<string, { exports: unknown; check?: unknown }>();
  const require = (name: string) => {
    if (required.has(name)) return required.get(name)!.exports;
    const module = { exports: vm.runInContext("({})", context) };
    required.set(name, module);
    try {
      wrapped(read(name)).call(module.exports, module.exports, require, module);
    } catch (error) {
      required.delete(name);
      throw error;
    }
    return module.exports;
  };

  const imported = new Map<string, vm.Module>();
  const initializeImportMeta = (meta: ImportMeta) => Object.assign(meta, { require });
  const find = (name: string) => {
    if (!imported.has(name)) {
      const source = name.endsWith(".mjs")
        ? read(name)
        : `export default import.meta.require("${name}");`;
      imported.set(name, new vm.SourceTextModule(source, { context, initializeImportMeta }));
    }
    return imported.get(name)!;
  };

  const name = [...files.keys()][0]!;
  const main = name.endsWith(".mjs") ? find(name) : undefined;
  const isLinked = await main?.link(find).then(
    () => true,
    () => false,
  );
  return (globals) => {
    Object.assign(context, globals);
    if (!main) return (require(name), required.get(name)!.check);
    if (!isLinked) throw new SyntaxError("the modules cannot be linked");
    // With no `await` in them, they have run by the time that this returns.
    main.evaluate().catch(() => {});
    if (main.status === "errored") throw main.error;
    return (main.namespace as { theCheck: unknown }).theCheck;
  };
}
