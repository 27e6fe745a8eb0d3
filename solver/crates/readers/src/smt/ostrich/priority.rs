//! Reads a regex term as a pattern, in which a union prefers its first part and a star is greedy.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use automata::{Automaton, LetterSet};
use base::{Span, Word};
use terms::functions::Piece;
use terms::patterns::{MAX_NESTING, Node, Pattern};
use terms::{Op, Ordered, TermId, operands};

use super::{Argument, not_constant};
use crate::smt::Parser;
use crate::smt::elaborate::Polarity;
use crate::{Diagnostic, Fault};

impl Parser<'_> {
    pub(super) fn pattern(&mut self, (regex, place): Argument) -> Result<Pattern, Fault> {
        let regex = self.defined(regex)?;
        let root = self.node(regex, place, 0)?;
        let text = format!("js/{root}/");
        Ok(Pattern::new(root, &text))
    }

    /// The regex without anchors. Each means an end of the whole word.
    pub(in crate::smt) fn language(&mut self, regex: TermId, place: Span) -> Result<TermId, Fault> {
        self.without_anchors(regex, place, 0)
    }

    fn without_anchors(
        &mut self,
        regex: TermId,
        place: Span,
        depth: usize,
    ) -> Result<TermId, Fault> {
        let Some(anchor) = self.first_anchor(regex)? else { return Ok(regex) };
        let place = self.reader.markers.places.get(&anchor).copied().unwrap_or(place);
        let terms = &self.reader.builder.script.terms;
        let (op, mut args) = (terms.op(regex), terms.args(regex).to_vec());
        if matches!(op, Op::Union | Op::Intersection | Op::Complement) && depth < MAX_NESTING {
            for arg in &mut args {
                *arg = self.without_anchors(*arg, place, depth + 1)?;
            }
            return Ok(self.reader.builder.script.terms.make(op, &args));
        }
        let root = self.node(regex, place, 0)?;
        let text = format!("js/^(?:{root})$/");
        Ok(self.reader.builder.script.terms.pattern(Pattern::new(root, &text).whole().into()))
    }

    /// One that is part of the regex itself, and not of a pattern in a string within it.
    fn first_anchor(&self, regex: TermId) -> Result<Option<TermId>, Fault> {
        if !self.reader.markers.has_anchors {
            return Ok(None);
        }
        let terms = &self.reader.builder.script.terms;
        let parts = terms.below(&[regex], |part| terms.sort(part) != terms.sort(regex));
        self.budget.spend(parts.len())?;
        Ok(parts.into_iter().find(|&it| matches!(terms.op(it), Op::Ordered(Ordered::Anchor(_)))))
    }

    fn node(&mut self, regex: TermId, place: Span, depth: usize) -> Result<Node, Fault> {
        let refuse = |message: &str| Fault::from(Diagnostic::error(place, message));
        if depth > MAX_NESTING {
            return Err(refuse(&format!("a pattern may nest only {MAX_NESTING} levels deep")));
        }
        self.budget.spend(8)?;
        self.budget.hold(size_of::<Node>())?;
        let terms = &self.reader.builder.script.terms;
        let (op, args) = (terms.op(regex), terms.args(regex).to_vec());
        Ok(match op {
            Op::Letters(set) => Node::Letters(terms.letter_set(set).clone()),
            Op::ToRegex => {
                let word = self.known_word((args[0], place))?;
                self.budget.hold(word.len() * size_of::<Node>())?;
                Node::word(&word)
            }
            Op::Sequence | Op::Union => {
                let parts = operands(terms, regex, |_| false, self.budget)?;
                let parts = parts.into_iter().map(|part| self.node(part, place, depth + 1));
                match parts.collect::<Result<Vec<_>, _>>()? {
                    parts if op == Op::Sequence => Node::Sequence(parts),
                    parts if parts.is_empty() => Node::Letters(LetterSet::default()),
                    parts => Node::Choice(parts),
                }
            }
            Op::Repeat { min, max: Some(max) } if min > max => Node::Letters(LetterSet::default()),
            Op::Repeat { min, max } => {
                let count = |it| u32::try_from(it).map_err(|_| refuse("this count is too large"));
                let body = self.node(args[0], place, depth + 1)?;
                Node::repeat(body, count(min)?, max.map(count).transpose()?, true)
            }
            Op::Ordered(Ordered::Lazy) => {
                let mut node = self.node(args[0], place, depth)?;
                if let Node::Repeat { is_greedy, .. } = &mut node {
                    *is_greedy = false;
                }
                node
            }
            Op::Ordered(Ordered::Capture(group)) => {
                Node::Group(group, self.node(args[0], place, depth + 1)?.into())
            }
            Op::Ordered(Ordered::Anchor(side)) => Node::edge(side),
            Op::Ordered(Ordered::Reference(_)) => {
                return Err(refuse("`re.reference` can stand only in a replacement"));
            }
            Op::Pattern(index) => {
                let pattern = terms.pattern_at(index);
                self.budget.hold(pattern.root.all().count() * size_of::<Node>())?;
                pattern.within_whole().clone()
            }
            _ => Node::Letters(self.letter_class(regex, place)?),
        })
    }

    /// A regex such as `(re.diff re.allchar (str.to_re "a"))`. Other intersections and complements
    /// have no order among their matches.
    fn letter_class(&mut self, regex: TermId, place: Span) -> Result<LetterSet, Fault> {
        let regex = self.elaborate(regex, Polarity::Both)?;
        let terms = &self.reader.builder.script.terms;
        if !terms.is_ground(regex) {
            return Err(not_constant(place));
        }
        only_letters(&terms.automaton(regex, self.budget)?).ok_or_else(|| {
            let message = "beside groups and anchors, an intersection, a complement or an \
                           automaton must be a class of single letters";
            Diagnostic::error(place, message).into()
        })
    }

    /// The replacement of `str.replace_cg`, which joins words and references.
    pub(super) fn template(
        &mut self,
        (replacement, place): Argument,
        pattern: &Pattern,
    ) -> Result<Vec<Piece>, Fault> {
        let (mut pieces, mut pending) = (Vec::new(), vec![self.defined(replacement)?]);
        while let Some(part) = pending.pop() {
            self.budget.spend(1)?;
            self.budget.hold(size_of::<Piece>())?;
            let terms = &self.reader.builder.script.terms;
            match terms.op(part) {
                Op::Sequence => pending.extend(terms.args(part).iter().rev()),
                Op::Ordered(Ordered::Reference(group)) => {
                    let exists = group == 0 || pattern.root.group(group).is_some();
                    pieces.extend(exists.then(|| Piece::of_group(group)));
                }
                Op::ToRegex => {
                    pieces.push(Piece::Text(self.known_word((terms.args(part)[0], place))?))
                }
                Op::Letters(set) if terms.letter_set(set).len() == 1 => {
                    pieces.push(Piece::Text(
                        terms.letter_set(set).letters().collect::<Vec<_>>().into(),
                    ));
                }
                _ => {
                    let message =
                        "a replacement is made of `str.to_re`, `re.reference` and `re.++`";
                    return Err(Diagnostic::error(place, message).into());
                }
            }
        }
        Ok(pieces)
    }
}

/// The words of an automaton, if each is one letter.
fn only_letters(automaton: &Automaton) -> Option<LetterSet> {
    let lengths = automaton.lengths();
    if !lengths.is_empty() && lengths != automata::LengthBounds::exactly(1) {
        return None;
    }
    let useful = automaton.useful();
    let edges = automaton.graph().all_edges().filter(|&(from, edge)| {
        !edge.is_silent() && useful[from as usize] && useful[edge.to as usize]
    });
    Some(LetterSet::from_ranges(edges.map(|(_, edge)| (edge.lo, edge.hi))))
}

/// The replacement as JavaScript writes it, such as `"$2-$1"`.
pub(super) fn spell_template(pieces: &[Piece]) -> String {
    let mut text = String::new();
    for piece in pieces {
        match (piece, piece.group()) {
            (Piece::Text(word), _) => text += &word.to_string_lossy().replace('$', "$$"),
            (_, Some(0) | None) => text += "$&",
            (_, Some(group)) => text += &format!("${group}"),
        }
    }
    Word::from(&*text).to_string()
}
