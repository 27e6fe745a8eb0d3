//! Follows one way through the terms of a round, and notes what the tape must be like to go that way.
//!
//! The tape starts as some registers and then the *unread* rest. To evaluate `s[i]`, the walk takes the rest to be a
//! letter and a new rest. To evaluate `s[i] === "<"`, it takes that letter to be `<`, or not to be. Each such *leaf*
//! has a regular language, which the tests narrow down. What is left at the end is one round of the machine.
//!
//! Where there are several ways on, the walk takes the first that it has not tried, and the next walk starts from the
//! top again. So no two walks admit one tape, and together they admit all.
//!
//! | Module | Evaluates |
//! |---|---|
//! | `truth`, `text`, `number` | Terms of each sort |
//! | `code` | Arithmetic on the codes of letters |
//! | `keys` | Lookups in a large table |
//! | `tape` | Indices, slices and searches |
//! | `head` | The slots, at the start of a round and at its end |

mod code;
mod head;
mod keys;
mod number;
mod tape;
mod text;
mod truth;

use alloc::collections::BTreeSet;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::{RefCell, RefMut};

use automata::streaming::{self, Lang, Mapping, Part, Store, Text};
use automata::{Automaton, LetterSet};
use base::{Budget, Map, Span, Stop};
use terms::patterns::{Mark, Pattern};
use terms::{Op, TermId};

use self::code::{Format, Formula, Relation};
pub(super) use self::head::{Held, Segment};
use self::keys::Lookup;
use self::number::{Number, Sum};
use super::listing::Lines;
use super::plan::{Measure, Plan, Side};
use super::round::{Outcome, Round};
use super::snapshot::Slot;
use super::{Snag, Step, misfit};
use crate::obstacle::Site;
use crate::run::Run;
use crate::run::path::PathId;

/// Terms may nest so deep, and a text may have so many parts.
const DEEPEST: usize = 120;
const MOST_PARTS: usize = 200;

/// What walks have worked out, for later ones to look up.
#[derive(Clone, Default)]
pub(crate) struct Memo {
    languages: Map<Known, Lang>,
    /// For each function, and whether a plainer transducer will do. `None` is for one that has none.
    mappings: Map<(Op, bool), Option<Mapping>>,
    item_ends: Option<Mapping>,
    keys: Map<TermId, (Rc<[TermId]>, TermId)>,
    tables: Map<(Formula, Format), Mapping>,
    values: Map<Formula, Option<Rc<[i64]>>>,
    searches: Map<Rc<Pattern>, Option<Searches>>,
    /// Why each loop that has been tried is no machine.
    pub(in crate::run) misfits: Map<(Site, Span, usize), String>,
}

/// For each order in which a search may put its marks, the marked texts.
type Searches = Rc<[(Vec<Mark>, Lang)]>;

/// The name of a language in the [`Memo`].
#[derive(Clone, PartialEq, Eq, Hash)]
enum Known {
    /// Any number of letters or items, or just one of them.
    Run(Measure),
    Unit,
    Without(base::Letter),
    AtLeast(Measure, usize),
    /// The sizes that leave a remainder.
    Congruent(Measure, usize, usize),
    Regex(TermId),
    /// The words that stand in this relation to a constant, on its left or on its right.
    Against(Op, base::Word, bool),
    Codes(Formula, Relation),
    Agreement([Text; 2], Vec<LetterSet>),
}

/// Which way each walk takes, wherever there are several.
#[derive(Default)]
pub(super) struct Choices(Vec<(usize, usize)>);

impl Choices {
    /// Moves on to the next walk, if there is one.
    pub fn advance(&mut self) -> bool {
        while self.0.pop_if(|(taken, count)| *taken + 1 == *count).is_some() {}
        self.0.last_mut().map(|last| last.0 += 1).is_some()
    }
}

/// What a term has come to on this walk.
#[derive(Clone)]
enum Meaning {
    Truth(bool),
    Text(Text),
    Number(Number),
}

pub(super) struct Walk<'w, 'a> {
    pub run: &'w mut Run<'a>,
    pub plan: &'w mut Plan,
    round: &'w Round,
    /// The path before the loop.
    outer: PathId,
    store: Rc<RefCell<Store>>,
    budget: Budget,
    choices: &'w mut Choices,
    /// How many choices it has made. With `None`, it may make no more.
    made: Option<usize>,
    /// Whether it is the round that leads to the loop.
    is_first: bool,
    depth: usize,
    meanings: Map<TermId, Meaning>,
    lookups: Map<TermId, Lookup>,
    /// For each search, where it has put its marks.
    found: Map<TermId, Vec<(Mark, Number)>>,

    /// For each leaf. The first are the registers.
    languages: Vec<Lang>,
    /// The languages that the registers have in any case.
    registers: Vec<Lang>,
    /// The leaves that have been cut into smaller ones.
    definitions: Map<usize, Text>,
    /// The languages that the results of functions have been seen to be in.
    results: Map<Part, Lang>,
    tape: Text,
    /// The register that each slot had, if any.
    owners: Vec<(Slot, usize)>,
    /// The index that each place had when the round began.
    places: Vec<(Slot, Sum)>,
    /// What was unread when the round began, as the machine is given it. It has a leaf for each stretch between
    /// landmarks, and a separator between those.
    input: Text,
    /// The leaves that are still unread, in the order in which they will be read.
    unread: Vec<usize>,
}

impl<'w, 'a> Walk<'w, 'a> {
    pub fn new(
        run: &'w mut Run<'a>,
        plan: &'w mut Plan,
        (round, outer): (&'w Round, PathId),
        choices: &'w mut Choices,
    ) -> Step<Self> {
        let (store, budget) = (run.formulas.store()?, run.formulas.budget.clone());
        run.formulas.spend(20)?;
        Ok(Self {
            run,
            plan,
            round,
            outer,
            store,
            budget,
            choices,
            made: Some(0),
            is_first: true,
            depth: 0,
            meanings: Map::default(),
            lookups: Map::default(),
            found: Map::default(),
            languages: Vec::new(),
            registers: Vec::new(),
            definitions: Map::default(),
            results: Map::default(),
            tape: Text::new(),
            owners: Vec::new(),
            places: Vec::new(),
            input: Text::new(),
            unread: Vec::new(),
        })
    }

    fn store(&self) -> RefMut<'_, Store> {
        self.store.borrow_mut()
    }

    fn memo(&mut self) -> &mut Memo {
        &mut self.run.formulas.loops.memo
    }

    /// One of so many ways.
    fn choose(&mut self, count: usize) -> Step<usize> {
        match (count, &mut self.made) {
            (0, _) => Err(Snag::Dead),
            (1, _) => Ok(0),
            (_, None) => Err(Snag::Undecided),
            (_, Some(made)) => {
                self.choices.0.extend((*made == self.choices.0.len()).then_some((0, count)));
                *made += 1;
                Ok(self.choices.0[*made - 1].0)
            }
        }
    }

    /// The meaning of a term, which is worked out once.
    fn meaning(
        &mut self,
        term: TermId,
        work_out: fn(&mut Self, TermId) -> Step<Meaning>,
    ) -> Step<Meaning> {
        if let Some(known) = self.meanings.get(&term) {
            return Ok(known.clone());
        } else if self.depth == DEEPEST {
            return misfit("its rounds are too long");
        }
        self.run.formulas.spend(2)?;
        self.depth += 1;
        let meaning = work_out(self, term);
        self.depth -= 1;
        let meaning = meaning?;
        self.meanings.insert(term, meaning.clone());
        Ok(meaning)
    }

    /// The branch that this walk takes, through any chain of choices.
    fn branch(&mut self, mut term: TermId) -> Step<TermId> {
        while let (Op::Ite, &[condition, then, otherwise]) = (self.op(term), &self.args(term)[..]) {
            term = if self.holds(condition)? { then } else { otherwise };
        }
        Ok(term)
    }

    fn op(&self, term: TermId) -> Op {
        self.run.formulas.terms.op(term)
    }

    fn args(&self, term: TermId) -> Vec<TermId> {
        self.run.formulas.terms.args(term).into()
    }

    fn varies(&self, term: TermId) -> bool {
        self.round.varies(term, self.run.formulas)
    }

    fn language(
        &mut self,
        name: Known,
        build: &dyn Fn(&mut Self) -> Step<Automaton>,
    ) -> Step<Lang> {
        self.looked_up(name, &|walk| {
            let automaton = build(walk)?;
            Ok(walk.store().language(&automaton, &walk.budget)?)
        })
    }

    fn looked_up(&mut self, name: Known, work_out: &dyn Fn(&mut Self) -> Step<Lang>) -> Step<Lang> {
        if let Some(&known) = self.memo().languages.get(&name) {
            return Ok(known);
        }
        let language = work_out(self)?;
        self.memo().languages.insert(name, language);
        Ok(language)
    }

    fn new_leaf(&mut self, language: Lang) -> Part {
        self.languages.push(language);
        Part::Leaf(self.languages.len() - 1)
    }

    /// A text in the smallest leaves that there are so far, without those that are empty.
    fn expanded(&self, text: &[Part]) -> Text {
        self.expanded_keeping(text, &[])
    }

    fn expanded_keeping(&self, text: &[Part], kept: &[usize]) -> Text {
        let (mut parts, mut pending) = (Text::new(), Vec::from_iter(text.iter().rev()));
        while let Some(part) = pending.pop() {
            match part {
                Part::Leaf(leaf) if self.definitions.contains_key(leaf) => {
                    pending.extend(self.definitions[leaf].iter().rev());
                }
                Part::Leaf(leaf)
                    if self.languages[*leaf] == Lang::EMPTY && !kept.contains(leaf) => {}
                Part::Word(word) if word.is_empty() => {}
                Part::Apply(mapping, argument) => {
                    parts.push(Part::Apply(*mapping, self.expanded(argument)))
                }
                _ => parts.push(part.clone()),
            }
        }
        self.run.formulas.owe(parts.len() / 2);
        parts
    }

    /// The language that a part is known to be in.
    fn language_of(&self, part: &Part) -> Lang {
        match part {
            Part::Leaf(leaf) => self.languages[*leaf],
            _ => self.results.get(part).copied().unwrap_or(Lang::EVERYTHING),
        }
    }

    fn cases(&self, text: &[Part], language: Lang) -> Step<Vec<Vec<Lang>>> {
        if text.len() > MOST_PARTS {
            return misfit("its rounds are too long");
        }
        Ok(self.store().split(text, language, self.languages.clone(), &self.budget)?)
    }

    /// Goes on with the tapes on which a text is in a language.
    fn require(&mut self, text: &[Part], language: Lang) -> Step<()> {
        let mut cases = self.cases(&self.expanded(text), language)?;
        self.languages = cases.swap_remove(self.choose(cases.len())?);
        Ok(())
    }

    /// Whether a text is in a language.
    fn is_in(&mut self, text: &[Part], language: Lang) -> Step<bool> {
        let (text, other) = (self.expanded(text), self.store().complement(language, &self.budget)?);
        let mut cases = self.cases(&text, language)?;
        let count = cases.len();
        if count > 0 {
            cases.extend(self.cases(&text, other)?);
        }
        let mut is_in = count > 0;
        if cases.len() > count {
            let index = self.choose(cases.len())?;
            is_in = index < count;
            self.languages = cases.swap_remove(index);
        }
        if let [part @ Part::Apply(..)] = &text[..] {
            let taken = if is_in { language } else { other };
            let both = self.store().both(self.language_of(part), taken, &self.budget)?;
            self.results.insert(part.clone(), both);
        }
        Ok(is_in)
    }

    /// The index of the outcome that this walk comes to. The last has no conditions.
    pub fn first_that_holds(&mut self, outcomes: &[Outcome]) -> Step<usize> {
        for (index, outcome) in outcomes.iter().enumerate() {
            if self.all_hold(&outcome.conditions)? {
                return Ok(index);
            }
        }
        Err(Snag::Dead)
    }

    fn all_hold(&mut self, conditions: &[TermId]) -> Step<bool> {
        for &condition in conditions {
            if !self.holds(condition)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The round that it has found. One that writes no registers is a last one, and reads all that is left.
    pub fn into_round(
        mut self,
        from: usize,
        writes: Option<Vec<Text>>,
        lines: &Lines,
    ) -> Step<streaming::Round> {
        let (mut reads, mut unread) = (self.expanded(&self.input), Lang::EMPTY);
        if writes.is_some() {
            reads = self.expanded_keeping(&self.input, &self.unread);
            let next = reads.iter().position(|it| *it == Part::Leaf(self.unread[0])).unwrap_or(0);
            let left = if self.plan.front == Side::Left { next..reads.len() } else { 0..next + 1 };
            unread = self.language_of_all(&reads.drain(left).collect::<Text>())?;
        }
        let writes = writes.iter().flatten().map(|text| self.expanded(text)).collect();
        // A register is asked only for what it need not be anyway.
        let mut languages = self.languages.clone();
        for (language, _) in languages.iter_mut().zip(&self.registers).filter(|it| *it.0 == *it.1) {
            *language = Lang::EVERYTHING;
        }
        let lines = self.lines(lines)?;
        Ok(streaming::Round { from, to: None, reads, languages, unread, writes, lines })
    }

    /// The language of some leaves and words, one after another.
    fn language_of_all(&mut self, parts: &[Part]) -> Step<Lang> {
        if let [only] = parts {
            return Ok(self.language_of(only));
        }
        let automaton = |part: &Part| match part {
            Part::Word(word) => Automaton::word(word),
            _ => self.store().automaton(self.language_of(part)).clone(),
        };
        let whole =
            Automaton::sequence(&Vec::from_iter(parts.iter().map(automaton)), &self.budget)?;
        Ok(self.store().language(&whole, &self.budget)?)
    }

    fn is_unread(&self, part: &Part) -> bool {
        matches!(part, Part::Leaf(leaf) if self.unread.contains(leaf))
    }

    /// The lines that are sure to be run on this way.
    fn lines(&mut self, lines: &Lines) -> Result<Vec<u32>, Stop> {
        let (mut numbers, mut taken) = (BTreeSet::new(), Map::<PathId, bool>::default());
        self.made = None;
        for (&path, offsets) in &self.round.trail {
            let mut steps = Vec::new();
            let mut at = path;
            while let Some((parent, formula)) =
                self.run.paths.last(at).filter(|_| !taken.contains_key(&at))
            {
                steps.push((at, formula));
                at = parent;
            }
            let mut is_taken = taken.get(&at).copied().unwrap_or(true);
            for (at, formula) in steps.into_iter().rev() {
                is_taken = is_taken && self.surely_holds(formula)?;
                taken.insert(at, is_taken);
            }
            numbers
                .extend(offsets.iter().filter(|_| is_taken).map(|&offset| lines.number_at(offset)));
        }
        Ok(numbers.into_iter().collect())
    }

    fn surely_holds(&mut self, formula: TermId) -> Result<bool, Stop> {
        match self.holds(formula) {
            Err(Snag::Exit(crate::run::Exit::Stopped(stop))) => Err(stop),
            result => Ok(matches!(result, Ok(true))),
        }
    }

    /// Fails unless the walk may still change the plan.
    fn may_mend(&self) -> Step<()> {
        self.made.map(drop).ok_or(Snag::Undecided)
    }
}
