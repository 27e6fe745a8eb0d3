//! Equivalence of transducers: decides laws such as `unescape(escape(x)) == x`.
//!
//! **Idea.** Where both sides of a comparison are computed from the same inputs by one-way transducers,
//! compose each side into one transducer and run the two side by side. At each state of that product,
//! one side may be ahead by some letters, the *delay*. The sides are equal on every input exactly if each
//! state has only one delay and the ends make up for it. The same product often shows that two sides are
//! equal on no input.
//!
//! **Why a lemma holds.** Take any model of the premises, and write its inputs on a tape. Each
//! machine has a run on that tape which writes the value of its side, since it is composed of the
//! very functions that define that side. Those two runs are one run of the product. So if no run of
//! the product writes two different words, the sides are equal in that model, and if none writes
//! one word on both sides, they differ. A machine may have more runs than that, which can only cost
//! us a lemma.
//!
//! **Source.** Béal, Carton, Prieur and Sakarovitch, TCS 2003; Hooimeijer et al., BEK, USENIX Security 2011.
//!
//! **When it ends.** Always. It decides one `!=` together with any regular constraints, if no side
//! writes the same part of an input twice or out of order. For `==` it only finds some refutations.
//! Two results of which only lengths or letters are compared are shown to be equal, if they always are.
//!
//! **Example.** Take `replaceAll(replaceAll(x, "a", "ab"), "ab", "a") != x`. The left side composes to a
//! machine that copies each letter, as the right side does. The product has one state, with no delay, so
//! the sides never differ.

mod evidence;
mod image;
mod machines;
mod measured;
mod sides;
mod values;
mod walk;

use alloc::rc::Rc;
use alloc::vec::Vec;

use automata::{Agreement, Compared, MARKER, Pairing};
use base::{IdVec, SharedSort, Stop};
use terms::Switches;

use self::machines::{Transducers, test};
use self::sides::{Depth, SidesQuestion, Tape};
use self::values::{Values, evaluate};
use super::share::starts_from_lengths;
use super::{Method, Reach, Share};
use crate::conjunction::{Conjunction, Definition, Membership, Operation};
use crate::ids::ClassId;
use crate::inference::{Basis, Conclusion, Lemma, Rule};
use crate::round::{Candidate, Finding, Round, Tools};

#[derive(Default)]
pub(crate) struct Equivalence {
    conjunction: Option<Rc<Conjunction>>,
    /// What is still to be tried on that conjunction, last first.
    tapes: Vec<Tape>,
    /// Inputs on which the sides are as wanted, from the last tape that gave any.
    candidate: Option<Candidate>,
    transducers: Transducers,
}

/// What comes of one tape.
enum TapeOutcome {
    Proved(Lemma),
    Perhaps(Candidate),
    /// Real inputs on which the sides differ, and which meet the regular constraints.
    Surely(Candidate),
    Nothing,
}

impl Method for Equivalence {
    fn share(&self, conjunction: &Conjunction, switches: &Switches) -> Share {
        let is_call = |it: &&Definition| matches!(it.operation, Operation::Function(_));
        let calls = conjunction.definitions.iter().filter(is_call).count();
        let may_measure_two_results =
            calls > 1 && conjunction.needs_automata && starts_from_lengths(conjunction, switches);
        let is_plain_path =
            || conjunction.disequalities.is_empty() && conjunction.classes().is_straight_line();
        let may_compare_a_result = || calls > 0 && !is_plain_path();
        if may_measure_two_results || may_compare_a_result() {
            Share::Leads
        } else {
            Share::Nothing
        }
    }

    fn reach(&mut self, round: Round<'_>, _: &mut Tools<'_>) -> Result<Reach, Stop> {
        if !self.conjunction.as_ref().is_some_and(|own| Rc::ptr_eq(own, round.conjunction)) {
            (self.conjunction, self.candidate) = (None, None);
            self.tapes.clear();
            for question in SidesQuestion::all(round) {
                // A law that holds whatever the shared strings are needs the smallest machines.
                for depth in [Depth::Shared, Depth::Inputs] {
                    for tape in Tape::orders(question, depth, round)? {
                        // A question has at most four tapes: two orders at each depth.
                        if !self.tapes.iter().rev().take(4).any(|earlier| earlier.is_like(&tape)) {
                            self.tapes.push(tape);
                        }
                    }
                }
            }
            self.tapes.reverse();
            self.conjunction = Some(round.conjunction.clone());
        }
        Ok(if self.tapes.is_empty() { Reach::Nowhere } else { Reach::Perhaps })
    }

    fn run(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Finding, Stop> {
        while let Some(tape) = self.tapes.last_mut() {
            match answer(tape, &mut self.transducers, round, tools)? {
                TapeOutcome::Proved(lemma) if matches!(lemma.conclusion, Conclusion::False) => {
                    return Ok(Finding::Refuted(lemma));
                }
                TapeOutcome::Proved(lemma) => {
                    self.tapes.clear();
                    return Ok(Finding::Lemmas([lemma].into()));
                }
                TapeOutcome::Perhaps(candidate) => self.candidate = Some(candidate),
                TapeOutcome::Surely(candidate) => {
                    let question = tape.question;
                    self.tapes.retain(|other| other.question != question);
                    self.candidate = Some(candidate);
                    continue;
                }
                TapeOutcome::Nothing => {}
            }
            self.tapes.pop();
        }
        Ok(self.candidate.take().map_or(Finding::Stuck, Finding::Candidate))
    }
}

/// Compares the sides on every input at first. The images of the inputs come next. A regular constraint is
/// taken in only once an input that was found has failed it, so a law that needs none is proved without any.
fn answer(
    tape: &mut Tape,
    transducers: &mut Transducers,
    round: Round<'_>,
    tools: &mut Tools<'_>,
) -> Result<TapeOutcome, Stop> {
    let budget = round.budget;
    loop {
        let Some([left, right]) = tape.build(transducers, round, tools)? else {
            return Ok(TapeOutcome::Nothing);
        };
        let product = Pairing::new(&left, &right, budget)?;
        let (input, delays) = match tape.question.wants_equal() {
            false => match product.compare(budget)? {
                Compared::Same(delays) => (None, delays),
                Compared::Differ(input) => (Some(input), Vec::new()),
            },
            true => match product.find_agreement(budget)? {
                Agreement::Never => (None, Vec::new()),
                Agreement::Perhaps(input) => (Some(input), Vec::new()),
                Agreement::Unknown => return Ok(TapeOutcome::Nothing),
            },
        };
        let Some(input) = input else {
            let graph = tools.is_recording().then(|| evidence::graph(tape, product, delays, round));
            let premises = tape.premises(round).into_iter().map(Into::into).collect();
            let conclusion = match tape.question {
                SidesQuestion::Alike(strings) => Conclusion::Equal(strings),
                _ => Conclusion::False,
            };
            let rule = Rule::Equivalence(graph);
            return Ok(TapeOutcome::Proved(Lemma { premises, conclusion, rule }));
        };
        if tape.take_image(transducers, round, tools)? {
            continue;
        }
        let values = evaluate(tape.inputs(), &input, round)?;
        match restrict(tape, &values, transducers, round, tools)? {
            Restriction::Added => {}
            Restriction::Impossible => return Ok(TapeOutcome::Nothing),
            Restriction::Needless => {
                let traced = from_sources(tape, &values, round, tools)?;
                let found = candidate(tape, traced.as_ref().unwrap_or(&values), round, tools)?;
                let answer =
                    if traced.is_some() { TapeOutcome::Surely } else { TapeOutcome::Perhaps };
                return Ok(found.map_or(TapeOutcome::Nothing, answer));
            }
        }
    }
}

/// Traces the inputs that have images back to their sources, and evaluates everything again from there.
/// Gives those values if the sides still differ, and every regular constraint holds.
fn from_sources(
    tape: &Tape,
    values: &Values,
    round: Round<'_>,
    tools: &mut Tools<'_>,
) -> Result<Option<Values>, Stop> {
    if tape.question.wants_equal() {
        return Ok(None);
    }
    let (classes, mut sources, mut words) = (round.conjunction.classes(), Vec::new(), Vec::new());
    for &input in tape.inputs() {
        let word = values[input].clone().unwrap_or_default();
        match tape.images.iter().find(|image| image.class == input) {
            Some(image) => {
                let Some(letters) = image.tape_for(&word, round.budget)? else { return Ok(None) };
                sources.extend(&image.sources);
                words.push(letters);
            }
            None if classes.all[input].definitions.is_empty() => {
                sources.push(input);
                words.push(word.to_vec());
            }
            None => return Ok(None),
        }
    }
    let values = evaluate(&sources, &words.join(&MARKER), round)?;
    for membership in &round.conjunction.memberships {
        if fails(membership, &values, round, tools)? {
            return Ok(None);
        }
    }
    let [left, right] = tape.question.strings(round.conjunction).map(|side| classes.of(side));
    Ok((values[left] != values[right]).then_some(values))
}

/// Whether the subject has a value, and one that the constraint does not allow.
fn fails(
    membership: &Membership,
    values: &Values,
    round: Round<'_>,
    tools: &mut Tools<'_>,
) -> Result<bool, Stop> {
    let class = round.conjunction.classes().of(membership.subject);
    let Some(word) = &values[class] else { return Ok(false) };
    let language = tools.catalogue.language(round.terms, membership, tools.store)?;
    Ok(!tools.store.language(language).accepts(word, round.budget)?)
}

enum Restriction {
    Added,
    /// The values fail a constraint that no transducer can test.
    Impossible,
    Needless,
}

/// Keeps the tape to the inputs that meet the first constraint which these values fail.
fn restrict(
    tape: &mut Tape,
    values: &Values,
    transducers: &mut Transducers,
    round: Round<'_>,
    tools: &mut Tools<'_>,
) -> Result<Restriction, Stop> {
    let mut restriction = Restriction::Needless;
    // The constraints nearest to the inputs have the smallest machines.
    let mut memberships: Vec<&Membership> = round.conjunction.memberships.iter().collect();
    memberships.shared_sort_by_key(|membership| membership.subject);
    for membership in memberships {
        if !fails(membership, values, round, tools)? {
            continue;
        }
        restriction = Restriction::Impossible;
        if tape.guards.iter().any(|guard| guard.premise == membership.premise) {
            continue;
        }
        let language = tools.catalogue.language(round.terms, membership, tools.store)?;
        let test = test(&tools.store.automaton(language)?, round.budget)?;
        if tape.guard(membership, &test, transducers, round)? {
            return Ok(Restriction::Added);
        }
    }
    Ok(restriction)
}

/// The values, with any word that fits for each input that the tape does not hold.
fn candidate(
    tape: &Tape,
    values: &Values,
    round: Round<'_>,
    tools: &mut Tools<'_>,
) -> Result<Option<Candidate>, Stop> {
    let (conjunction, classes) = (round.conjunction, round.conjunction.classes());
    let mut languages = IdVec::<ClassId, Vec<_>>::filled(Vec::new(), classes.all.len());
    for membership in &conjunction.memberships {
        let class = classes.of(membership.subject);
        if values[class].is_none() {
            let language = tools.catalogue.language(round.terms, membership, tools.store)?;
            languages[class].push(language);
        }
    }
    let shown = tools.is_recording().then(|| evidence::example(tape, values, round));
    let mut candidate = Candidate { basis: Basis::Equivalence(shown), ..Candidate::default() };
    for &string in conjunction.strings() {
        let class = classes.of(string);
        let word = match &values[class] {
            _ if round.vocabulary.constant(string).is_some() => continue,
            Some(word) => word.clone(),
            None => match tools.store.common_word(&languages[class])? {
                Some(word) => (*word).clone(),
                None => return Ok(None),
            },
        };
        candidate.words.insert(string, word);
    }
    if let SidesQuestion::Alike(results) = tape.question {
        candidate.numbers = measured::offsets(results, &candidate, round);
    }
    Ok(Some(candidate))
}
