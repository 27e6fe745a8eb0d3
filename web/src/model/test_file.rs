//! A check and its counterexample as a file for `node --test`.
//!
//! The file declares no name of its own and has no `import`, so it clashes with nothing in the check,
//! and runs both as a script and as a module.

use backstitch::Model;

use crate::protocol::counterexample::inputs;

pub const NAME: &str = "check.test.js";

/// The first stop is remembered, since the check might catch what is thrown.
const OPENING: &str = r#"// Save this as check.test.js, and run `node --test check.test.js`.
// It fails until the code is put right for the input at the end.

globalThis.assert = (claim) => {
  if (!claim) throw (globalThis.firstStop ??= new Error("an assert failed"));
};
globalThis.assume = (condition) => {
  if (!condition) throw (globalThis.firstStop ??= "an assume discards the input");
};
"#;

pub fn write(text: &str, model: &Model) -> String {
    // Only a file's first line may name its interpreter.
    let prefix = if text.starts_with("#!") { "// " } else { "" };
    let arguments: Vec<String> = inputs(model).map(|(_, word)| word.to_javascript()).collect();
    let (text, arguments) = (text.trim_end(), arguments.join(", "));
    format!(
        r#"{OPENING}
{prefix}{text}

globalThis.process.getBuiltinModule("node:test").test("check holds on this input", (t) => {{
  try {{
    check({arguments});
  }} catch (error) {{
    globalThis.firstStop ??= `the input is discarded by ${{error}}`;
  }}
  if (globalThis.firstStop instanceof Error) throw globalThis.firstStop;
  if (globalThis.firstStop) t.skip(globalThis.firstStop);
}});
"#
    )
}
