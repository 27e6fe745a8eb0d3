//! Names a step by what happens there, so that the name outlasts a change to the search.
//!
//! `conflict y in q0 q2` is the conflict on `y` that is met in case `q2` within case `q0`. The form is
//! `KIND[:N] [SUBJECT] [in CASE…]`. The subject is the variable that the step is about, which also
//! names the statement that assigns it. A part that is left out matches any step, and `:N` picks
//! the Nth of those that match.

use std::fmt;

use backstitch::trace::StepKind;

use super::tree::{ancestors, describe, kind_from_key, parent};
use crate::protocol::TreeRow;
use crate::text::first_variable;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bookmark {
    kind: StepKind,
    subject: Option<String>,
    /// The cases that the step lies in, outermost first. A case lies in itself.
    cases: Vec<String>,
    /// How many steps that match come before it.
    earlier: usize,
}

/// How much of a bookmark is true of a step.
#[derive(Clone, Copy, Default)]
struct Likeness {
    has_kind: bool,
    has_subject: bool,
    /// How many cases the step lies in, and how many of the first are the bookmark's.
    depth: usize,
    shared: usize,
}

impl Bookmark {
    pub fn of(rows: &[TreeRow], index: usize) -> Option<Self> {
        let kind = rows.get(index)?.outline.kind;
        let mut cases: Vec<_> = ancestors(rows, index).filter_map(|at| case(&rows[at])).collect();
        cases.reverse();
        let mut bookmark = Self { kind, subject: subject(rows, index), cases, earlier: 0 };
        bookmark.earlier = bookmark.matches(&bookmark.compare(&rows[..index])).len();
        Some(bookmark)
    }

    pub fn parse(text: &str) -> Option<Self> {
        let mut words = text.split_whitespace();
        let first = words.next()?;
        let (kind, nth) = first.split_once(':').unwrap_or((first, "1"));
        let subject = words.next().filter(|&word| word != "in");
        if subject.is_some() && words.next().is_some_and(|word| word != "in") {
            return None;
        }
        Some(Self {
            kind: kind_from_key(kind)?,
            subject: subject.map(String::from),
            cases: words.map(String::from).collect(),
            earlier: nth.parse::<u32>().ok()?.checked_sub(1)? as usize,
        })
    }

    /// The step that it names, if the search still has it.
    pub fn exact(&self, rows: &[TreeRow]) -> Option<usize> {
        self.matches(&self.compare(rows)).get(self.earlier).copied()
    }

    /// The step that it names, or else the one most like it. Of equals, it takes the nearest to `hint`.
    pub fn find(&self, rows: &[TreeRow], hint: usize) -> Option<usize> {
        if matches!(self.kind, StepKind::Sat | StepKind::Unsat | StepKind::Unknown) {
            return rows.len().checked_sub(1);
        }
        let steps = self.compare(rows);
        let matches = self.matches(&steps);
        let rank = |&at: &usize| {
            let Likeness { has_kind, has_subject, depth, shared } = steps[at];
            let is_same_event = has_kind && has_subject;
            let is_about_it = has_subject && self.subject.is_some();
            let nearness = usize::MAX - at.abs_diff(hint);
            (is_same_event, shared, is_about_it, has_kind, depth == shared, nearness)
        };
        let matched = matches.get(self.earlier).or(matches.last()).copied();
        matched.or_else(|| (0..rows.len()).max_by_key(rank))
    }

    fn matches(&self, steps: &[Likeness]) -> Vec<usize> {
        let count = self.cases.len();
        let is_match = |it: Likeness| {
            let is_in_its_cases = count == 0 || (it.depth, it.shared) == (count, count);
            it.has_kind && it.has_subject && is_in_its_cases
        };
        (0..steps.len()).filter(|&at| is_match(steps[at])).collect()
    }

    fn compare(&self, rows: &[TreeRow]) -> Vec<Likeness> {
        let mut steps: Vec<Likeness> = Vec::new();
        for (at, row) in rows.iter().enumerate() {
            let mut step = parent(rows, at).map(|it| steps[it]).unwrap_or_default();
            if let Some(name) = case(row) {
                let alias = row.alias.as_deref().map(as_one_word);
                let is_named = |it: &String| *it == name || alias.as_ref() == Some(it);
                let is_next =
                    step.shared == step.depth && self.cases.get(step.depth).is_some_and(is_named);
                step.shared += usize::from(is_next);
                step.depth += 1;
            }
            step.has_kind = row.outline.kind == self.kind;
            step.has_subject = self.subject.is_none() || self.subject == subject(rows, at);
            steps.push(step);
        }
        steps
    }
}

fn subject(rows: &[TreeRow], index: usize) -> Option<String> {
    let outline = &rows[index].outline;
    let title = match outline.kind {
        StepKind::Case | StepKind::Backtrack | StepKind::BackJump => {
            &rows[parent(rows, index)?].outline.title
        }
        // These are about several variables, and their titles tell one method from another.
        StepKind::Equation | StepKind::Arithmetic => {
            return Some(as_one_word(&outline.title.to_string().to_ascii_lowercase()));
        }
        _ => &outline.title,
    };
    first_variable(title).map(as_one_word)
}

/// The name of the case that a step opens: `q0` for "Case q0", and `#2` for the second way through
/// the program's `or`s.
fn case(row: &TreeRow) -> Option<String> {
    let last = row.outline.title.0.last()?.as_str();
    match row.outline.kind {
        StepKind::Case => Some(as_one_word(last)),
        StepKind::Path => {
            let number = &last[last.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
            (!number.is_empty()).then(|| format!("#{number}"))
        }
        _ => None,
    }
}

fn as_one_word(name: &str) -> String {
    match name {
        "" | "in" => format!("{name}-"),
        _ => name.chars().map(|c| if c.is_whitespace() { '-' } else { c }).collect(),
    }
}

impl fmt::Display for Bookmark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(describe(self.kind).0)?;
        if self.earlier > 0 {
            write!(f, ":{}", self.earlier + 1)?;
        }
        if let Some(subject) = &self.subject {
            write!(f, " {subject}")?;
        }
        if !self.cases.is_empty() {
            write!(f, " in {}", self.cases.join(" "))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use backstitch::Choice;

    use super::*;
    use crate::engine::tests::rows_of;
    use crate::model::examples::{EXAMPLES, find};
    use crate::protocol::document::{Document, Switch};

    fn example(key: &str) -> Document {
        Document::new(find(key).unwrap().text)
    }

    fn title_at(name: &str, rows: &[TreeRow]) -> String {
        rows[Bookmark::parse(name).unwrap().find(rows, 0).unwrap()].outline.title.to_string()
    }

    #[test]
    fn every_step_of_every_example_is_found_by_its_name() {
        let odd = "(declare-const |a b| String)(declare-const in String)\
                   (assert (str.in_re (str.++ |a b| in) (re.+ (str.to_re \"a b\"))))(check-sat)";
        for text in EXAMPLES.iter().map(|it| it.text).chain([odd]) {
            let rows = rows_of(&Document::new(text));
            for index in 0..rows.len() {
                let name = Bookmark::of(&rows, index).unwrap().to_string();
                let read = Bookmark::parse(&name).unwrap();
                assert_eq!((read.exact(&rows), read.find(&rows, 0)), (Some(index), Some(index)));
            }
        }
    }

    #[test]
    fn a_name_follows_its_event_through_another_search() {
        let mut document = example("square.sl");
        document.flip(Switch::LengthFilter);
        let before = rows_of(&document);
        document.choose(Choice { split: 0, case: 1 });
        let after = rows_of(&document);
        let mut moved = 0;
        for (index, row) in before.iter().enumerate() {
            let found = Bookmark::of(&before, index).unwrap().find(&after, index).unwrap();
            assert_eq!(after[found].outline.title, row.outline.title);
            moved += usize::from(found != index);
        }
        assert!(moved >= 4);
    }

    #[test]
    fn an_event_that_is_gone_gives_way_to_the_nearest() {
        let mut document = example("concatenation.sl");
        let name = Bookmark::of(&rows_of(&document), 4).unwrap().to_string();
        assert_eq!(name, "conflict y in q0");
        document.choose(Choice { split: 0, case: 1 });
        let rows = rows_of(&document);
        assert_eq!(title_at(&name, &rows), "y = \"b\"");
        assert_eq!(title_at("case z in q0", &rows), "Case q1");
        assert_eq!(title_at("pre-image z", &rows), "Split z ∈ A1");
        assert_eq!(title_at("unsat", &rows), "sat");
    }

    #[test]
    fn what_is_no_name_is_refused() {
        for text in ["", "step", "case:0", "case:x", "conflict y q0"] {
            assert_eq!(Bookmark::parse(text), None, "{text}");
        }
    }

    #[test]
    fn a_cayley_node_is_found_by_the_name_that_it_has_over_all_letters() {
        let text = "alphabet [01]\nx := replaceAll(y, \"0\", z)\nassert y in /0/\n\
                    assert z in /0|00/\nassert x in /(01)*/";
        assert_eq!(title_at("case x in ⟦a⟧", &rows_of(&Document::new(text))), "Case ⟦00⟧");
    }
}
