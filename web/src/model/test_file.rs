//! A check and its counterexample as a file for `node --test`.
//!
//! The file adds no name and no `import` to the check, so it clashes with nothing there, and runs both as a
//! script and as a module.

use backstitch::Model;

use crate::protocol::counterexample::inputs;
use crate::protocol::document::Document;
use crate::protocol::folder::ending;

/// The first stop is remembered, since the check might catch what is thrown.
const STOPS: &str = r#"globalThis.assert = (claim) => {
  if (!claim) throw (globalThis.firstStop ??= new Error("an assert failed"));
};
globalThis.assume = (condition) => {
  if (!condition) throw (globalThis.firstStop ??= "an assume discards the input");
};
"#;

/// It ends as the check's own file does, since that tells Node how to read it.
pub fn name(document: &Document) -> String {
    let ending = ending(&document.folder.main);
    format!("check.test.{}", if ending.is_empty() { "js" } else { ending })
}

pub fn write(document: &Document, model: &Model) -> String {
    let (name, text) = (name(document), document.text.trim_end());
    let place = match &*document.folder.main {
        "" => " (.ts if it has types)",
        _ => " beside the check",
    };
    // Only a file's first line may name its interpreter.
    let prefix = if text.starts_with("#!") { "// " } else { "" };
    let arguments: Vec<String> = inputs(model).map(|(_, word)| word.to_javascript()).collect();
    let arguments = arguments.join(", ");
    format!(
        r#"// Save this as {name}{place}, and run `node --test {name}`.
// It fails until the code is put right for the input at the end. A crash fails it too.

{STOPS}
{prefix}{text}

globalThis.process.getBuiltinModule("node:test").test("check holds on this input", (t) => {{
  try {{
    check({arguments});
  }} catch (error) {{
    if (!globalThis.firstStop) throw error;
  }}
  if (typeof globalThis.firstStop === "string") t.skip(globalThis.firstStop);
  else if (globalThis.firstStop) throw globalThis.firstStop;
}});
"#
    )
}
