//! Guided lessons: pages of prose, each of which sets the playground to what it talks about.
//!
//! In a lesson's file, a page is a line `== EXAMPLE STEP [VIEW] [SWITCH…]` and then its text.
//! STEP is a kind of step, with `:2` for the second of that kind; a SWITCH is flipped. In the
//! text, backquotes hold code, and asterisks a term that is being introduced.

use super::document::{Document, Switch};
use super::examples;
use super::snapshot::View;
use super::tree::{Target, kind_from_key};

#[derive(Debug, PartialEq)]
pub struct Lesson {
    pub key: &'static str,
    pub title: &'static str,
    source: &'static str,
}

pub struct Page {
    pub document: Document,
    pub target: Target,
    pub view: View,
    pub text: &'static str,
}

pub static LESSONS: [Lesson; 4] = [
    Lesson {
        key: "elimination",
        title: "Backward elimination",
        source: include_str!("../../../static/lessons/elimination.txt"),
    },
    Lesson {
        key: "cayley",
        title: "replaceAll and Cayley graphs",
        source: include_str!("../../../static/lessons/cayley.txt"),
    },
    Lesson {
        key: "relations",
        title: "Why relations need a product",
        source: include_str!("../../../static/lessons/relations.txt"),
    },
    Lesson {
        key: "javascript",
        title: "Checking your JavaScript",
        source: include_str!("../../../static/lessons/javascript.txt"),
    },
];

impl Lesson {
    pub fn find(key: &str) -> Option<&'static Self> {
        LESSONS.iter().find(|lesson| lesson.key == key)
    }

    pub fn page_count(&self) -> usize {
        self.source.matches("\n== ").count() + 1
    }

    pub fn page(&self, index: usize) -> Option<Page> {
        let page = self.source.strip_prefix("== ")?.split("\n== ").nth(index)?;
        let (heading, text) = page.split_once('\n')?;
        let mut words = heading.split(' ');
        let mut document = Document::new(examples::find(words.next()?)?.text);
        let step = words.next()?;
        let (kind, nth) = step.split_once(':').unwrap_or((step, "1"));
        let target = Target::Nth(kind_from_key(kind)?, nth.parse::<usize>().ok()?.checked_sub(1)?);
        let mut view = View::default();
        for word in words {
            match View::from_key(word) {
                Some(named) => view = named,
                None => document.flip(Switch::from_key(word)?),
            }
        }
        Some(Page { document, target, view, text: text.trim() })
    }
}
