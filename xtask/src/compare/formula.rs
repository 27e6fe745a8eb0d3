//! Small formulas as trees, and the smaller ones that they shrink to.

use std::fmt::{self, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Bool,
    Int,
    String,
    RegLan,
}

pub const VARIABLES: [(&str, Sort); 8] = [
    ("x", Sort::String),
    ("y", Sort::String),
    ("z", Sort::String),
    ("w", Sort::String),
    ("i", Sort::Int),
    ("j", Sort::Int),
    ("p", Sort::Bool),
    ("q", Sort::Bool),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    pub sort: Sort,
    /// The operator, or the whole text of a leaf.
    pub head: String,
    pub arguments: Vec<Term>,
}

impl Term {
    pub fn new(sort: Sort, head: impl Into<String>, arguments: Vec<Term>) -> Self {
        Self { sort, head: head.into(), arguments }
    }

    pub fn leaf(sort: Sort, text: impl Into<String>) -> Self {
        Self::new(sort, text, Vec::new())
    }

    /// This term and all that are inside it.
    pub fn parts(&self) -> Vec<&Term> {
        std::iter::once(self).chain(self.arguments.iter().flat_map(Term::parts)).collect()
    }

    /// The terms that one simplification anywhere in this one gives, boldest first.
    fn simpler(&self) -> Vec<Term> {
        let leaves: &[&str] = match self.sort {
            Sort::Bool => &["true", "false"],
            Sort::Int => &["0", "1", "i"],
            Sort::String => &["\"\"", "\"a\"", "\"b\"", "x", "y"],
            Sort::RegLan => &["re.all", "re.none", "re.allchar"],
        };
        let earlier = leaves.iter().take_while(|&&leaf| leaf != self.head);
        let mut found: Vec<Term> = earlier.map(|&leaf| Term::leaf(self.sort, leaf)).collect();
        found.extend(self.parts().into_iter().skip(1).filter(|t| t.sort == self.sort).cloned());
        for (place, argument) in self.arguments.iter().enumerate() {
            for replacement in argument.simpler() {
                let mut changed = self.clone();
                changed.arguments[place] = replacement;
                found.push(changed);
            }
        }
        found
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.arguments.is_empty() {
            return f.write_str(&self.head);
        }
        write!(f, "({}", self.head)?;
        self.arguments.iter().try_for_each(|argument| write!(f, " {argument}"))?;
        f.write_char(')')
    }
}

/// A conjunction of assertions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula(pub Vec<Term>);

impl Formula {
    pub fn variables(&self) -> impl Iterator<Item = (&'static str, Sort)> {
        let parts: Vec<&Term> = self.0.iter().flat_map(Term::parts).collect();
        VARIABLES.into_iter().filter(move |(name, _)| parts.iter().any(|part| part.head == *name))
    }

    pub fn simpler(&self) -> Vec<Formula> {
        let spliced = |place: usize, term: Option<Term>| {
            let mut assertions = self.0.clone();
            assertions.splice(place..=place, term);
            Formula(assertions)
        };
        let dropped = (0..self.0.len()).map(|place| spliced(place, None));
        let changed = self.0.iter().enumerate().flat_map(|(place, assertion)| {
            assertion.simpler().into_iter().map(move |term| spliced(place, Some(term)))
        });
        dropped.chain(changed).collect()
    }
}

/// The script, on one line.
impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.variables()
            .try_for_each(|(name, sort)| write!(f, "(declare-const {name} {sort:?})"))?;
        self.0.iter().try_for_each(|assertion| write!(f, "(assert {assertion})"))?;
        f.write_str("(check-sat)")
    }
}
