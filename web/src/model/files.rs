//! Programs of several files. The one in the editor is the one that is checked, and it may import the
//! others. All of them are one draft, one link and one program of a lesson.

use std::rc::Rc;

use backstitch::InputLanguage;

use super::reducer::Action;
use super::state::State;
use super::tree::StepTarget;
use super::window::Notice;
use crate::protocol::document::Document;
use crate::protocol::folder::{Folder, SourceFile, ending};

/// A change to the files of the program on screen.
#[derive(Clone, Debug)]
pub enum FileChange {
    /// A file takes the place of any that has its name.
    Add(Vec<SourceFile>),
    Remove(String),
    /// Puts this file in the editor.
    TurnTo(String),
}

impl FileChange {
    /// The action that makes it. This code is not in the first download, so the reducer must not name it.
    pub fn action(self) -> Action {
        Action::Run(Rc::new(move |state| state.change_files(self.clone())))
    }
}

/// Parts the files that can belong to one program from the rest, of which it gives the names.
pub fn sift(files: Vec<SourceFile>) -> (Vec<SourceFile>, Vec<String>) {
    let (mut kept, mut left_out) = (Vec::<SourceFile>::new(), Vec::new());
    for file in files {
        let can_be_imported =
            InputLanguage::is_javascript_file(&file.name) || ending(&file.name) == "json";
        if can_be_imported && kept.iter().all(|it| it.name != file.name) {
            insert(&mut kept, file);
        } else {
            left_out.push(file.name);
        }
    }
    (kept, left_out)
}

/// The program that some files make, if any of them is code. It starts in the file that has a `check`,
/// or else in one that no other imports.
pub fn program_of(mut others: Vec<SourceFile>) -> Option<Document> {
    let is_imported = |file: &SourceFile| {
        let stem = file.name.rsplit_once('.').map_or("", |(stem, _)| stem);
        let paths = ["\"", "'", ".js\"", ".js'"].map(|end| format!("/{stem}{end}"));
        let names_it = |text: &str| {
            text.contains(&format!("/{}", file.name)) || paths.iter().any(|it| text.contains(it))
        };
        others.iter().any(|other| other.name != file.name && names_it(&other.text))
    };
    let rank = |&at: &usize| {
        let text = &others[at].text;
        let has_check = text.contains("assert")
            && ["function check(", "const check ="].iter().any(|head| text.contains(head));
        (!has_check, is_imported(&others[at]))
    };
    let main = (0..others.len())
        .filter(|&at| InputLanguage::is_javascript_file(&others[at].name))
        .min_by_key(rank)?;
    let SourceFile { name: main, text } = others.remove(main);
    Some(Document { text, folder: Folder { main, others }.into(), ..Document::default() })
}

/// Keeps the files in the order of their names, so that the same files are always the same program.
fn insert(files: &mut Vec<SourceFile>, file: SourceFile) {
    files.retain(|it| it.name != file.name);
    files.insert(files.partition_point(|it| it.name < file.name), file);
}

impl State {
    fn change_files(&mut self, change: FileChange) {
        let (mut folder, mut text) =
            (Folder::clone(&self.document.folder), self.document.text.clone());
        let mut is_own = true;
        let mut notice = None;
        match change {
            FileChange::Add(files) => {
                self.before("adding files");
                for file in files {
                    if file.name == folder.main {
                        text = file.text;
                    } else {
                        insert(&mut folder.others, file);
                    }
                }
            }
            FileChange::Remove(name) => {
                self.before(&format!("removing {}", label(&name)));
                folder.others.retain(|it| it.name != name);
                notice = Some(Notice::Undoable(format!("Removed {}.", label(&name))));
            }
            FileChange::TurnTo(name) => {
                let Some(at) = folder.others.iter().position(|it| it.name == name) else { return };
                self.before(&format!("turning to {}", label(&name)));
                let left = SourceFile { name: std::mem::replace(&mut folder.main, name), text };
                text = folder.others.remove(at).text;
                insert(&mut folder.others, left);
                // To look at a file of someone else's program does not make it the user's.
                is_own = self.work.program.is_own;
            }
        }
        let (basis, keeping) = (self.work.basis.clone(), self.work.program.clone());
        let (folder, choices) = (folder.into(), Vec::new());
        self.load(Document { text, folder, choices, ..self.document.clone() });
        (self.work.basis, self.work.program, self.window.notice) = (basis, keeping, notice);
        self.place.target = StepTarget::Index(0);
        if is_own {
            self.save_program("");
            self.drop_link();
        }
    }
}

/// What the page calls a file. Pasted text has no name.
pub fn label(name: &str) -> &str {
    if name.is_empty() { "your text" } else { name }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn files(files: &[(&str, &str)]) -> Vec<SourceFile> {
        files.iter().map(|(name, text)| SourceFile::new(name, text)).collect()
    }

    #[test]
    fn a_program_starts_at_its_check_or_else_at_what_nothing_imports() {
        let main = |given: &[(&str, &str)]| {
            program_of(sift(files(given)).0).map(|it| it.folder.main.clone())
        };
        let (helper, user) = (("a.ts", "export const a = 1;"), ("b.ts", "import './a.js';"));
        let check = ("c.js", "import './b'; function check(x) { assert(x); }");
        assert_eq!(main(&[helper, check, user]).unwrap(), "c.js");
        assert_eq!(main(&[helper, user, ("a.json", "{}")]).unwrap(), "b.ts");
        assert_eq!(main(&[("a.json", "{}"), ("b.smt2", "(check-sat)")]), None);
    }

    #[test]
    fn what_cannot_be_imported_is_named() {
        let given = files(&[("b.js", "1"), ("README.md", ""), ("a.json", "2"), ("b.js", "3")]);
        let (kept, left_out) = sift(given);
        assert_eq!(kept, files(&[("a.json", "2"), ("b.js", "1")]));
        assert_eq!(left_out, ["README.md", "b.js"]);
    }
}
