//! Learns from a candidate that evaluation has turned down.
//!
//! The axioms leave some terms open: those that no finite set of atoms describes. For each one
//! that the candidate gets wrong, a lemma says what is true near the candidate's values.

use alloc::format;
use alloc::vec::Vec;

use super::candidate::Candidate;
use super::formula::{Atom, Audience, Clause, Owner, Source, Str};
use super::lower::{Lowered, Lowering};
use super::select::Selection;
use crate::arith::{Int, Linear};
use crate::automata::LetterSet;
use crate::budget::Stop;
use crate::collections::{Map, Set};
use crate::functions::{Results, Scope};
use crate::presburger::Lit;
use crate::term::{Assignment, Evaluator, Op, Sort, TermId};
use crate::word::{Word, find};

/// The longest numeral whose digits are spelt out.
const MOST_DIGITS: usize = 400;

/// What has been learnt, so that nothing is learnt twice.
#[derive(Default)]
pub(super) struct Lessons {
    /// Something, and a number that tells its lemmas apart.
    given: Set<(Owner, usize)>,
    instances: Set<(TermId, TermId)>,
    /// The codes of a string's first letters, with the atoms that tie them to it.
    digits: Map<Str, Vec<(Lit, Linear)>>,
    /// How many lemmas rule out no more than one value.
    pub guesses: u32,
    /// Whether a count has had to be followed by regular constraints.
    pub has_linked_counts: bool,
}

pub(super) struct Refiner<'a, 'b> {
    pub lowering: &'a mut Lowering<'b>,
    pub lessons: &'a mut Lessons,
    pub candidate: &'a Candidate,
    /// Who found the candidate.
    pub audience: Audience,
}

impl Lessons {
    /// Spells out, for the letter-by-letter search, the replacements of a word's first match and
    /// the numerals of the lengths that the engine has chosen. Says whether anything was new.
    pub fn spell_out(
        &mut self,
        lowering: &mut Lowering<'_>,
        selection: &Selection,
    ) -> Result<bool, Stop> {
        let count = self.given.len();
        for &owner in &selection.open {
            let Some(term) = lowering.formula.notes(owner).term else { continue };
            match (owner, lowering.terms.op(term)) {
                (Owner::String(result), Op::Replace(Scope::First))
                    if self.given.insert((owner, 0)) =>
                {
                    lowering.spell_out_replace(term, result, Audience::Positions)?;
                }
                (Owner::Number(number), Op::ToInt) => {
                    let subject = lowering.string(lowering.terms.args(term)[0])?;
                    let engine = &lowering.formula.engine;
                    let length = engine
                        .value(lowering.formula.length(subject))
                        .to_i64()
                        .and_then(|n| n.try_into().ok());
                    if let Some(length @ 1..=MOST_DIGITS) = length
                        && !engine.value(&number.into()).is_negative()
                        && self.given.insert((owner, length))
                    {
                        self.spell_out_numeral(lowering, owner, &number.into(), subject, length)?;
                    }
                }
                _ => {}
            }
        }
        Ok(self.given.len() > count)
    }

    fn spell_out_numeral(
        &mut self,
        lowering: &mut Lowering<'_>,
        owner: Owner,
        value: &Linear,
        subject: Str,
        count: usize,
    ) -> Result<(), Stop> {
        let (digits, length) =
            (self.digits.entry(subject).or_default(), lowering.formula.length(subject).clone());
        while digits.len() < count {
            let digit = Linear::from(lowering.formula.new_natural());
            let is_digit = lowering.formula.up_to(&digit, 9);
            lowering.formula.lemma(&[is_digit]);
            let (index, code) =
                (Linear::constant(digits.len()), &digit + Linear::constant(u32::from('0')));
            digits.push((lowering.letter(subject, &index, &code)?, digit));
        }
        let (formula, ten) = (&mut lowering.formula, Int::from(10));
        let (is_natural, has_length) = (formula.at_least(value, 0), formula.is(&length, count));
        let (mut total, mut limit) = (Linear::default(), Int::ONE);
        for (has_digit, digit) in &digits[..count] {
            formula.axiom(owner, Audience::Positions, &[!is_natural, !has_length, *has_digit]);
            (total, limit) = (total.scale(&ten) + digit, limit * &ten);
        }
        let (is_total, is_short, is_large) = (
            formula.same(value, &total),
            formula.up_to(&length, count),
            formula.at_least(value, &limit),
        );
        formula.axiom(owner, Audience::Positions, &[!is_natural, !has_length, is_total]);
        formula.lemma(&[!is_short, !is_large]);
        [has_length, is_natural].into_iter().for_each(|lit| formula.engine.prefer(lit));
        // A numeral that is printed has no leading zero.
        let term = formula.notes(Owner::String(subject)).term;
        if count > 1 && term.is_some_and(|term| lowering.terms.op(term) == Op::FromInt) {
            let is_small = formula.less(value, &Linear::constant(limit / ten));
            let is_long = formula.at_least(&length, count);
            formula.lemma(&[!is_long, !is_small]);
        }
        Ok(())
    }
}

impl Refiner<'_, '_> {
    /// Says whether anything was learnt.
    pub fn refine(&mut self, selection: &Selection) -> Result<bool, Stop> {
        let mut has_learnt = false;
        for (string, letters) in &self.candidate.unmeasured {
            has_learnt |= self.link_count(*string, letters, selection)?;
        }
        for &lit in selection.atoms.iter().filter(|lit| !lit.is_positive()) {
            if let Atom::Equal(a, b) = *self.lowering.formula.atom(lit) {
                has_learnt |= self.set_apart(lit, a, b)?;
            }
        }
        for &owner in &selection.open {
            has_learnt |= self.close(owner, selection)?;
        }
        Ok(has_learnt)
    }

    fn word(&self, string: Str) -> Word {
        self.candidate.word(&self.lowering.formula, string).cloned().unwrap_or_default()
    }

    /// Where counters cannot go, a bound on a count or its remainder is a regular constraint all
    /// the same (`ex:length`). This adds one that tells the count wanted from the count found.
    fn link_count(
        &mut self,
        string: Str,
        letters: &LetterSet,
        selection: &Selection,
    ) -> Result<bool, Stop> {
        let count = self.lowering.formula.count(string, letters);
        let found =
            self.word(string).iter().filter(|&&letter| letters.contains(letter)).count() as u64;
        let wanted = self
            .candidate
            .number(&self.lowering.formula, &count)
            .to_i64()
            .map_or(u64::MAX, i64::unsigned_abs);
        if wanted == found {
            return Ok(false);
        }
        let Lowering { terms, formula, .. } = &mut *self.lowering;
        let sums = selection.comparisons.iter().filter_map(|&lit| match formula.atom(lit) {
            Atom::Compare { sum, .. } => Some(sum.terms()),
            _ => None,
        });
        let mut factors = sums.flatten().filter_map(|term| term.1.to_i64().map(i64::unsigned_abs));
        let period =
            factors.find(|&factor| (2..=64).contains(&factor) && wanted % factor != found % factor);
        let (others, counted) =
            (terms.run_of(letters.complement(), 0, None), terms.letters(letters.clone()));
        let one =
            if letters.is_all() { counted } else { terms.make(Op::Sequence, &[counted, others]) };
        let mut repeat = |body, min, max| terms.make(Op::Repeat { min, max }, &[body]);
        let (fact, mut parts) = match period {
            Some(period) => {
                let (lap, laps, rest) = (
                    repeat(one, period, Some(period)),
                    formula.new_natural(),
                    Linear::from(formula.new_natural()),
                );
                let facts = [
                    formula.same(&count, &(Linear::from(laps).scale(&period.into()) + &rest)),
                    formula.up_to(&rest, period - 1),
                ];
                facts
                    .into_iter()
                    .for_each(|fact| formula.axiom(Owner::String(string), Audience::All, &[fact]));
                let remainder = wanted % period;
                (
                    formula.is(&rest, remainder),
                    Vec::from([repeat(lap, 0, None), repeat(one, remainder, Some(remainder))]),
                )
            }
            None => {
                let limit = wanted - u64::from(found < wanted);
                (formula.up_to(&count, limit), Vec::from([repeat(one, 0, Some(limit))]))
            }
        };
        if !letters.is_all() {
            parts.insert(0, others);
        }
        let regex = if let [only] = parts[..] { only } else { terms.make(Op::Sequence, &parts) };
        if !self.lessons.given.insert((Owner::String(string), 1 + regex.index())) {
            return Ok(false);
        }
        self.lessons.guesses += 1;
        self.lessons.has_linked_counts = true;
        let is_member = self.lowering.member(string, regex)?;
        for clause in [[!fact, is_member], [fact, !is_member]] {
            self.lowering.formula.axiom(Owner::String(string), Audience::All, &clause);
        }
        Ok(true)
    }

    /// Two words differ in their lengths or at some index.
    fn set_apart(&mut self, lit: Lit, a: Str, b: Str) -> Result<bool, Stop> {
        let (word, owner) = (self.word(a), Owner::Atom(lit));
        if word != self.word(b) {
            return Ok(false);
        }
        if self.is_congruent(lit, a, b)? {
            return Ok(true);
        }
        if self.audience == Audience::All {
            let clause =
                [!lit, !self.lowering.is_word(a, &word)?, !self.lowering.is_word(b, &word)?];
            let is_new = self.lessons.given.insert((owner, 1 + clause[1].index()));
            self.lessons.guesses += 1;
            self.lowering.formula.axiom(owner, Audience::All, &clause);
            return Ok(is_new);
        }
        let formula = &mut self.lowering.formula;
        let same_length = formula.same(&formula.length(a).clone(), &formula.length(b).clone());
        let is_new = self.lessons.given.insert((owner, 0));
        if is_new {
            self.differ(owner, &[!lit, !same_length], (a, Linear::default()), b)?;
        }
        Ok(is_new)
    }

    /// One function gives equal results on equal arguments.
    fn is_congruent(&mut self, lit: Lit, a: Str, b: Str) -> Result<bool, Stop> {
        let (owner, sources) =
            (Owner::Atom(lit), [a, b].map(|string| self.lowering.formula.source(string).clone()));
        let pairs = match &sources {
            [Source::Function(f, xs), Source::Function(g, ys)] if f.id == g.id => xs.iter().zip(ys),
            [Source::Concat(xs), Source::Concat(ys)] if xs.len() == ys.len() => xs.iter().zip(ys),
            _ => return Ok(false),
        };
        if pairs.clone().any(|(&x, &y)| self.word(x) != self.word(y))
            || !self.lessons.given.insert((owner, usize::MAX))
        {
            return Ok(false);
        }
        let mut clause = Clause::from_slice(&[!lit]);
        for (&x, &y) in pairs {
            clause.push(!self.lowering.equal(x, y)?);
        }
        self.lowering.formula.axiom(owner, Audience::All, &clause);
        Ok(true)
    }

    /// Unless a literal holds, `part` differs somewhere from what stands in `whole` at `offset`.
    fn differ(
        &mut self,
        owner: Owner,
        unless: &[Lit],
        (whole, offset): (Str, Linear),
        part: Str,
    ) -> Result<(), Stop> {
        let (index, codes) = (
            Linear::from(self.lowering.formula.new_natural()),
            [(); 2].map(|()| self.lowering.new_code()),
        );
        let facts = [
            self.lowering.letter(whole, &(offset + &index), &codes[0])?,
            self.lowering.letter(part, &index, &codes[1])?,
            !self.lowering.formula.same(&codes[0], &codes[1]),
        ];
        facts.into_iter().for_each(|fact| {
            self.lowering.formula.axiom(owner, Audience::Positions, &[unless, &[fact]].concat())
        });
        Ok(())
    }

    fn close(&mut self, owner: Owner, selection: &Selection) -> Result<bool, Stop> {
        let Some(term) = self.lowering.formula.notes(owner).term else { return Ok(false) };
        let (op, args) = (self.lowering.terms.op(term), self.lowering.terms.args(term).to_vec());
        let mut evaluator = Evaluator::default();
        for leaf in self.lowering.leaves(&args) {
            self.candidate
                .value(self.lowering, leaf)
                .into_iter()
                .for_each(|value| evaluator.assume(leaf, value));
        }
        let value = evaluator.value(
            self.lowering.terms,
            &Assignment::default(),
            term,
            &self.lowering.budget,
        )?;
        let is_by_zero = matches!(op, Op::Divide | Op::Modulo);
        if !is_by_zero && Some(value) == self.candidate.value(self.lowering, term).as_ref() {
            return Ok(false);
        }
        let is_function = matches!(owner, Owner::String(s) if matches!(self.lowering.formula.source(s), Source::Function(..)));
        if let (Op::Replace(Scope::All), Owner::String(result), Audience::Positions) =
            (op, owner, self.audience)
            && self.lessons.given.insert((owner, 0))
        {
            self.lessons.guesses += 1;
            return self
                .lowering
                .spell_out_replace(term, result, Audience::Positions)
                .map(|()| true);
        }
        if let (Op::Contains, Owner::Atom(lit)) = (op, owner)
            && self.is_within(lit, args[0], args[1], selection)?
        {
            return Ok(true);
        }
        let varying = |terms: &[TermId]| self.lowering.leaves(terms);
        match (op, owner) {
            (Op::Contains, Owner::Atom(lit)) if self.audience == Audience::Positions => {
                self.exclude(lit, args[0], args[1])
            }
            (Op::Call(_), Owner::Atom(lit)) => self.tabulate(lit),
            _ if is_function => self.instantiate(owner, term, varying(&args)),
            (
                Op::Replace(_)
                | Op::ReplaceRegex(..)
                | Op::In
                | Op::Divide
                | Op::Modulo
                | Op::Contains,
                _,
            ) => self.instantiate(owner, term, varying(&args[1..2])),
            (Op::Multiply, _) => self.instantiate(owner, term, varying(&args[..1])),
            (Op::ToInt, _) => Ok(false),
            _ => self.instantiate(owner, term, varying(&args)),
        }
    }

    /// A part that must not occur cannot be a piece of a piece of the whole.
    fn is_within(
        &mut self,
        lit: Lit,
        whole: TermId,
        part: TermId,
        selection: &Selection,
    ) -> Result<bool, Stop> {
        let (whole, part, formula) =
            (self.lowering.string(whole)?, self.lowering.string(part)?, &mut self.lowering.formula);
        let mut above: Map<Str, Vec<(Str, Lit)>> = Map::default();
        let mut link =
            |part: Str, whole: Str, lit: Lit| above.entry(part).or_default().push((whole, lit));
        for &string in &selection.strings {
            if let Source::Concat(parts) = formula.source(string) {
                parts.iter().for_each(|&part| link(part, string, Lit::TRUE));
            }
        }
        for &lit in selection.atoms.iter().filter(|lit| lit.is_positive()) {
            match *formula.atom(lit) {
                Atom::Equal(a, b) => {
                    [(a, b), (b, a)].into_iter().for_each(|(a, b)| link(a, b, lit))
                }
                Atom::Window { part, whole, .. } => link(part, whole, lit),
                _ => {}
            }
        }
        let mut chains = alloc::collections::VecDeque::from([(part, Vec::from([lit]))]);
        while let Some((string, lits)) = chains.pop_front().filter(|_| !lit.is_positive()) {
            self.lowering.budget.spend(1 + lits.len())?;
            if string == whole {
                formula.forbid(lits);
                return Ok(true);
            }
            let links = above.remove(&string).into_iter().flatten();
            chains.extend(links.map(|(whole, lit)| (whole, [&lits[..], &[lit]].concat())));
        }
        Ok(false)
    }

    /// A part that must not occur does not occur where the candidate has it.
    fn exclude(&mut self, lit: Lit, whole: TermId, part: TermId) -> Result<bool, Stop> {
        let (whole, part, owner) =
            (self.lowering.string(whole)?, self.lowering.string(part)?, Owner::Atom(lit));
        let Some(at) = find(&self.word(whole), &self.word(part), 0) else { return Ok(false) };
        let formula = &mut self.lowering.formula;
        let last = formula.length(whole) - formula.length(part);
        // The last place is tried by name, as it is the same one at every length.
        let is_last = at > 0
            && formula.engine.value(&last) == Int::from(at)
            && self.lessons.given.insert((owner, usize::MAX));
        if !is_last && !self.lessons.given.insert((owner, at)) {
            return Ok(false);
        }
        let offset = if is_last { last.clone() } else { Linear::constant(at) };
        let unless = [!lit, formula.less(&last, &offset), !formula.at_least(&offset, 0)];
        self.lessons.guesses += 1;
        self.differ(owner, &unless, (whole, offset), part).map(|()| true)
    }

    /// On the candidate's arguments, a call holds exactly for the function's results.
    fn tabulate(&mut self, lit: Lit) -> Result<bool, Stop> {
        let Atom::Call { function, arguments, result } = self.lowering.formula.atom(lit).clone()
        else {
            return Ok(false);
        };
        let words: Vec<Word> = arguments.iter().map(|&argument| self.word(argument)).collect();
        let mut clause = Clause::from_slice(&[!lit]);
        for (&argument, word) in arguments.iter().zip(&words) {
            clause.push(!self.lowering.is_word(argument, word)?);
        }
        clause[1..].iter().for_each(|&other| self.lowering.formula.engine.prefer(!other));
        let regex = match function.code.evaluate(&words, &self.lowering.budget)? {
            Results::One(word) => self.lowering.terms.only(word),
            other => self
                .lowering
                .terms
                .machine(format!("{}(…)", function.code.name()), other.into_automaton()),
        };
        let is_result = self.lowering.member(result, regex)?;
        clause.push(if lit.is_positive() { is_result } else { !is_result });
        self.lessons.guesses += 1;
        self.lowering.formula.axiom(Owner::Atom(lit), Audience::All, &clause);
        Ok(true)
    }

    /// Where the parameters have the candidate's values, the term equals one that has those
    /// values in their place, which the axioms do describe.
    fn instantiate(
        &mut self,
        owner: Owner,
        term: TermId,
        parameters: Vec<TermId>,
    ) -> Result<bool, Stop> {
        let (mut images, mut clause) = (Map::default(), Clause::new());
        for parameter in parameters {
            let value = self
                .candidate
                .value(self.lowering, parameter)
                .filter(|_| !self.lowering.terms.is_ground(parameter));
            if let Some(value) = value.and_then(|value| self.lowering.terms.literal(value)) {
                images.insert(parameter, value);
                clause.push(!self.lowering.holds(Op::Equal, &[parameter, value])?);
            }
        }
        let terms = &mut *self.lowering.terms;
        for inner in terms.below(&[term], |inner| inner != term && terms.sort(inner) != Sort::Regex)
        {
            let args: Vec<_> =
                terms.args(inner).iter().map(|arg| *images.get(arg).unwrap_or(arg)).collect();
            images.insert(inner, terms.make(terms.op(inner), &args));
        }
        let mut instance = images[&term];
        if instance == term || !self.lessons.instances.insert((term, instance)) {
            return Ok(false);
        }
        if terms.is_ground(instance) {
            let value = Evaluator::default()
                .value(terms, &Assignment::default(), instance, &self.lowering.budget)?
                .clone();
            instance = terms.literal(value).unwrap_or(instance);
        }
        clause.iter().for_each(|&lit| self.lowering.formula.engine.prefer(!lit));
        debug_assert!(!matches!(self.lowering.lowered(term), None | Some(Lowered::Regex)));
        clause.push(self.lowering.holds(Op::Equal, &[term, instance])?);
        self.lessons.guesses += 1;
        self.lowering.formula.axiom(owner, Audience::All, &clause);
        Ok(true)
    }
}
