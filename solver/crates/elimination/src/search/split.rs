//! One pre-image, and its cases in turn.
//!
//! # One constraint at a time, or all at once
//!
//! For a deterministic function, the pre-image of `A ∩ B` is the intersection of the two pre-images
//! (`fact-dist`). So we take a variable's constraints one at a time, and never build their product.
//!
//! A function with several results does not allow that (`ex:nondistr`). Let y be any piece of x, with
//! `y in /a/` and `y in /b/`. The word `ab` is in both pre-images, yet none of its pieces is in both
//! languages. So there we take the pre-image of the product.
//!
//! # Cases that are left out
//!
//! A function may look at the constraints on its arguments, and leave out cases that they rule out. With
//! `x in /aa/`, the pre-image under `x + y` needs no case in which x is empty. But then the cases that remain
//! cover the pre-image only while that constraint holds. So whatever the function has looked at joins the
//! split's conflict set, just as if the case had been tried and had failed on it.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;

use automata::Language;
use base::Stop;
use smallvec::SmallVec;
use terms::Choice;
use terms::functions::{Case, CaseName, Cases, Construction, Counting, Known, PreImage};

use super::conflict::{Conflict, ConstraintId};
use super::constraints::{Origin, Restriction};
use super::{Search, Task};
use crate::{Assigned, Event, FactId, LanguageId, Occasion, VarId};

/// How many cases a step names in advance, and the work that finding them may take.
const LISTED_CASES: usize = 24;
const LISTING_WORK: u64 = 200_000;

/// An entry of the search's stack.
pub(super) struct Split {
    pub variable: VarId,
    /// The variable's constraints before this place are passive.
    pub first_active: usize,
    /// The language whose pre-image this is.
    pub result: LanguageId,
    /// The first constraint that a case adds.
    pub first_of_case: ConstraintId,
    /// The constraints that the pre-image was taken of or was pruned by, and the older ones that
    /// its cases have failed on.
    pub conflict: Conflict,
    /// The listener's number for it.
    pub step: u32,
    /// The cases so far, by their place in the usual order.
    pub tried: Vec<u32>,
    /// The origin of the constraints that its cases add.
    origin: Origin,
    /// How many shares of counters there were before this split.
    earlier_shares: usize,
    /// The listener's name for the constraint, and how its pre-image was found.
    shown: FactId,
    construction: Construction,
    /// Cases that have been made but not tried, each with its place in the usual order.
    waiting: VecDeque<(u32, Case)>,
    /// Those still to be made, unless the last has been.
    unmade: Option<Cases>,
    /// How many have been made.
    made: u32,
}

impl Split {
    /// Whether the pre-image is just one constraint, so that there is nothing to choose.
    pub fn is_single(&self) -> bool {
        self.construction.is_single()
    }

    pub fn is_loose(&self) -> bool {
        matches!(self.construction, Construction::Loose)
    }

    /// Makes cases until this many are waiting, or none is left.
    fn make_cases(&mut self, wanted: usize) -> Result<(), Stop> {
        while self.waiting.len() < wanted
            && let Some(unmade) = &mut self.unmade
        {
            match unmade.next().transpose()? {
                Some(case) => {
                    self.waiting.push_back((self.made, case));
                    self.made += 1;
                }
                None => self.unmade = None,
            }
        }
        Ok(())
    }

    fn case_event(&self, index: u32, name: CaseName, to: Vec<FactId>) -> Event {
        match self.is_single() {
            true => {
                Event::PreImage { from: self.shown, to, construction: self.construction.clone() }
            }
            false => Event::Case { split: self.step, index, name, to },
        }
    }
}

impl<'a> Search<'a> {
    fn assigned(&self, variable: VarId) -> &'a Assigned {
        self.path.assignments[variable].as_ref().expect("inputs have no pre-images")
    }

    /// Takes the pre-image of the variable's constraint at this position, or of the product of all from
    /// there on.
    pub(super) fn open_split(&mut self, variable: VarId, position: usize) -> Result<Task, Stop> {
        let assigned = self.assigned(variable);
        let traits = &assigned.function.traits;
        let all = &self.progress.on[variable];
        let width =
            if let Occasion::Narrow(width) = self.progress.occasion { Some(width) } else { None };
        let distributes = self.switches.distribution && traits.is_deterministic && width.is_none();
        let first_active = if distributes { position + 1 } else { all.len() };
        let mut parts = all[position..first_active].to_vec();
        // A part should keep words that the arguments can give, so an image helps to choose it.
        parts.retain(|&id| !self.is_implied(id) || width.is_some());

        let whole = self.store.product(&self.languages(&parts))?;
        let part = width.map_or(Ok(whole), |width| self.store.narrowed(whole, width))?;
        let mut result = part;
        let mut shares = Vec::new();
        if !traits.is_deterministic && !matches!(traits.counting, Counting::Window { .. }) {
            (result, shares) = self.with_own_counters(result)?;
        }
        let counts = |&id: &ConstraintId| {
            self.language(id).is_counted() || self.constraint(id).origin == Origin::Counted
        };
        let origin = if parts.iter().any(counts) { Origin::Counted } else { Origin::Derived };
        let ground = self.progress.grounds.premise(assigned.premise);
        let mut conflict = Conflict { constraints: parts[..].into(), ground };
        let PreImage { cases, construction } = self.pre_image(assigned, result, &mut conflict)?;
        let mut split = Split {
            variable,
            first_active,
            result,
            first_of_case: self.progress.constraints.next_id(),
            conflict,
            step: 0,
            tried: Vec::new(),
            origin,
            earlier_shares: self.progress.shares.len(),
            shown: self.constraint(parts[0]).shown,
            construction,
            waiting: VecDeque::new(),
            unmade: Some(cases),
            made: 0,
        };
        if !split.is_single() {
            self.make_first_cases(&mut split)?;
        }

        // From here on nothing can run out of work.
        self.progress.shares.extend(shares);
        if parts.len() > 1 {
            split.shown = self.show(
                Restriction { variable, language: if part == whole { result } else { whole } },
                None,
            );
            self.tell(|search| Event::Product { parts: search.shown(&parts), result: split.shown });
        }
        if part != whole {
            let part = self.show(Restriction { variable, language: result }, None);
            let whole = core::mem::replace(&mut split.shown, part);
            self.tell(|_| Event::Narrowed { whole, part });
        }
        if !split.is_single() {
            self.announce(&mut split);
        }
        self.progress.splits.push(split);
        Ok(Task::NextCase)
    }

    /// Asks the function for a pre-image. What it reads of its arguments joins the conflict set. One that
    /// has a single case depends on nothing else, so the store keeps it for other branches and paths.
    fn pre_image(
        &mut self,
        assigned: &Assigned,
        result: LanguageId,
        conflict: &mut Conflict,
    ) -> Result<PreImage, Stop> {
        let key = assigned.function.id.map(|function| (function, result));
        if let Some((language, construction)) = key.and_then(|key| self.store.pre_images.get(&key))
        {
            return Ok(PreImage::single(self.store.automaton(*language)?, construction.clone()));
        }
        self.store.stats.pre_images += 1;
        let ids: Vec<_> = assigned.arguments.iter().map(|&it| self.uncounted(it)).collect();
        let languages_of = |ids: &Vec<_>| ids.iter().map(|&id| self.language(id).clone()).collect();
        let languages: Vec<Vec<Language>> = ids.iter().map(languages_of).collect();
        let mut known = Known::new(&languages);
        let automaton = self.store.automaton(result)?;
        let mut pre_image =
            assigned.function.code.pre_image(&automaton, &mut known, &self.store.budget)?;
        let used = known.into_used().into_iter();
        conflict.extend(used.map(|(argument, index)| ids[argument][index]));
        if let Some(key) = key.filter(|_| pre_image.construction.is_single())
            && let Some(case) = pre_image.cases.next().transpose()?
        {
            let (_, only) = &case.constraints[0];
            let language = self.store.intern(only.clone())?;
            self.store.pre_images.insert(key, (language, pre_image.construction.clone()));
            pre_image.cases = Box::new(core::iter::once(Ok(case)));
        }
        Ok(pre_image)
    }

    /// The case that the user has put first at the next split.
    fn chosen_case(&self) -> Option<usize> {
        let is_next = |choice: &&Choice| choice.split == self.store.splits;
        self.switches.choices.iter().rev().find(is_next).map(|choice| choice.case as usize)
    }

    /// Makes the cases up to a chosen one, and those that the listener is told of.
    fn make_first_cases(&self, split: &mut Split) -> Result<(), Stop> {
        if let Some(chosen) = self.chosen_case() {
            split.make_cases(chosen.saturating_add(1))?;
        }
        if self.is_recording() {
            self.store.budget.attempt(LISTING_WORK, || split.make_cases(LISTED_CASES + 1))?;
        }
        Ok(())
    }

    /// Numbers a split, tells the listener of it, and puts a chosen case first.
    fn announce(&mut self, split: &mut Split) {
        split.step = self.tell(|search| Event::Split {
            from: split.shown,
            construction: split.construction.clone(),
            number: search.store.splits,
            cases: split.waiting.iter().map(|(_, case)| case.name.clone()).collect(),
            has_more: split.unmade.is_some(),
        });
        if let Some(chosen) = self.chosen_case().and_then(|case| split.waiting.remove(case)) {
            split.waiting.push_front(chosen);
        }
        self.store.splits = self.store.splits.saturating_add(1);
    }

    /// Takes back the newest split, and all that it has put in force.
    pub(super) fn close_split(&mut self) -> Split {
        let split = self.progress.splits.pop().expect("a split is open");
        self.truncate(split.first_of_case);
        self.progress.shares.truncate(split.earlier_shares);
        split
    }

    /// Puts the newest split's next case in force. With none left, the split itself has failed.
    pub(super) fn next_case(&mut self) -> Result<Task, Stop> {
        let top = self.progress.splits.len() - 1;
        self.progress.splits[top].make_cases(1)?;
        let split = &self.progress.splits[top];
        let Some((_, case)) = split.waiting.front() else { return self.give_up() };
        self.store.budget.spend(8 * case.constraints.len() + 1)?;
        self.store.budget.hold(32)?;
        let arguments = &self.assigned(split.variable).arguments;
        let mut restrictions = SmallVec::<[Restriction; 4]>::new();
        for (argument, automaton) in &case.constraints {
            // A user's function may give more automata than it has arguments.
            if let Some(&variable) = arguments.get(*argument) {
                let language = self.store.intern(automaton.clone())?;
                restrictions.push(Restriction { variable, language });
            }
        }

        // From here on nothing can run out of work.
        let split = &mut self.progress.splits[top];
        let (index, case) = split.waiting.pop_front().expect("a case is waiting");
        split.tried.push(index);
        let (first, origin) = (split.first_of_case, split.origin);
        self.store.stats.cases += 1;
        let mut added = Vec::new();
        for restriction in restrictions {
            let shown = self.show(restriction, None);
            added.extend(self.is_recording().then_some(shown));
            self.push(restriction, origin, shown);
        }
        self.tell(|search| search.progress.splits[top].case_event(index, case.name, added));
        Ok(Task::Check(first))
    }

    /// Closes a split whose cases have all failed: the paper's *backtrack*.
    fn give_up(&mut self) -> Result<Task, Stop> {
        let split = self.close_split();
        if !split.is_single() {
            self.tell(|search| Event::Backtrack {
                split: split.step,
                tried: split.tried.len() as u32,
                conflict: search.shown(&split.conflict.constraints),
            });
        }
        if self.switches.nogoods && !self.progress.splits.is_empty() {
            self.remember(&split.conflict)?;
        }
        Ok(Task::Retreat(split.conflict))
    }
}
