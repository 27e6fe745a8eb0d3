//! Takes a test of a text into the branches that the text is put together from.
//!
//! After n `if`s that each append a word, a text is one of 2ⁿ, and the engine would propose them one by one.
//! But all that the test can tell of the text so far is the state of its automaton. So we run the automaton over
//! the term, and keep for each state the condition under which it is there. That is the paper's split of a
//! concatenation, made once for all the branches, and its size is n times the states.
//!
//! For `ite(c, "a", "") + ite(d, "b", "") in /ab/`, the first part leads to state 1 if c holds, and the second
//! from there to the end if d does. So the test is `c and d`. A part that is not known, such as an input, is
//! tested for the words between two states.

use alloc::rc::Rc;
use alloc::vec::Vec;
use alloc::{format, vec};

use automata::{Automaton, State};
use base::{Budget, Interner, Map, Stop};
use smallvec::SmallVec;
use terms::functions::Known;
use terms::{Op, Sort, TermId, Terms};

/// A text with fewer ways to be made is left to the search.
const MANY_WAYS: u32 = 64;
/// The work that one test may take. It halves whenever it was not enough.
const WORK: u64 = 8_000_000;
/// An unknown part has a test for each pair of states, so it is not cut up by an automaton with more than these.
const MOST_STATES: usize = 64;

#[derive(Default)]
pub(super) struct Branches {
    /// In how many ways a string term can be made, if there are several.
    ways: Map<TermId, u32>,
    failures: u32,
}

impl Branches {
    /// Takes note of a term, after its arguments.
    pub fn count(&mut self, terms: &Terms, term: TermId) {
        let ways = match (terms.op(term), terms.args(term)) {
            (Op::Ite, &[_, a, b]) if terms.sort(term) == Sort::String => {
                self.of(a).saturating_add(self.of(b))
            }
            _ if self.ways.is_empty() => 1,
            (Op::Concat, parts) | (Op::Function(_), parts @ [_]) => {
                parts.iter().map(|&it| self.of(it)).fold(1, u32::saturating_mul)
            }
            _ => 1,
        };
        self.ways.extend((ways > 1).then_some((term, ways)));
    }

    fn of(&self, term: TermId) -> u32 {
        self.ways.get(&term).copied().unwrap_or(1)
    }

    /// The formula as one about conditions and unknown parts, if it tests a text with many ways to be made.
    pub fn push_test(
        &mut self,
        terms: &mut Terms,
        formula: TermId,
        budget: &Budget,
    ) -> Result<Option<TermId>, Stop> {
        let Some(test) = terms.as_test(formula).filter(|it| self.of(it.subject) >= MANY_WAYS)
        else {
            return Ok(None);
        };
        let pushed = budget.attempt(WORK >> self.failures.min(32), || {
            let regex = test.regex(terms);
            let automaton = terms.automaton(regex, budget)?;
            let (automata, results, pre_images, regexes, missing) = Default::default();
            let mut run = Run {
                branches: self,
                terms,
                budget,
                automata,
                results,
                pre_images,
                regexes,
                missing,
            };
            let goal = Goal::Accepts(test.subject, run.automata.intern(automaton));
            run.reach(goal)
        })?;
        self.failures += u32::from(pushed.is_none());
        Ok(pushed)
    }
}

/// Something to find out about a term, for the automaton with this number.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Goal {
    /// When it is accepted.
    Accepts(TermId, u32),
    /// Where it leads from a state. Of a concatenation, only so many parts are read.
    Leads { term: TermId, parts: usize, automaton: u32, from: State },
}

/// States, in order, each with the condition under which it is reached. For acceptance, that is state 0 or none.
type Ends = Rc<[(State, TermId)]>;

struct Run<'a> {
    branches: &'a Branches,
    terms: &'a mut Terms,
    budget: &'a Budget,
    automata: Interner<Automaton>,
    results: Map<Goal, Ends>,
    pre_images: Map<(u32, u32), Option<u32>>,
    /// The regex for each automaton that an unknown part is tested for.
    regexes: Map<u32, TermId>,
    /// The goals that the present one has asked for in vain.
    missing: Vec<Goal>,
}

impl Run<'_> {
    /// Terms may nest to any depth, so a goal that needs others is put off, and tried again after them.
    fn reach(&mut self, goal: Goal) -> Result<TermId, Stop> {
        let mut pending = vec![goal];
        while let Some(next) = pending.pop() {
            if self.results.contains_key(&next) {
                continue;
            }
            let ends = match next {
                Goal::Accepts(term, automaton) => self.accepts(term, automaton)?,
                Goal::Leads { term, parts, automaton, from } => {
                    self.leads(term, parts, automaton, from)?
                }
            };
            self.budget.spend(16 + 16 * ends.len())?;
            if self.missing.is_empty() {
                self.budget.hold(64 + 128 * ends.len())?;
                let ends = self.gathered(ends);
                self.results.insert(next, ends);
            } else {
                pending.push(next);
                pending.append(&mut self.missing);
            }
        }
        Ok(self.results[&goal].first().map_or_else(|| self.terms.bool(false), |it| it.1))
    }

    fn ask(&mut self, goal: Goal) -> Ends {
        let known = self.results.get(&goal).cloned();
        self.missing.extend(known.is_none().then_some(goal));
        known.unwrap_or_default()
    }

    fn ask_where(&mut self, term: TermId, automaton: u32, from: State) -> Ends {
        self.ask(Goal::Leads { term, parts: self.terms.args(term).len(), automaton, from })
    }

    fn accepts(&mut self, term: TermId, number: u32) -> Result<Vec<(State, TermId)>, Stop> {
        let automaton = self.automata[number].clone();
        let has_branches = self.branches.of(term) > 1;
        let args = SmallVec::<[TermId; 4]>::from_slice(self.terms.args(term));
        let holds = match (self.terms.op(term), &args[..]) {
            _ if automaton.is_empty() => return Ok(Vec::new()),
            _ if automaton.is_plainly_universal() => self.terms.bool(true),
            (Op::Ite, &[condition, a, b]) => {
                let ends = [a, b].map(|branch| self.ask(Goal::Accepts(branch, number)));
                return Ok(self.choice(condition, ends));
            }
            (op @ (Op::Word(_) | Op::Concat), _) if op != Op::Concat || has_branches => {
                let ends: Vec<Ends> =
                    automaton.starts().iter().map(|&it| self.ask_where(term, number, it)).collect();
                let accepted =
                    ends.iter().flat_map(|it| &it[..]).filter(|it| automaton.is_accepting(it.0));
                return Ok(accepted.map(|it| (0, it.1)).collect());
            }
            (op, args) => {
                if let (Op::Function(index), true) = (op, has_branches)
                    && let Some(inputs) = self.pre_image(index, number)?
                {
                    return Ok(self.ask(Goal::Accepts(args[0], inputs)).to_vec());
                }
                let name = format!("part{}", self.regexes.len() + 1);
                let regex = *self
                    .regexes
                    .entry(number)
                    .or_insert_with(|| self.terms.machine(name, automaton));
                self.terms.make(Op::In, &[term, regex])
            }
        };
        Ok(vec![(0, holds)])
    }

    /// The number of a pre-image, if it is one automaton.
    fn pre_image(&mut self, function: u32, number: u32) -> Result<Option<u32>, Stop> {
        if let Some(&known) = self.pre_images.get(&(function, number)) {
            return Ok(known);
        }
        let result = &self.automata[number];
        let mut pre_image = self.terms.function_at(function).pre_image(
            result,
            &mut Known::new(&[]),
            self.budget,
        )?;
        let case =
            pre_image.cases.next().filter(|_| pre_image.construction.is_single()).transpose()?;
        let inputs = case
            .and_then(|mut case| case.constraints.pop())
            .map(|(_, inputs)| self.automata.intern(inputs));
        Ok(*self.pre_images.entry((function, number)).or_insert(inputs))
    }

    fn leads(
        &mut self,
        term: TermId,
        parts: usize,
        number: u32,
        from: State,
    ) -> Result<Vec<(State, TermId)>, Stop> {
        let (automaton, always) = (self.automata[number].clone(), self.terms.bool(true));
        let mut ends = Vec::new();
        match (self.terms.op(term), self.terms.args(term)) {
            (Op::Word(_), _) => {
                let word = self.terms.as_word(term).map_or(&[][..], |word| word);
                self.budget.spend(word.len())?;
                ends.extend(
                    automaton
                        .after_within(&[from], word, self.budget)?
                        .into_iter()
                        .map(|to| (to, always)),
                );
            }
            (Op::Ite, &[condition, a, b]) => {
                let ends = [a, b].map(|branch| self.ask_where(branch, number, from));
                return Ok(self.choice(condition, ends));
            }
            (Op::Concat, _) if parts == 0 => ends.push((from, always)),
            (Op::Concat, args) => {
                let last = args[parts - 1];
                for &(middle, first) in
                    &self.ask(Goal::Leads { term, parts: parts - 1, automaton: number, from })[..]
                {
                    for &(to, second) in &self.ask_where(last, number, middle)[..] {
                        ends.push((to, self.both(first, second)));
                    }
                }
            }
            _ if automaton.state_count() > MOST_STATES => return Err(Stop::Work),
            _ => {
                for to in 0..automaton.state_count() as State {
                    self.budget.spend(automaton.graph().size())?;
                    let between = self.automata.intern(automaton.between(&[from], &[to]));
                    ends.extend(self.ask(Goal::Accepts(term, between)).iter().map(|it| (to, it.1)));
                }
            }
        }
        Ok(ends)
    }

    /// The ends of `ite(condition, a, b)`, from those of a and b.
    fn choice(&mut self, condition: TermId, [a, b]: [Ends; 2]) -> Vec<(State, TermId)> {
        let opposite = self.terms.make(Op::Not, &[condition]);
        let mut ends = Vec::new();
        for (own, other, guard) in [(&a, &b, condition), (&b, &a, opposite)] {
            for &(state, holds) in &own[..] {
                let is_shared = other.binary_search(&(state, holds)).is_ok();
                ends.push((state, if is_shared { holds } else { self.both(guard, holds) }));
            }
        }
        ends
    }

    fn both(&mut self, a: TermId, b: TermId) -> TermId {
        match (self.terms.as_bool(a), self.terms.as_bool(b)) {
            (Some(true), _) => b,
            (_, Some(true)) => a,
            _ => self.terms.make(Op::And, &[a, b]),
        }
    }

    /// With one condition for each state.
    fn gathered(&mut self, mut ends: Vec<(State, TermId)>) -> Ends {
        ends.sort_unstable();
        ends.dedup();
        let always = self.terms.bool(true);
        let any = |ways: &[(State, TermId)]| {
            let conditions: Vec<TermId> = ways.iter().map(|it| it.1).collect();
            let condition = match conditions[..] {
                [only] => only,
                _ if conditions.contains(&always) => always,
                _ => self.terms.make(Op::Or, &conditions),
            };
            (ways[0].0, condition)
        };
        ends.chunk_by(|a, b| a.0 == b.0).map(any).collect()
    }
}
