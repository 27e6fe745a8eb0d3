//! What an edit has changed: what became of the old answer or the old conflict, and where the two
//! searches part.

use std::collections::BTreeSet;
use std::rc::Rc;

use backstitch::trace::{Piece, Text};
use backstitch::{Model, Span, Verdict};

use crate::protocol::{Report, Retrial};
use crate::text::source::{excerpt, name_lines};
use crate::text::spelling::spell;
use crate::text::{is_in_name, plain, shorten};

/// The most inputs that are named, and the most characters of a value or a statement.
const MOST_INPUTS: usize = 3;
const MOST_CHARACTERS: usize = 40;

/// A text, with what its solve gave.
#[derive(Clone, Debug, PartialEq)]
pub struct Version {
    pub text: Rc<str>,
    pub report: Rc<Report>,
}

/// A sentence about an edit. If there is a place, the sentence ends with that place's line.
#[derive(Debug, PartialEq)]
pub struct Finding {
    pub sentence: Text,
    pub place: Option<Span>,
}

impl Version {
    fn verdict(&self) -> Option<&Verdict> {
        Some(&self.report.outcome.as_ref()?.verdict)
    }

    pub fn model(&self) -> Option<&Model> {
        if let Verdict::Sat(model) = self.verdict()? { Some(model) } else { None }
    }

    /// The first step of the new search that has another place or title than in this one. An earlier
    /// step may differ in its pictures, which only [the worker](crate::protocol::Request::Difference) can tell.
    pub fn first_other_row(&self, new: &Self) -> Option<usize> {
        let (old, new) = (&self.report.rows, &new.report.rows);
        (0..new.len()).find(|&at| old.get(at).is_none_or(|it| it.outline != new[at].outline))
    }

    /// What has become of this version's verdict. `retrial` is what its model does in the new one.
    pub fn compare(&self, new: &Self, retrial: Retrial) -> Option<Finding> {
        let is_one_language = self.report.is_javascript == new.report.is_javascript;
        if !is_one_language || self.text == new.text || !are_related(&self.text, &new.text) {
            return None;
        }
        match (self.verdict()?, new.verdict()?) {
            (Verdict::Sat(model), now) => new.tell_of_answer(model, retrial, now),
            (Verdict::Unsat(core), now) => self.tell_of_conflict(core, new, now),
            (Verdict::Unknown(_), _) => None,
        }
    }

    fn tell_of_answer(&self, model: &Model, retrial: Retrial, now: &Verdict) -> Option<Finding> {
        let is_javascript = self.report.is_javascript;
        let (ending, place) = match (retrial, is_javascript) {
            (Retrial::Fails(span), false) => (" now fails ", Some(span)),
            (Retrial::Fails(span), true) => (" still breaks the claim in ", Some(span)),
            (Retrial::Passes, false) => (" still takes the path.", None),
            (Retrial::Passes, true) => (" no longer breaks a claim.", None),
            (Retrial::Unknown, _) if matches!(now, Verdict::Unsat(_)) => (" is gone.", None),
            (Retrial::Unknown, _) => return None,
        };
        let opening = if is_javascript { "Your old counterexample" } else { "Your old answer" };
        let mut pieces = vec![plain(opening)];
        let statement = place.filter(|_| !is_javascript).map(|span| excerpt(&self.text, span));
        pieces.extend(inputs(model, &statement.unwrap_or_default(), is_javascript));
        pieces.push(plain(ending));
        Some(Finding { sentence: Text(pieces), place })
    }

    fn tell_of_conflict(&self, core: &[Span], new: &Self, now: &Verdict) -> Option<Finding> {
        let statements = |text: &str, core: &[Span]| -> Vec<String> {
            core.iter().map(|&span| excerpt(text, span)).collect()
        };
        let old = statements(&self.text, core);
        let sentence = |pieces| Some(Finding { sentence: Text(pieces), place: None });
        let opening = match now {
            Verdict::Unknown(_) => return None,
            Verdict::Unsat(_) if self.report.is_javascript => {
                return sentence(vec![plain("The claims still hold.")]);
            }
            Verdict::Unsat(now) if statements(&new.text, now) == old => {
                return sentence(vec![plain("The same statements still conflict.")]);
            }
            Verdict::Sat(_) if self.report.is_javascript => "The old proof no longer holds".into(),
            Verdict::Sat(_) => {
                format!("The old conflict in {} is gone", name_lines(&self.text, core))
            }
            Verdict::Unsat(_) => {
                format!(
                    "Another conflict takes the place of that in {}",
                    name_lines(&self.text, core)
                )
            }
        };
        let is_changed = |it: &&String| !new.text.contains(it.trim_end_matches('…'));
        let cause = old.iter().find(is_changed).into_iter().flat_map(|statement| {
            let statement = statement.split_whitespace().collect::<Vec<_>>().join(" ");
            [plain(": it rested on "), Piece::Code(shorten(&statement, MOST_CHARACTERS))]
        });
        sentence([plain(&opening)].into_iter().chain(cause).chain([plain(".")]).collect())
    }
}

/// Whether one text is an edit of the other, and not another program typed over it. At least half of
/// what they state must be the same: their lines, or if just one line has changed, its two ends.
fn are_related(old: &str, new: &str) -> bool {
    let (old, new) = (statements(old), statements(new));
    let (gone, added): (Vec<_>, Vec<_>) =
        (old.difference(&new).collect(), new.difference(&old).collect());
    if 2 * (old.len() - gone.len()) >= old.len().max(new.len()) {
        return true;
    }
    let ([gone], [added]) = (&gone[..], &added[..]) else { return false };
    let start = gone.bytes().zip(added.bytes()).take_while(|(a, b)| a == b).count();
    let end = gone.bytes().rev().zip(added.bytes().rev()).take_while(|(a, b)| a == b).count();
    2 * (start + end) >= gone.len().max(added.len())
}

/// A text's lines, without the comments, brackets and declarations that any two programs may share.
fn statements(text: &str) -> BTreeSet<&str> {
    const COMMON: [&str; 8] =
        ["#", ";", "//", "alphabet ", "(declare-", "(set-", "(check-sat", "(get-"];
    let states_something = |line: &&str| {
        let is_heading = line.starts_with("function ") && line.ends_with('{');
        let is_common = COMMON.iter().any(|it| line.starts_with(it)) && !line.contains("(assert");
        line.contains(char::is_alphanumeric) && !is_heading && !is_common
    };
    text.lines().map(str::trim).filter(states_something).collect()
}

/// The model's inputs. If a statement names no variable but some inputs, they are just those.
fn inputs(model: &Model, statement: &str, is_javascript: bool) -> Vec<Piece> {
    let words: Vec<&str> = statement.split(|c| !is_in_name(c)).collect();
    let named = || model.bindings().iter().filter(|it| words.contains(&&*it.label));
    let mut inputs: Vec<_> = named().collect();
    if inputs.is_empty() || named().any(|it| !it.is_input) {
        inputs = model.bindings().iter().filter(|it| it.is_input).collect();
    }
    let mut pieces = Vec::new();
    for (index, input) in inputs.iter().take(MOST_INPUTS).enumerate() {
        let value = spell(&input.value, is_javascript);
        pieces.extend([
            plain(if index == 0 { " " } else { ", " }),
            Piece::Variable(input.label.clone()),
            Piece::Code(format!(" = {}", shorten(&value, MOST_CHARACTERS))),
        ]);
    }
    pieces.extend((inputs.len() > MOST_INPUTS).then(|| plain(", …")));
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::tests::solve;
    use crate::model::examples::find;
    use crate::protocol::document::Document;
    use crate::protocol::{Reply, Request};

    /// What the page says when one text becomes another, and the first step that differs.
    fn after_edit(old: &str, new: &str) -> (String, Option<usize>) {
        let [(_, old), (engine, new)] = [old, new].map(|text| {
            let (engine, report) = solve(&Document::new(text), None);
            (engine, Version { text: text.into(), report: report.into() })
        });
        let retrial = match old.model().map(|it| engine.explain(&Request::Retry(it.clone()))) {
            Some(Reply::Retrial(retrial)) => retrial,
            _ => Retrial::Unknown,
        };
        let words = old.compare(&new, retrial).map(|Finding { sentence, place }| {
            let line = place.map(|span| name_lines(&new.text, &[span]));
            format!("{sentence}{}", line.unwrap_or_default())
        });
        let request = Request::Difference { old: old.text.clone(), row: old.first_other_row(&new) };
        let Reply::Difference(step) = engine.explain(&request) else { panic!("{request:?}") };
        (words.unwrap_or_default(), step)
    }

    #[test]
    fn an_answer_is_followed_through_an_edit_and_a_conflict_back() {
        let text = find("concatenation.sl").unwrap().text;
        let stricter = text.replace("/b.*/", "/bb.*/");
        let said = |words: &str, step| (words.to_owned(), step);
        assert_eq!(
            after_edit(text, &stricter),
            said(r#"Your old answer y = "b" now fails line 5"#, Some(1))
        );
        assert_eq!(
            after_edit(&stricter, text).0,
            "The old conflict in lines 3, 4 and 5 is gone: it rested on assert y in /bb.*/."
        );
        assert_eq!(
            after_edit(text, &text.replace("(ab)+", "(cb)+")).0,
            r#"Your old answer x = "a", y = "b" now fails line 4"#
        );
        assert_eq!(
            after_edit(text, &format!("{text}# More")),
            said(r#"Your old answer x = "a", y = "b" still takes the path."#, None)
        );
        assert_eq!(
            after_edit(&stricter, &format!("\n{stricter}")).0,
            "The same statements still conflict."
        );
        assert_eq!(after_edit(text, "assert other == \"a\"").0, "");
    }

    #[test]
    fn a_counterexample_is_tried_on_the_mended_check() {
        let text = find("strip-tags-dot.js").unwrap().text;
        let mended = text.replace(".*?", "[^>]*");
        let old = r#"Your old counterexample post = "<\n>""#;
        assert_eq!(after_edit(text, &mended).0, format!("{old} no longer breaks a claim."));
        assert_eq!(
            after_edit(text, &text.replace(".*?", ".*")).0,
            format!("{old} still breaks the claim in line 8")
        );
        assert!(after_edit(&mended, text).0.starts_with("The old proof no longer holds"));
        assert_eq!(after_edit(text, &text.replace("post", "input")).0, "");
    }

    #[test]
    fn a_step_differs_if_its_pictures_do() {
        let text = "y := replaceAll(x, \"a\", \"b\")\nassert y in /b+/";
        assert_eq!(after_edit(text, &text.replace("b+", "bb+")).1, Some(1));
        assert_eq!(after_edit(text, &text.replace("\"a\"", "\"c\"")).1, Some(2));
        assert_eq!(after_edit(text, &format!("# Why?\n\n{text}")).1, None);
    }

    #[test]
    fn nothing_is_said_of_another_program_with_the_same_names() {
        let text = find("concatenation.sl").unwrap().text;
        for other in ["assert x in /c/\nassert y in /d/", "y := x + x\nassert y in /a/"] {
            assert_eq!(after_edit(text, other).0, "");
        }
        assert!(after_edit("assert x in /a/", "assert x in /b/").0.contains("now fails"));
        let script =
            |it| format!("(set-logic QF_S)\n(declare-const x String)\n(assert {it})\n(check-sat)");
        assert_eq!(after_edit(&script("(= x \"a\")"), &script("(> (str.len x) 20)")).0, "");
    }
}
