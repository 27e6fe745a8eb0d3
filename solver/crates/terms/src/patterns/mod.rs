//! ECMAScript's regexes, which match by priority and capture groups.
//!
//! To the rest of the solver a regex is a language, and `a|ab` is the same as `ab|a`. Here they differ:
//! on the word `ab`, the first matches `a`. We call such a regex a *pattern*.
//!
//! A pattern is matched in two ways that share nothing but its tree. [`backtrack`] follows the
//! standard on one word, and checks models. [`scanner`] is a transducer that marks the matches in any
//! word, and gives pre-images.

mod backtrack;
mod context;
mod language;
mod parse;
mod program;
mod scanner;
mod search;
mod spell;
mod tree;
mod trie;
mod unicode;

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use base::Letter;

pub use self::backtrack::{Captures, Matcher};
pub use self::parse::{Flags, Misread, Reading};
pub use self::program::Mark;
pub use self::scanner::Scan;
pub(crate) use self::scanner::Scanner;
pub use self::search::Searches;
pub(crate) use self::tree::Matched;
pub use self::tree::{Node, Side};
pub(crate) use self::unicode::final_sigma;
pub use self::unicode::{LEADS, TRAILS, code_points, spaces, units};

/// The most levels that a pattern may nest. Unlike terms, patterns are walked by recursion.
pub const MAX_NESTING: usize = 100;

/// A letter that marks a place in a string: 🄴, for "end". No JavaScript string has it, as those are made
/// of 16-bit code units.
pub const CUT: Letter = 0x1F134;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub root: Node,
    /// The groups are numbered from 1 up to this. Group 0 is the whole match.
    pub group_count: u32,
    pub names: Vec<(String, u32)>,
    /// The tree has taken in `i`, `m` and `s` already, but for back-references.
    pub flags: Flags,
    /// Whether two letters may be the halves of one code point, which no match starts between.
    pub has_pairs: bool,
    /// How a reader is shown it.
    pub text: Rc<str>,
}

impl Pattern {
    /// A pattern that the solver has made for itself. It has no flags.
    pub fn new(root: Node, text: &str) -> Self {
        let group_count = root.groups().into_iter().max().unwrap_or(0);
        let (names, flags) = Default::default();
        Self { root, group_count, names, flags, has_pairs: false, text: text.into() }
    }

    /// How many nodes it has, and ranges of letters in them.
    pub fn size(&self) -> usize {
        let ranges =
            |node: &Node| if let Node::Letters(set) = node { set.ranges().len() } else { 0 };
        self.root.all().map(|node| 1 + ranges(node)).sum::<usize>() + self.text.len() / 8
    }

    /// The pattern whose only match is all of a word.
    #[must_use]
    pub fn whole(self) -> Self {
        let root =
            Node::Sequence(vec![Node::edge(Side::Behind), self.root, Node::edge(Side::Ahead)]);
        Self { root, flags: Flags { is_sticky: true, ..self.flags }, ..self }
    }

    /// The tree of the pattern that [`Self::whole`] has made this one of.
    pub fn within_whole(&self) -> &Node {
        &self.root.children()[1]
    }
}
