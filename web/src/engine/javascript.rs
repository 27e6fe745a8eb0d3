//! All that the engine asks of the reader of JavaScript.
//!
//! Whatever names [`READER`] has that reader in its download. So the engine does not name it, and is given
//! it once a text has turned out to need it.

use backstitch::{Budget, Diagnostic, Files, ImportKind, Loader, Program, Subject};

use super::Parsed;
use crate::protocol::document::Document;
use crate::protocol::folder::MISSING;

#[derive(Clone, Copy)]
pub struct Reader {
    pub parse: fn(&Document, &Budget) -> Parsed,
    /// Reads it to check the function of this name.
    pub parse_for: fn(&Document, &str, &Budget) -> Parsed,
    /// Whether the text is well formed, and has no function `check`.
    pub lacks_a_check: fn(&Document, &Budget) -> bool,
    pub subjects: fn(&Document, &Budget) -> Result<Vec<Subject>, Diagnostic>,
}

pub const READER: Reader = Reader {
    parse: |it, budget| Program::parse_file(&it.folder.main, &it.text, &mut Opened::of(it), budget),
    parse_for: |it, function, budget| {
        Program::parse_javascript(&it.folder.main, &it.text, function, &mut Opened::of(it), budget)
    },
    lacks_a_check: |it, budget| {
        Program::check_names(&it.folder.main, &it.text, budget)
            .is_ok_and(|checks| checks.iter().all(|(name, _)| name != "check"))
    },
    subjects: |it, budget| {
        Program::subjects(&it.folder.main, &it.text, &mut Opened::of(it), budget)
    },
};

/// The files that the user has opened together.
///
/// A browser tells the page their names, but not their folders. So `../src/escape.js` means the opened
/// `escape.js`, which from then on is taken to lie in `../src`. An import of `./escape.js` is then refused,
/// since it means another file.
struct Opened {
    files: Files,
    /// Each file that has been asked for, with its folder as seen from the main file.
    folders: Vec<(String, Vec<String>)>,
}

impl Opened {
    fn of(document: &Document) -> Self {
        let named = document.files().filter(|(name, _)| !name.is_empty());
        let files = named.fold(Files::default(), |files, (name, text)| files.with(name, text));
        Self { files, folders: vec![(document.folder.main.clone(), Vec::new())] }
    }

    fn folder_of(&self, name: &str) -> Option<&Vec<String>> {
        self.folders.iter().find(|(other, _)| other == name).map(|(_, folder)| folder)
    }

    /// The folder that a specifier leads to, and what to look for among the opened files.
    fn locate(&self, specifier: &str, importer: &str) -> (Vec<String>, String) {
        if !specifier.starts_with('.') {
            return (vec!["node_modules".into(), specifier.into()], specifier.into());
        }
        let mut parts: Vec<&str> = specifier.split('/').collect();
        let file = parts.pop_if(|last| !matches!(*last, "" | "." | "..")).unwrap_or("index");
        let mut folder = self.folder_of(importer).cloned().unwrap_or_default();
        for part in parts {
            match part {
                "" | "." => {}
                ".." if folder.last().is_some_and(|it| it != "..") => _ = folder.pop(),
                _ => folder.push(part.into()),
            }
        }
        (folder, format!("./{file}"))
    }
}

impl Loader for Opened {
    fn resolve(
        &mut self,
        specifier: &str,
        importer: &str,
        kind: ImportKind,
    ) -> Result<String, String> {
        let (folder, wanted) = self.locate(specifier, importer);
        let name = self.files.resolve(&wanted, importer, kind).map_err(|_| {
            let is_package = !specifier.contains(['.', '/']);
            let hint = if is_package { format!(", as `{specifier}.js`") } else { String::new() };
            format!("cannot find `{specifier}`; {MISSING}{hint}")
        })?;
        match self.folder_of(&name) {
            None => self.folders.push((name.clone(), folder)),
            Some(known) if *known == folder => {}
            Some(_) => {
                return Err(format!(
                    "`{specifier}` is in another folder than the `{name}` that is open, and the \
                     page holds one file of each name; rename one, or use the command line"
                ));
            }
        }
        Ok(name)
    }

    fn read(&mut self, name: &str) -> Result<String, String> {
        self.files.read(name)
    }

    fn is_es_module(&mut self, name: &str) -> Option<bool> {
        self.files.is_es_module(name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tests::{report_of, solve};
    use crate::model::files::program_of;
    use crate::model::snapshot::tests::sample_with_files;
    use crate::protocol::folder::SourceFile;
    use crate::protocol::{Reply, Request};

    fn program(files: &[(&str, &str)]) -> Document {
        program_of(files.iter().map(|(name, text)| SourceFile::new(name, text)).collect()).unwrap()
    }

    #[test]
    fn an_opened_file_lies_in_one_folder() {
        let names = ["main.js", "escape.ts", "util.js", "index.js", "cookie.js"];
        let mut opened = Opened::of(&program(&names.map(|name| (name, ""))));
        for (specifier, importer, expected) in [
            ("../src/escape.js", "main.js", Ok("escape.ts")),
            ("./lib/util", "escape.ts", Ok("util.js")),
            ("../src/lib/util.js", "main.js", Ok("util.js")),
            ("..", "util.js", Ok("index.js")),
            ("cookie", "main.js", Ok("cookie.js")),
            ("./util.js", "main.js", Err("another folder")),
            ("./util.js", "cookie.js", Err("another folder")),
            ("./lib/main.js", "main.js", Err("another folder")),
            ("./absent.js", "main.js", Err(MISSING)),
            ("ms", "main.js", Err("as `ms.js`")),
        ] {
            match (opened.resolve(specifier, importer, ImportKind::Import), expected) {
                (Err(error), Err(words)) => assert!(error.contains(words), "{error}"),
                (found, _) => assert_eq!(found.as_deref().ok(), expected.ok(), "{specifier}"),
            }
        }
    }

    #[test]
    fn a_check_reads_the_files_beside_it_and_its_replay_names_them() {
        let (engine, report) = solve(&sample_with_files().document, None);
        assert_eq!(report.diagnostics, []);
        let Reply::Frame(frame) = engine.explain(&Request::Frame(0)) else { panic!("{report:?}") };
        let calls = &frame.counterexample.as_ref().unwrap().calls;
        let (quote, call) = calls.iter().find(|(it, _)| it.code.contains("replace")).unwrap();
        assert_eq!((call.file.as_deref(), quote.line), (Some("größe 1.js"), 3));
    }

    #[test]
    fn a_missing_module_is_to_be_opened_with_the_check() {
        let mut document = sample_with_files().document;
        document.folder = std::rc::Rc::default();
        let errors = report_of(&document).diagnostics;
        assert!(errors.iter().any(|it| it.message.contains(MISSING)), "{errors:?}");
    }

    #[test]
    fn a_name_decides_the_language() {
        let typed = "function check(s: string) { assert(s); }";
        assert!(report_of(&program(&[("a.ts", typed)])).outcome.is_some());
        assert!(report_of(&program(&[("a.js", typed)])).outcome.is_none());
        for (text, lacks_a_check) in [("x + 1", true), ("// Nothing", true), ("x +", false)] {
            let report = report_of(&program(&[("a.js", text)]));
            assert_eq!((report.is_javascript, report.lacks_a_check), (true, lacks_a_check));
        }
    }
}
