//! Decides the conditions of a round.

use alloc::vec::Vec;

use automata::streaming::{Lang, Part, Text, leaves};
use base::Word;
use terms::{Bound, Op, Shape, Sort, TermId};

use super::super::round::Made;
use super::super::{Snag, Step, misfit};
use super::{Known, Meaning, Walk};

impl Walk<'_, '_> {
    pub fn holds(&mut self, formula: TermId) -> Step<bool> {
        match self.meaning(formula, |walk, formula| walk.decide(formula).map(Meaning::Truth))? {
            Meaning::Truth(truth) => Ok(truth),
            _ => unreachable!("a term has one sort"),
        }
    }

    /// The last operand of a connective is taken in a loop, as a long `switch` nests there.
    fn decide(&mut self, mut formula: TermId) -> Step<bool> {
        let mut is_negated = false;
        let truth = 'outer: loop {
            formula = self.branch(formula)?;
            match (self.op(formula), &self.args(formula)[..]) {
                (Op::Bool(truth), _) => break truth,
                (Op::Not, &[inner]) => (formula, is_negated) = (inner, !is_negated),
                (op @ (Op::And | Op::Or), &[ref first @ .., last]) => {
                    for &part in first {
                        if self.holds(part)? == (op == Op::Or) {
                            break 'outer op == Op::Or;
                        }
                    }
                    formula = last;
                }
                _ => {
                    match self.meaning(formula, |walk, atom| walk.atom(atom).map(Meaning::Truth))? {
                        Meaning::Truth(truth) => break truth,
                        _ => unreachable!("a term has one sort"),
                    }
                }
            }
        };
        Ok(truth != is_negated)
    }

    fn atom(&mut self, atom: TermId) -> Step<bool> {
        if !self.varies(atom) {
            self.run.state.path = self.outer;
            return self.run.known(atom).ok_or(Snag::Split(atom));
        } else if let Some(is_the_key) = self.look_up(atom)? {
            return Ok(is_the_key);
        }
        let (op, args) = (self.op(atom), self.args(atom));
        let &[left, right] = &args[..] else {
            let (search, group) = match self.round.made.get(&atom) {
                Some(Made::Search(..)) => (atom, 0),
                Some(&Made::IsSet(search, group)) => (search, group),
                _ => return misfit("it makes a test that no automaton can"),
            };
            return Ok(self
                .search(search)?
                .iter()
                .any(|it| it.0 == terms::patterns::Mark::Open(group)));
        };
        match (op, self.run.formulas.terms.sort(left)) {
            (Op::Equal, Sort::Bool) => Ok(self.holds(left)? == self.holds(right)?),
            (_, Sort::Int) => self.compare(left, right, op == Op::Equal),
            (Op::In, _) => {
                let text = self.text(left)?;
                let language = self.regex_language(right)?;
                self.is_in(&text, language)
            }
            _ => {
                let sides = [self.text(left)?, self.text(right)?];
                self.relate(op, sides)
            }
        }
    }

    pub(super) fn regex_language(&mut self, regex: TermId) -> Step<Lang> {
        self.language(Known::Regex(regex), &|walk| {
            Ok(walk.run.formulas.terms.automaton(regex, &walk.budget)?)
        })
    }

    /// Decides `===`, `<=`, `includes`, `startsWith` or `endsWith`.
    fn relate(&mut self, op: Op, sides: [Text; 2]) -> Step<bool> {
        let sides = sides.map(|side| self.expanded(&side));
        for (index, side) in sides.iter().enumerate() {
            if let Some(word) = self.constant(side)? {
                return self.relate_to(op, &sides[1 - index], word, index == 1);
            }
        }
        if sides[0] == sides[1] {
            return Ok(true);
        } else if op == Op::Equal
            && let Some(are_equal) = self.agree(&sides)?
        {
            return Ok(are_equal);
        }
        for (index, side) in sides.iter().enumerate() {
            if let Some(word) = self.pin_text(side)? {
                return self.relate_to(op, &sides[1 - index], word, index == 1);
            }
        }
        misfit("it compares two strings that both depend on the input")
    }

    /// As that, for a text and a constant. `is_left` says on which side the text is.
    pub(super) fn relate_to(
        &mut self,
        op: Op,
        text: &[Part],
        word: Word,
        is_left: bool,
    ) -> Step<bool> {
        let build = |walk: &mut Self| {
            let (terms, budget) = (&mut walk.run.formulas.terms, &walk.budget);
            let regex = match (op, is_left) {
                (Op::Equal, _) => terms.only(word.clone()),
                (Op::Contains, true) => terms.having(Shape::Factor, word.clone()),
                (Op::Contains, false) => terms.pieces(Shape::Factor, &word, budget)?,
                (Op::PrefixOf, true) => terms.pieces(Shape::Prefix, &word, budget)?,
                (Op::PrefixOf, false) => terms.having(Shape::Prefix, word.clone()),
                (Op::SuffixOf, true) => terms.pieces(Shape::Suffix, &word, budget)?,
                (Op::SuffixOf, false) => terms.having(Shape::Suffix, word.clone()),
                (Op::LexAtMost, true) => terms.before(&word, Bound::Included, budget)?,
                (Op::LexAtMost, false) => {
                    let before = terms.before(&word, Bound::Excluded, budget)?;
                    terms.make(Op::Complement, &[before])
                }
                _ => return misfit("it makes a test that no automaton can"),
            };
            Ok(terms.automaton(regex, budget)?)
        };
        let language = self.language(Known::Against(op, word.clone(), is_left), &build)?;
        self.is_in(text, language)
    }

    /// Whether two functions of the same few letters are equal, as in `c === c.toUpperCase()`.
    fn agree(&mut self, sides: &[Text; 2]) -> Step<Option<bool>> {
        let mut all = leaves(&sides.concat());
        all.sort_unstable();
        all.dedup();
        let letters: Text = all.iter().map(|&leaf| Part::Leaf(leaf)).collect();
        let classes: Vec<_> = letters.iter().map(|it| self.class(it)).collect();
        if !letters.iter().all(|it| self.is_letter(it)) || !super::code::is_small(&classes) {
            return Ok(None);
        }
        let work_out = |walk: &mut Self| {
            Ok(walk.store().agreement([&sides[0], &sides[1]], (&all, &classes), &walk.budget)?)
        };
        let language =
            self.looked_up(Known::Agreement(sides.clone(), classes.clone()), &work_out)?;
        self.is_in(&letters, language).map(Some)
    }
}
