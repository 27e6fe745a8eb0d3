//! Typing. An edit is a change to the program, or else it puts another program in its place.

use std::rc::Rc;

use super::revision::Version;
use super::state::State;
use super::tree::StepTarget;
use super::work::Keeping;

/// An edit that takes away at least this many bytes at once is more than a slip of the keys.
const MUCH: usize = 8;
/// How many of the first words of the old text, and of the new one, [`resembles`] looks at.
const OLD_WORDS: usize = 200;
const NEW_WORDS: usize = 10_000;

impl State {
    pub(super) fn edit(&mut self, text: Rc<str>) {
        let old = self.document.text.clone();
        // Undo stops at each text that had a verdict, and before each large deletion.
        if self.outcome().is_some() || replaces_much(&old, &text) {
            self.undo.close();
        }
        self.before_more("typing");
        if let Some(report) = self.solve.report.clone().filter(|_| self.outcome().is_some()) {
            self.solve.before_edit = Some(Version { text: old.clone(), report });
        }
        (self.document.text, self.solve.previous) = (text.clone(), None);
        self.document.choices.clear();
        self.solve();
        self.solve.is_typed = true;
        // Another program gets another draft. The editor's own undo may bring the old one back.
        let is_another = is_typed_over(&old, &text);
        if is_another {
            self.work.program = Keeping::default();
            // It may be in another language, too.
            if self.document.folder.others.is_empty() {
                self.document.folder = Rc::default();
            }
        }
        if is_another || is_typed_over(&text, &old) {
            self.recognise(&self.document.contents());
        }
        self.save_program("");
        self.drop_link();
    }

    /// Changes the text for the user, who has pressed a button. Undo calls that by the label.
    pub fn rewrite(&mut self, text: Rc<str>, label: &str) {
        self.before(label);
        (self.document.text, self.solve.previous, self.solve.before_edit) = (text, None, None);
        self.document.choices.clear();
        self.solve();
        self.place.target = StepTarget::Index(0);
        self.save_program("");
        self.drop_link();
    }
}

/// How many bytes of the old text an edit has replaced: all from the first change to the last.
fn replaced(old: &str, new: &str) -> usize {
    let (old, new) = (old.as_bytes(), new.as_bytes());
    let start = old.iter().zip(new).take_while(|(a, b)| a == b).count();
    let ends = old[start..].iter().rev().zip(new[start..].iter().rev());
    old.len() - start - ends.take_while(|(a, b)| a == b).count()
}

fn replaces_much(old: &str, new: &str) -> bool {
    replaced(old, new) >= MUCH
}

/// Whether one edit has put another program in place of the old, as selecting all and pasting does.
fn is_typed_over(old: &str, new: &str) -> bool {
    replaces_much(old, new) && !resembles(old, new)
}

/// Whether the new text keeps half of the old one, or else half of its words.
pub fn resembles(old: &str, new: &str) -> bool {
    fn words(text: &str, most: usize) -> Vec<&str> {
        text.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty()).take(most).collect()
    }
    if replaced(old, new) * 2 <= old.len() {
        return true;
    }
    let (old, new) = (words(old, OLD_WORDS), words(new, NEW_WORDS));
    old.iter().filter(|word| new.contains(word)).count() * 2 > old.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::examples::find;

    #[test]
    fn a_change_is_told_from_another_program() {
        let text = find("concatenation.sl").unwrap().text;
        let changed_at_both_ends = format!("# Größe\n{text}assert x != y");
        for changed in [&text.replace("b.*", "é"), &text.replace('y', "w"), &changed_at_both_ends]
        {
            assert!(!is_typed_over(text, changed), "{changed}");
        }
        for other in ["", "a", find("query.smt2").unwrap().text, "assert mine == \"kept\""] {
            assert!(is_typed_over(text, other), "{other}");
        }
        assert!(!is_typed_over("a", ""));
    }
}
