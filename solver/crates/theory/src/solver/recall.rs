//! Answers a check from the model of an earlier one, so that it costs what has changed.
//!
//! A client often asserts thousands of rules once, and then asks hundreds of small questions. Most statements still
//! hold in the last model. So we free only the variables of those that fail, and solve the statements that have one
//! of these, with every other variable held to its value. A solution mends the model.
//!
//! If there is none, those statements are solved with nothing held. Should they conflict, so do all. Otherwise
//! all their variables are freed too, and the circle widens.
//!
//! With `a <= b`, `b <= c` and `x == y`, all at 0, take the new statement `a == 1`. To free a is not enough, nor
//! are a and b. With c as well there is a solution, and `x == y` is never looked at.

use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{Budget, Stop};
use elimination::Store;
use terms::{Assignment, Constant, Evaluator, Op, Sort, Switches, TermId, TermTable, Terms};

use super::{Answer, Task};
use crate::inference::Conjunct;

/// What a session keeps from one check to the next.
#[derive(Default)]
pub struct Recall {
    /// The last model that was found from nothing, until its values have been taken over.
    fresh: Option<Assignment>,
    /// The work that this took. Mending a model may take no more.
    work: u64,
    /// How often values have been changed.
    time: u64,
    /// Each variable's value, and the time at which it got that.
    values: TermTable<(Constant, u64)>,
    statements: TermTable<Known>,
}

struct Known {
    /// `None` if its truth depends on more than values of variables, such as an uninterpreted function.
    variables: Option<Rc<[TermId]>>,
    /// The last time at which it was evaluated, if it held.
    held_at: Option<u64>,
}

/// A statement with its variables.
type Entry = (Conjunct, Rc<[TermId]>);

impl Recall {
    /// Takes in the answer of a check that was solved from nothing.
    pub(super) fn keep(&mut self, answer: &Answer, work: u64) {
        if let Answer::Sat(values) = answer {
            (self.fresh, self.work) = (Some(values.clone()), work);
        }
    }

    /// `None` if there is no model to start from, or mending it is no quicker than solving.
    pub(super) fn answer(
        &mut self,
        terms: &mut Terms,
        statements: &[Conjunct],
        switches: &Switches,
        store: &mut Store,
    ) -> Result<Option<Answer>, Stop> {
        let budget = store.budget.clone();
        if self.work == 0 {
            return Ok(None);
        }
        let Some(entries) = self.entries(terms, statements, &budget)? else { return Ok(None) };
        if let Some(fresh) = self.fresh.take() {
            self.adopt(terms, &fresh, &variables_of(&entries), &budget)?;
        }
        let failing = self.failing(terms, &entries, &budget)?;
        if !failing.is_empty() {
            let (work, free) = (self.work, variables_of(&failing));
            match budget.attempt(work, || self.mend(terms, &entries, free, switches, store))? {
                Some(Answer::Sat(_)) if self.failing(terms, &entries, &budget)?.is_empty() => {}
                Some(Answer::Unsat) => return Ok(Some(Answer::Unsat)),
                _ => return Ok(None),
            }
        }
        Ok(Some(Answer::Sat(self.assignment(&variables_of(&entries)))))
    }

    fn entries(
        &mut self,
        terms: &Terms,
        statements: &[Conjunct],
        budget: &Budget,
    ) -> Result<Option<Vec<Entry>>, Stop> {
        let mut entries = Vec::new();
        for &statement in statements {
            budget.poll()?;
            let slot = self.statements.slot(statement.formula);
            if slot.is_none() {
                let mut parts =
                    terms.below_within(&[statement.formula], |it| terms.is_ground(it), budget)?;
                parts.retain(|&it| matches!(terms.op(it), Op::Variable(_) | Op::Apply(_)));
                let is_plain = parts
                    .iter()
                    .all(|&it| terms.as_variable(it).is_some_and(|it| it.sort != Sort::Regex));
                *slot = Some(Known { variables: is_plain.then(|| parts.into()), held_at: None });
            }
            let Some(variables) = slot.as_ref().and_then(|it| it.variables.clone()) else {
                return Ok(None);
            };
            entries.push((statement, variables));
        }
        Ok(Some(entries))
    }

    fn assignment(&self, variables: &[TermId]) -> Assignment {
        let valued = |&variable: &TermId| Some((variable, self.values.get(variable)?.0.clone()));
        Assignment {
            values: variables.iter().filter_map(valued).collect(),
            ..Assignment::default()
        }
    }

    /// Gives some variables the values that they have in a model.
    fn adopt(
        &mut self,
        terms: &Terms,
        model: &Assignment,
        variables: &[TermId],
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.time += 1;
        let mut evaluator = Evaluator::default();
        for &variable in variables {
            let value = evaluator.value(terms, model, variable, budget)?;
            if self.values.get(variable).is_none_or(|old| old.0 != *value) {
                self.values.insert(variable, (value.clone(), self.time));
            }
        }
        Ok(())
    }

    /// The statements that do not hold. One is evaluated unless it has held, and none of its values has changed since.
    fn failing(
        &mut self,
        terms: &Terms,
        entries: &[Entry],
        budget: &Budget,
    ) -> Result<Vec<Entry>, Stop> {
        let is_in_doubt = |(statement, variables): &&Entry| {
            let held_at = self.statements.get(statement.formula).and_then(|it| it.held_at);
            held_at.is_none_or(|time| {
                variables.iter().any(|&it| self.values.get(it).is_some_and(|it| it.1 > time))
            })
        };
        let doubtful: Vec<Entry> = entries.iter().filter(is_in_doubt).cloned().collect();
        let (values, mut evaluator) =
            (self.assignment(&variables_of(&doubtful)), Evaluator::default());
        let mut failing = Vec::new();
        for entry in doubtful {
            let holds = evaluator.holds(terms, &values, entry.0.formula, budget)?;
            if let Some(known) = self.statements.slot(entry.0.formula) {
                known.held_at = holds.then_some(self.time);
            }
            failing.extend((!holds).then_some(entry));
        }
        Ok(failing)
    }

    /// Solves ever wider circles of statements around some variables, and adopts a solution.
    fn mend(
        &mut self,
        terms: &mut Terms,
        entries: &[Entry],
        mut free: Vec<TermId>,
        switches: &Switches,
        store: &mut Store,
    ) -> Result<Answer, Stop> {
        let budget = store.budget.clone();
        loop {
            budget.spend(entries.len() / 8)?;
            let mut is_free = TermTable::default();
            free.iter().for_each(|&it| _ = is_free.insert(it, ()));
            let is_near = |(_, variables): &&Entry| {
                variables.is_empty() || variables.iter().any(|&it| is_free.get(it).is_some())
            };
            let circle: Vec<Entry> = entries.iter().filter(is_near).cloned().collect();
            let (all, mut statements) =
                (variables_of(&circle), Vec::from_iter(circle.iter().map(|it| it.0)));
            for &variable in all.iter().filter(|&&it| is_free.get(it).is_none()) {
                let value = self
                    .values
                    .get(variable)
                    .map_or(Constant::default_of(terms.sort(variable)), |it| it.0.clone());
                let held =
                    terms.literal(value).map(|value| terms.make(Op::Equal, &[variable, value]));
                statements.extend(held.map(|formula| Conjunct { formula, ..circle[0].0 }));
            }
            let mut solve = |statements: &[Conjunct]| {
                let mut own = Store::new(&budget);
                own.stats = store.stats;
                let answer = Task::new(statements, switches).solve(terms, &mut own);
                store.stats = own.stats;
                answer
            };
            match solve(&statements)? {
                Answer::Sat(model) => {
                    return self.adopt(terms, &model, &free, &budget).map(|()| Answer::Sat(model));
                }
                answer if all.len() == free.len() => return Ok(answer),
                _ if matches!(solve(&statements[..circle.len()])?, Answer::Unsat) => {
                    return Ok(Answer::Unsat);
                }
                _ => free = all,
            }
        }
    }
}

fn variables_of(entries: &[Entry]) -> Vec<TermId> {
    let mut seen = TermTable::default();
    entries
        .iter()
        .flat_map(|it| &it.1[..])
        .copied()
        .filter(|&it| seen.insert(it, ()).is_none())
        .collect()
}
