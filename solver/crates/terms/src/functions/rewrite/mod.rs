//! The functions that ECMAScript's matching defines: `replace`, the groups of `exec`, `split` and more.
//!
//! All of them find matches of a pattern, write something for each, and keep or drop the text around
//! them. So `x.replace(/a(b)/g, "$1")` keeps that text and writes group 1, and `/a(b)/.exec(x)[1]` drops
//! it and writes the same. How a pre-image is found depends on what is written:
//!
//! | What is written | The pre-image |
//! |---|---|
//! | Groups in their own order, or a word from a table | Through a transducer: [`streaming`] |
//! | One group that is in a look-around | Through two transducers, composed: [`around`] |
//! | Groups that are swapped or repeated, `` $` `` or `$'` | With a guessed run for each: [`registers`] |
//! | Anything else, and anything with a back-reference | Not regular. We try words that may fit. |

mod around;
mod registers;
mod streaming;
mod template;

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::{OnceCell, RefCell};

use automata::{Automaton, Realtime, Restricted, Transducer, product, shortest_words};
use base::{Budget, Letter, Stop, Word};

use self::streaming::Streamer;
pub use self::template::{Piece, read_template};
use super::{
    Anatomy, Construction, Counting, Known, Machine, PreImage, Recipe, Results, StringFunction,
    Traits,
};
use crate::patterns::{CUT, Captures, Matched, Matcher, Pattern, Scan, Scanner};

/// A transducer with more states than this is not built whole, but only as far as each pre-image needs.
const MOST_STATES: usize = 300;
/// Where the pre-image is not regular, so many words are tried within so much work.
const GUESSES: usize = 200;
const GUESSING_WORK: u64 = 2_000_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rewrite {
    pub pattern: Rc<Pattern>,
    pub scan: Scan,
    /// Whether the text before the match is kept. Where all matches are taken, or there is none, that is
    /// all the text outside them.
    pub keeps_before: bool,
    pub keeps_after: bool,
    pub replacement: Replacement,
    /// What is written last of all.
    pub ending: Word,
}

/// What is written for a match.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Replacement {
    Template(Vec<Piece>),
    /// A word for each match that there can be, with so many of its groups.
    Table(usize, Rc<BTreeMap<Matched, Word>>),
    /// The match itself, with [`CUT`] where this group starts.
    CutAt(u32),
}

impl Replacement {
    /// How many pieces or entries it has.
    pub fn len(&self) -> usize {
        match self {
            Replacement::Template(pieces) => pieces.len(),
            Replacement::Table(_, table) => table.len(),
            Replacement::CutAt(_) => 1,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Method {
    Streaming,
    Around,
    Registers,
    Guessing,
}

impl Rewrite {
    /// Writes the pieces in place of the matches.
    pub fn replacing(pattern: Rc<Pattern>, scan: Scan, pieces: Vec<Piece>) -> Self {
        let (replacement, ending) = (Replacement::Template(pieces), Word::default());
        Self { pattern, scan, keeps_before: true, keeps_after: true, replacement, ending }
    }

    /// Writes the pieces for the matches, and nothing else.
    pub fn extracting(pattern: Rc<Pattern>, scan: Scan, pieces: Vec<Piece>) -> Self {
        Self { keeps_before: false, keeps_after: false, ..Self::replacing(pattern, scan, pieces) }
    }

    /// The groups that it needs to know of, besides the whole match.
    fn groups(&self) -> Vec<u32> {
        let mut groups: Vec<u32> = match &self.replacement {
            Replacement::Template(pieces) => pieces.iter().filter_map(Piece::group).collect(),
            Replacement::Table(count, _) => (1..=*count as u32).collect(),
            Replacement::CutAt(group) => vec![*group],
        };
        groups.sort_unstable();
        groups.dedup();
        groups.retain(|&group| group > 0);
        groups
    }

    fn method(&self) -> Method {
        let (root, groups) = (&self.pattern.root, self.groups());
        if root.has_references() || groups.len() > Scanner::MOST_GROUPS {
            Method::Guessing
        } else if groups.iter().any(|&group| root.look_around(group).is_some()) {
            if around::applies(self) { Method::Around } else { Method::Guessing }
        } else if self.is_in_order() {
            Method::Streaming
        } else {
            Method::Registers
        }
    }

    fn is_in_order(&self) -> bool {
        match &self.replacement {
            Replacement::Template(pieces) => template::is_in_order(pieces, &self.pattern.root),
            Replacement::Table(..) | Replacement::CutAt(_) => true,
        }
    }

    /// The whole of that transducer, however large.
    pub fn transducer(self, budget: &Budget) -> Result<Realtime, Stop> {
        let whole = Streamer::new(self, budget)?.whole(usize::MAX, budget)?;
        Ok(whole.expect("there is no limit, and only the last move is silent"))
    }

    /// The subject without its cut, and the matches in it.
    pub fn matches(&self, argument: &Word, budget: &Budget) -> Result<(Word, Vec<Captures>), Stop> {
        let (mut subject, mut from) = (argument.clone(), 0);
        if self.scan == Scan::AfterCut {
            budget.reserve(argument.len(), size_of::<Letter>())?;
            let Some(cut) = argument.iter().position(|&letter| letter == CUT) else {
                return Ok((subject, Vec::new()));
            };
            (subject, from) = ([&argument[..cut], &argument[cut + 1..]].concat().into(), cut);
        }
        let mut matcher = Matcher::new(&self.pattern, &subject, budget);
        let mut matches = match self.scan {
            Scan::All | Scan::Separators => matcher.find_all()?,
            Scan::Any | Scan::First | Scan::AfterCut => Vec::from_iter(matcher.find(from)?),
        };
        if self.scan == Scan::Separators {
            let mut piece_start = 0;
            matches.retain(|captures| {
                let (start, end) = captures[0].unwrap_or_default();
                let separates = end != piece_start && start != subject.len();
                piece_start = if separates { end } else { piece_start };
                separates
            });
        }
        Ok((subject, matches))
    }

    /// Its result, found by backtracking.
    pub fn apply(&self, argument: &Word, budget: &Budget) -> Result<Word, Stop> {
        let (subject, matches) = self.matches(argument, budget)?;
        let mut result = Vec::new();
        let mut write = |letters: &[Letter]| {
            budget.spend(1 + letters.len() / 8)?;
            budget.fits(result.len() + letters.len(), 8)?;
            result.extend_from_slice(letters);
            Ok::<_, Stop>(())
        };
        let mut done = 0;
        for captures in &matches {
            let (start, end) = captures[0].unwrap_or_default();
            write(if self.keeps_before { &subject[done..start] } else { &[] })?;
            match &self.replacement {
                Replacement::Template(pieces) => {
                    pieces.iter().try_for_each(|piece| write(piece.text(&subject, captures)))?;
                }
                Replacement::Table(count, table) => {
                    let within = |(from, to): (usize, usize)| (from - start, to - start);
                    let groups = captures[1..=*count].iter().map(|it| it.map(within)).collect();
                    let matched = Matched { text: subject[start..end].into(), groups };
                    write(table.get(&matched).map_or(&[], |word| word))?;
                }
                Replacement::CutAt(_) => unreachable!("that is only ever part of a transducer"),
            }
            done = end;
        }
        let is_after = !matches.is_empty() && self.has_one_match();
        let keeps_rest = if is_after { self.keeps_after } else { self.keeps_before };
        write(if keeps_rest { &subject[done..] } else { &[] })?;
        write(&self.ending)?;
        Ok(result.into())
    }

    fn has_one_match(&self) -> bool {
        !matches!(self.scan, Scan::All | Scan::Separators)
    }

    /// As a function that is written with `notation` before and after its argument.
    pub fn into_function(self, notation: [String; 2]) -> RewriteFunction {
        let (small, streamer) = Default::default();
        RewriteFunction(Rc::new(Shared {
            method: self.method(),
            rewrite: self,
            notation,
            small,
            streamer,
        }))
    }
}

pub struct RewriteFunction(Rc<Shared>);

struct Shared {
    rewrite: Rewrite,
    method: Method,
    notation: [String; 2],
    /// The whole transducer, unless it is large.
    small: OnceCell<Option<Rc<Transducer>>>,
    streamer: RefCell<Option<Streamer>>,
}

impl Shared {
    /// Works with the transducer, as far as it has been made.
    fn stream<T>(
        &self,
        budget: &Budget,
        job: impl FnOnce(&mut Streamer) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        match &mut *self.streamer.borrow_mut() {
            Some(streamer) => job(streamer),
            slot => job(slot.insert(Streamer::new(self.rewrite.clone(), budget)?)),
        }
    }

    fn small(&self, budget: &Budget) -> Result<Option<Rc<Transducer>>, Stop> {
        if let Some(known) = self.small.get() {
            return Ok(known.clone());
        }
        let whole = match self.method {
            Method::Streaming => {
                let is_table = matches!(self.rewrite.replacement, Replacement::Table(..));
                let limit = if is_table { usize::MAX } else { MOST_STATES };
                let whole = self.stream(budget, |it| it.whole(limit, budget))?;
                whole.as_ref().map(Realtime::to_transducer)
            }
            Method::Around => Some(around::transducer(&self.rewrite, budget)?.to_transducer()),
            Method::Registers | Method::Guessing => None,
        };
        Ok(self.small.get_or_init(|| whole.map(Rc::new)).clone())
    }

    fn whole(&self, budget: &Budget) -> Result<Option<Rc<Transducer>>, Stop> {
        match self.small(budget)? {
            None if self.method == Method::Streaming => {
                let whole = self.stream(budget, |it| it.whole(usize::MAX, budget))?;
                Ok(whole.map(|whole| Rc::new(whole.to_transducer())))
            }
            other => Ok(other),
        }
    }

    /// A pre-image that is not regular. The last case admits every word, so `unsat` never rests on it, and
    /// the first is a word that does fit, if one is found among those of a regular pattern like this one.
    fn guess(
        &self,
        result: &Automaton,
        inputs: &Automaton,
        budget: &Budget,
    ) -> Result<PreImage, Stop> {
        let fits = |word: &Word| result.accepts_within(&self.rewrite.apply(word, budget)?, budget);
        if let Some(only) = inputs.only_word() {
            return Ok(PreImage::from_cases(fits(&only)?.then(|| vec![Automaton::word(&only)])));
        }
        let found = budget.attempt(GUESSING_WORK, || {
            let pattern = &*self.rewrite.pattern;
            let pattern =
                Rc::new(Pattern { root: pattern.root.loosened(&pattern.root), ..pattern.clone() });
            let like = Rewrite { pattern, ..self.rewrite.clone() };
            let likely = match like.groups().len() > Scanner::MOST_GROUPS {
                true => inputs.clone(),
                false if like.is_in_order() => {
                    let mut streamer = Streamer::new(like, budget)?;
                    Transducer::lazy_pre_image(
                        &mut Restricted::new(&mut streamer, inputs),
                        result,
                        budget,
                    )?
                }
                false => {
                    registers::pre_image(&like, result, budget)?.intersection(inputs, budget)?
                }
            };
            for word in shortest_words(&likely, None, GUESSES, budget) {
                if fits(&word)? {
                    return Ok(Some(word));
                }
            }
            Ok(None)
        })?;
        Ok(PreImage::loose(found.flatten().map(|word| Automaton::word(&word))))
    }
}

impl StringFunction for RewriteFunction {
    fn name(&self) -> &str {
        let [before, after] = &self.0.notation;
        let text = if before.is_empty() { after.trim_start_matches('.') } else { before };
        text.split(['(', '/']).next().filter(|name| !name.is_empty()).unwrap_or("match")
    }

    fn arity(&self) -> usize {
        1
    }

    fn evaluate(&self, arguments: &[Word], budget: &Budget) -> Result<Results, Stop> {
        self.0.rewrite.apply(&arguments[0], budget).map(Results::One)
    }

    fn pre_image(
        &self,
        result: &Automaton,
        known: &mut Known<'_>,
        budget: &Budget,
    ) -> Result<PreImage, Stop> {
        if let Some(transducer) = self.0.small(budget)? {
            let automaton = transducer.pre_image(result, budget)?;
            return Ok(PreImage::single(
                automaton,
                Construction::Through(Machine::OneWay(transducer)),
            ));
        } else if self.0.method == Method::Registers {
            let automaton = registers::pre_image(&self.0.rewrite, result, budget)?;
            return Ok(PreImage::single(automaton, Construction::Other));
        }
        let inputs = product(known.constraints(0).into_iter().map(Into::into).collect(), budget)?;
        if self.0.method == Method::Guessing {
            return self.0.guess(result, &inputs, budget);
        }
        let automaton = self.0.stream(budget, |streamer| {
            Transducer::lazy_pre_image(&mut Restricted::new(streamer, &inputs), result, budget)
        })?;
        Ok(PreImage::single(automaton, Construction::Other))
    }

    fn traits(&self) -> Traits {
        let traits = Traits { notation: self.0.notation.to_vec(), ..Traits::default() };
        if matches!(self.0.method, Method::Registers | Method::Guessing) {
            return traits.deterministic().total();
        }
        let (shown, exact) = (self.0.clone(), self.0.clone());
        let traits = Traits {
            counting: Counting::Counters,
            anatomy: Anatomy::Transducer(Recipe::new(move |budget| shown.small(budget))),
            transducer: Some(Recipe::new(move |budget| exact.whole(budget))),
            ..traits
        };
        traits.deterministic().total()
    }

    fn image(&self, arguments: &[Automaton], budget: &Budget) -> Result<Option<Automaton>, Stop> {
        if let Some(only) = arguments[0].only_word() {
            return Automaton::word_within(&self.0.rewrite.apply(&only, budget)?, budget).map(Some);
        }
        self.0.small(budget)?.map(|transducer| transducer.image(&arguments[0], budget)).transpose()
    }
}
