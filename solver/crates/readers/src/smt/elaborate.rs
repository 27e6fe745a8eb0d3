//! Takes quantifiers, characters and markers out of a term that has been read: the solver has none.
//!
//! To assert `(exists ((n Int)) (= (str.len x) (* 2 n)))` is to assert its body, with a new constant
//! for n (Skolemisation). That is right only where the quantifier is *positive*: under an even
//! number of negations, and not in a condition or an equivalence, where its falsity matters too.
//! A `forall` is read as `not exists not`, so it may stand where it is negative. Any other
//! quantifier has to be [eliminated](super::quantifier).
//!
//! A character is replaced by its code. Of OSTRICH's markers in a regex, groups and laziness are
//! dropped, as they do not change its language.

use alloc::vec;
use alloc::vec::Vec;

use base::{Map, Set, Span, Stop};
use terms::{Op, Ordered, Sort, TermId};

use super::{Parser, quantifier};
use crate::{Diagnostic, Fault};

/// Which truth values of a term can make the whole assertion true.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Polarity {
    Positive,
    Negative,
    Both,
}

/// What is known of the quantifiers and characters of a script.
#[derive(Default)]
pub(super) struct Markers {
    /// Until there is one, every term is left as it is.
    pub has_any: bool,
    pub has_anchors: bool,
    /// The place of each marker, and of each quantifier by its first variable.
    pub places: Map<TermId, Span>,
    /// For each function that is partial, the regex of the words that it has a value for.
    pub domains: Map<Op, TermId>,
    images: Map<TermId, TermId>,
}

impl Parser<'_> {
    /// The term without quantifiers and characters.
    #[inline]
    pub(super) fn elaborate(&mut self, term: TermId, polarity: Polarity) -> Result<TermId, Fault> {
        if !self.reader.markers.has_any {
            return Ok(term);
        }
        let mut term = term;
        while let Some(quantifier) = self.misplaced_quantifier(term, polarity)? {
            let mut images = Map::from_iter([(quantifier, self.eliminate(quantifier)?)]);
            term = self.reader.builder.substitute(term, &mut images, self.budget)?;
        }
        let term = self.without_markers(term)?;
        Ok(if polarity == Polarity::Positive { self.with_a_value(term)? } else { term })
    }

    /// Elaborates the arguments of the calls that the command makes.
    pub(super) fn elaborate_calls(&mut self) -> Result<(), Fault> {
        let mut calls = core::mem::take(&mut self.reader.builder.calls);
        for argument in calls.iter_mut().flat_map(|call| &mut call.arguments) {
            *argument = self.elaborate(*argument, Polarity::Both)?;
        }
        self.reader.builder.calls = calls;
        Ok(())
    }

    /// A formula without quantifiers that says the same as one with. Inner ones go first.
    fn eliminate(&mut self, outer: TermId) -> Result<TermId, Fault> {
        let terms = &self.reader.builder.script.terms;
        let mut quantifiers =
            terms.below_within(&[outer], |it| terms.is_ground(it), self.budget)?;
        quantifiers.retain(|&it| terms.op(it) == Op::Exists);
        let mut images = Map::default();
        for quantifier in quantifiers {
            let mut variables = self.reader.builder.script.terms.args(quantifier).to_vec();
            let body = variables.pop().expect("a quantifier has a body");
            let body = self.reader.builder.substitute(body, &mut images, self.budget)?;
            let mut body = self.without_markers(body)?;
            for &variable in variables.iter().rev() {
                let eliminated =
                    quantifier::eliminate(&mut self.reader.builder, variable, body, self.budget)?;
                body = eliminated.ok_or_else(|| self.refusal(variables[0]))?;
            }
            images.insert(quantifier, body);
        }
        Ok(images[&outer])
    }

    fn refusal(&self, variable: TermId) -> Diagnostic {
        let place = self.reader.markers.places.get(&variable).copied().unwrap_or_default();
        Diagnostic::error(place, "this quantifier is not supported here").with_help(
            "a claim about all values may test a word against regexes, or the letters of one string at each position in a range",
        )
    }

    /// A quantifier that is not positive, if there is one.
    fn misplaced_quantifier(
        &self,
        root: TermId,
        polarity: Polarity,
    ) -> Result<Option<TermId>, Stop> {
        let (terms, markers) = (&self.reader.builder.script.terms, &self.reader.markers);
        let mut seen = Set::default();
        let mut pending = vec![(root, polarity)];
        while let Some((term, polarity)) = pending.pop() {
            self.budget.spend(1)?;
            let has_no_marker = markers.images.get(&term) == Some(&term);
            if has_no_marker || !seen.insert((term, polarity)) {
                continue;
            }
            let (op, args) = (terms.op(term), terms.args(term));
            if op == Op::Exists && polarity != Polarity::Positive {
                return Ok(Some(term));
            }
            for (index, &arg) in args.iter().enumerate() {
                let inner = match (op, polarity) {
                    (Op::Not, Polarity::Positive) => Polarity::Negative,
                    (Op::Not, Polarity::Negative) => Polarity::Positive,
                    (Op::And | Op::Or | Op::Exists, _) => polarity,
                    (Op::Ite, _) if index > 0 && terms.sort(term) == Sort::Bool => polarity,
                    _ => Polarity::Both,
                };
                pending.push((arg, inner));
            }
        }
        Ok(None)
    }

    /// Works from the outside in, so that a quantifier within two copies of another, as a function
    /// that is used twice makes them, gets a constant of its own in each.
    fn without_markers(&mut self, root: TermId) -> Result<TermId, Fault> {
        enum Task {
            Enter,
            Rebuild,
            Become(TermId),
        }
        let mut pending = vec![(root, Task::Enter)];
        while let Some((term, task)) = pending.pop() {
            let (builder, images) = (&mut self.reader.builder, &mut self.reader.markers.images);
            builder.charge(self.budget)?;
            let op = builder.script.terms.op(term);
            let args = builder.script.terms.args(term).to_vec();
            match (task, op, &args[..]) {
                (Task::Enter, ..) if images.contains_key(&term) => {}
                (Task::Enter, Op::Exists, [variables @ .., body]) => {
                    let terms = &mut builder.script.terms;
                    let mut constants = Map::default();
                    for &variable in variables {
                        let copy = terms.as_variable(variable).cloned();
                        constants.extend(copy.map(|copy| (variable, terms.variable(copy))));
                    }
                    let body = builder.substitute(*body, &mut constants, self.budget)?;
                    pending.extend([(term, Task::Become(body)), (body, Task::Enter)]);
                }
                (Task::Enter, Op::Character | Op::Ordered(_), &[inner]) => {
                    pending.extend([(term, Task::Become(inner)), (inner, Task::Enter)]);
                }
                (Task::Enter, Op::Ordered(marker), _) => return Err(self.misplaced(term, marker)),
                (Task::Enter, Op::In, &[subject, regex]) => {
                    let args = [subject, self.language(regex, Span::default())?];
                    let plain = self.reader.builder.script.terms.make(op, &args);
                    pending.extend([(term, Task::Become(plain)), (plain, Task::Rebuild)]);
                    pending.extend(args.map(|arg| (arg, Task::Enter)));
                }
                (Task::Enter, ..) => {
                    pending.push((term, Task::Rebuild));
                    pending.extend(args.iter().map(|&arg| (arg, Task::Enter)));
                }
                (Task::Rebuild, ..) => {
                    let args: Vec<TermId> = args.iter().map(|arg| images[arg]).collect();
                    images.insert(term, builder.script.terms.make(op, &args));
                }
                (Task::Become(other), ..) => _ = images.insert(term, images[&other]),
            }
        }
        Ok(self.reader.markers.images[&root])
    }

    fn misplaced(&self, term: TermId, marker: Ordered) -> Fault {
        let message = match marker {
            Ordered::Reference(_) => "`re.reference` can stand only in a replacement",
            _ => "an anchor can stand only in `str.in_re`, `str.extract` or `str.replace_cg`",
        };
        let place = self.reader.markers.places.get(&term).copied().unwrap_or_default();
        Diagnostic::error(place, message).into()
    }
}
