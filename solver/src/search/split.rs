//! One pre-image, and its cases in turn.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::conflict::{Conflict, ConstraintId};
use super::constraints::Origin;
use super::{Definition, LanguageId, Search};
use crate::automata::Counter;
use crate::budget::Stop;
use crate::functions::{Case, CaseName, Cases, Counting, Known, Method, PreImage};
use crate::trace::{Event, FactId};

/// How many cases a step names in advance, and the work that finding them may take.
const LISTED_CASES: usize = 24;
const LISTING_WORK: u64 = 200_000;

/// An entry of the search's stack.
pub(super) struct Split {
    pub variable: u32,
    /// Where to look for the variable's next active constraint.
    pub resume: usize,
    /// The language whose pre-image this is.
    pub result: LanguageId,
    /// The first constraint that a case adds.
    pub base: ConstraintId,
    /// The constraints that the pre-image was taken of or was pruned by, and the older ones that
    /// its cases have failed on.
    pub conflict: Conflict,
    pub is_single: bool,
    pub step: u32,
    /// The cases so far, by their place in the usual order.
    pub tried: Vec<u32>,
    origin: Origin,
    /// How many shares of counters there were before this split.
    shares: usize,
    shown: FactId,
    method: Method,
    /// Cases that have been made but not tried, and those still to be made.
    waiting: VecDeque<(u32, Case)>,
    cases: Cases,
    made: u32,
}

impl Split {
    /// Makes one more case, if there is one.
    fn make_case(&mut self) -> Result<bool, Stop> {
        let Some(case) = self.cases.next().transpose()? else { return Ok(false) };
        self.waiting.push_back((self.made, case));
        self.made += 1;
        Ok(true)
    }
}

impl<'a> Search<'a, '_> {
    fn definition(&self, variable: u32) -> &'a Definition {
        self.path.definitions[variable as usize].as_ref().expect("inputs have no pre-images")
    }

    /// Takes the pre-image of a constraint, or of the product of all that remain on its variable:
    /// pre-images distribute over intersection only for a deterministic function (`fact-dist`).
    pub(super) fn open_split(&mut self, variable: u32, position: usize) -> Result<(), Stop> {
        let definition = self.definition(variable);
        let (traits, all) = (&definition.function.traits, &self.of[variable as usize]);
        let distributes = self.options.distribute && traits.is_deterministic;
        let resume = if distributes { position + 1 } else { all.len() };
        let mut parts = all[position..resume].to_vec();
        parts.retain(|&id| !self.is_implied(id));
        let mut result = self.store.product(&self.languages(&parts))?;
        let counts = |&id: &_| self.is_counted(id) || self.constraint(id).origin == Origin::Counted;
        let origin = if parts.iter().any(counts) { Origin::Counted } else { Origin::Derived };
        let shares = self.shares.len();
        if !traits.is_deterministic && !matches!(traits.counting, Counting::Window { .. }) {
            result = self.with_own_counters(result)?;
        }
        let mut shown = self.constraint(parts[0]).shown;
        if parts.len() > 1 {
            shown = self.show(variable, result, None);
            self.tell(|search| Event::Product { parts: search.shown(&parts), result: shown });
        }
        let mut conflict =
            Conflict { constraints: parts, ground: self.grounds.premise(definition.premise) };
        let PreImage { cases, method } = self.pre_image(definition, result, &mut conflict)?;
        let mut split = Split {
            variable,
            resume,
            result,
            base: self.constraints.len() as ConstraintId,
            conflict,
            is_single: method.is_single(),
            step: 0,
            tried: Vec::new(),
            origin,
            shares,
            shown,
            method,
            waiting: VecDeque::new(),
            cases,
            made: 0,
        };
        if !split.is_single {
            self.announce(&mut split)?;
        }
        self.splits.push(split);
        Ok(())
    }

    /// Moves a language onto new counters, so that the model can tell what this one result must
    /// add to the old ones.
    fn with_own_counters(&mut self, language: LanguageId) -> Result<LanguageId, Stop> {
        let Some(automaton) = self.store.language(language).as_built().filter(|a| a.is_counted())
        else {
            return Ok(language);
        };
        let counters = automaton.graph().counters();
        let first = (self.path.counters.len() + self.shares.len()) as Counter;
        let renamed =
            automaton.recounted(|old| first + counters.partition_point(|&c| c < old) as Counter);
        self.shares.extend(counters);
        self.store.intern(renamed)
    }

    fn pre_image(
        &mut self,
        definition: &Definition,
        result: LanguageId,
        conflict: &mut Conflict,
    ) -> Result<PreImage, Stop> {
        let key = definition.function.id.map(|function| (function, result));
        if let Some((language, method)) = key.and_then(|key| self.store.pre_images.get(&key)) {
            return Ok(PreImage::single(self.store.automaton(*language)?, method.clone()));
        }
        self.store.stats.pre_images += 1;
        let ids: Vec<_> =
            definition.arguments.iter().map(|&argument| self.uncounted(argument)).collect();
        let languages: Vec<_> = ids.iter().map(|ids| self.known(ids)).collect();
        let (mut known, automaton) = (Known::new(&languages), self.store.automaton(result)?);
        let mut pre_image =
            definition.function.code.pre_image(&automaton, &mut known, &self.store.budget)?;
        conflict
            .extend(known.into_used().into_iter().map(|(argument, index)| ids[argument][index]));
        if let Some(key) = key.filter(|_| pre_image.method.is_single())
            && let Some(case) = pre_image.cases.next().transpose()?
        {
            let language = self.store.intern(case.constraints[0].1.clone())?;
            self.store.pre_images.insert(key, (language, pre_image.method.clone()));
            pre_image.cases = Box::new(core::iter::once(Ok(case)));
        }
        Ok(pre_image)
    }

    /// Numbers a split, names its first cases for the trace, and puts a chosen case first.
    fn announce(&mut self, split: &mut Split) -> Result<(), Stop> {
        let number = self.store.splits;
        self.store.splits = number.saturating_add(1);
        let choice = self.options.choices.iter().rev().find(|choice| choice.split == number);
        let mut has_more = true;
        while has_more && choice.is_some_and(|choice| split.made <= choice.case) {
            has_more = split.make_case()?;
        }
        if self.recorder.as_ref().is_some_and(|recorder| recorder.is_open()) {
            self.store.budget.attempt(LISTING_WORK, || {
                while has_more && split.waiting.len() <= LISTED_CASES {
                    has_more = split.make_case()?;
                }
                Ok(())
            })?;
        }
        split.step = self.tell(|_| {
            let cases = split.waiting.iter().map(|(_, case)| case.name.clone()).collect();
            Event::Split {
                from: split.shown,
                method: split.method.clone(),
                number,
                cases,
                has_more,
            }
        });
        if let Some(chosen) = choice.and_then(|choice| split.waiting.remove(choice.case as usize)) {
            split.waiting.push_front(chosen);
        }
        Ok(())
    }

    pub(super) fn close_split(&mut self) -> Split {
        let split = self.splits.pop().expect("a split is open");
        self.truncate(split.base);
        self.shares.truncate(split.shares);
        split
    }

    /// Puts the newest split's next case in force. With none left, the split itself has failed.
    pub(super) fn next_case(&mut self) -> Result<Option<Conflict>, Stop> {
        let top = self.splits.len() - 1;
        let split = &mut self.splits[top];
        if split.waiting.is_empty() {
            split.make_case()?;
        }
        let Some((index, case)) = split.waiting.pop_front() else {
            return self.give_up().map(Some);
        };
        split.tried.push(index);
        let (base, origin, variable) = (split.base, split.origin, split.variable);
        self.store.stats.cases += 1;
        self.store.budget.spend(8 * case.constraints.len() + 1)?;
        self.store.budget.hold(32)?;
        let mut to = Vec::new();
        for (argument, automaton) in case.constraints {
            // A user's function may give more automata than it has arguments.
            let Some(&argument) = self.definition(variable).arguments.get(argument) else {
                continue;
            };
            let language = self.store.intern(automaton)?;
            let shown = self.show(argument, language, None);
            to.extend(self.recorder.is_some().then_some(shown));
            self.push(argument, language, origin, shown);
        }
        self.tell(|search| search.splits[top].event(index, case.name, to));
        self.check_from(base)
    }

    fn give_up(&mut self) -> Result<Conflict, Stop> {
        let Split { conflict, is_single, step, tried, .. } = self.close_split();
        if !is_single {
            let tried = tried.len() as u32;
            self.tell(|search| Event::Backtrack {
                split: step,
                tried,
                conflict: search.shown(&conflict.constraints),
            });
        }
        if self.options.shortcuts && !self.splits.is_empty() {
            self.remember(&conflict)?;
        }
        Ok(conflict)
    }
}

impl Split {
    fn event(&self, index: u32, name: CaseName, to: Vec<FactId>) -> Event {
        match self.is_single {
            true => Event::PreImage { from: self.shown, to, method: self.method.clone() },
            false => Event::Case { split: self.step, index, name, to },
        }
    }
}
