//! The sentence for each event, and the figures that go with it.

use alloc::string::ToString;
use alloc::vec::Vec;

use elimination::{Evaluation, Event, FactId, Occasion};
use terms::functions::{CaseName, Construction, Machine};

use super::event::Moment::{self, Search};
use super::event::{Drawing, Entry};
use super::names::MOST_LINES;
use super::narrate::Teller;
use super::text::counted;
use super::{CayleyFigure, Evidence, Figure, ShownPath, Step, Text, fill, list, loops};

impl Teller<'_> {
    /// Fills in what a pre-image, and each case of it, shows.
    pub(super) fn show_source(self, from: FactId, step: &mut Step) {
        let definition = self.path.definition(self.variable(from));
        step.source = definition.and_then(|definition| definition.source);
        step.before = self.figures(&[from]);
        let name = Text::code(definition.map_or("", |definition| &definition.name));
        step.machine = self.entry.machine.map(|picture| {
            let template = match &self.trace.drawings[picture.0 as usize] {
                Drawing::Machine(Machine::TwoWay(_)) => "{} as a two-way transducer",
                _ if self.entry.cayley.is_some() => "Matches as `◆`",
                _ => "{} as a transducer",
            };
            Figure { caption: fill(template, &[&name]), picture }
        });
        step.listing = self.looped(from).map(|it| loops::listing(&it.origin));
        let cayley = |graph| CayleyFigure { of: step.before[0].clone(), graph, current: None };
        step.cayley = self.entry.cayley.map(cayley);
        step.split = self.cases_on_offer();
    }

    pub(super) fn tell(self, step: &mut Step) -> Text {
        match &self.entry.moment {
            Moment::Start if self.trace.is_tried => self.trace.wording.opening_by_trial(),
            Moment::Start => {
                // The loops and the simplifier may have steps before the first path.
                let later = (1..).map_while(|it| self.trace.teller(it));
                let later = later.skip_while(|it| matches!(it.entry.moment, Moment::Loop(_)));
                if let Some(next) = later.take(2).find(|it| it.entry.path.is_some())
                    && let Search(Event::Path { given, .. }) = &next.entry.moment
                {
                    step.after = next.figures(&next.telling(given));
                    step.after.truncate(4);
                }
                let eliminates = |it: &Entry| {
                    matches!(
                        it.moment,
                        Search(Event::PreImage { .. }) | Search(Event::Split { .. })
                    )
                };
                let mut opening = match self.trace.entries.iter().any(eliminates) {
                    true => self.trace.wording.opening_backwards(),
                    false => self.trace.wording.opening(),
                };
                self.trace.remark.iter().for_each(|remark| opening.append(&fill(remark, &[])));
                opening
            }
            Moment::Loop(looped) => self.tell_loop(looped, step),
            Search(Event::Path { occasion, given }) => {
                step.after = self.figures(&self.telling(given));
                if matches!(occasion, Occasion::Path(_)) {
                    let ShownPath { choices, learnt, .. } = self.path;
                    step.evidence
                        .extend((!choices.is_empty()).then(|| Evidence::Choices(choices.clone())));
                    step.evidence.extend(learnt.clone().map(|it| Evidence::Learnt([it].into())));
                }
                step.evidence.extend(self.counters());
                if step.evidence.is_empty() && self.path.variables.is_empty() {
                    let others = self
                        .path
                        .others
                        .iter()
                        .take(MOST_LINES)
                        .map(|it| self.trace.demand(&it.text));
                    step.evidence.push(Evidence::Choices(others.collect()));
                }
                self.tell_path(*occasion, &self.telling(given))
            }
            Search(Event::Image(fact)) => {
                step.after = self.figures(&[*fact]);
                fill(
                    "Whatever its arguments are, {} gives {}. That rules out cases early.",
                    &[&self.path.assignment(self.variable(*fact)), &self.fact(*fact)],
                )
            }
            Search(Event::Narrowed { whole, part }) => {
                (step.before, step.after) = (self.figures(&[*whole]), self.figures(&[*part]));
                fill(
                    "One word will do, so of {} we keep only the states on its shortest runs. That part is {}.",
                    &[&self.fact(*whole), &self.name(*part)],
                )
            }
            Search(Event::Product { parts, result }) => {
                (step.before, step.after) = (self.figures(parts), self.figures(&[*result]));
                let definition = self.path.definition(self.variable(*result));
                step.source = definition.and_then(|definition| definition.source);
                let why = match definition.is_some_and(|definition| definition.is_deterministic) {
                    true => "",
                    false => {
                        " The function may have several results, and one result must meet them all."
                    }
                };
                let template = ["We take the product of {}, which is {}.", why].concat();
                fill(&template, &[&self.facts(parts), &self.name(*result)])
            }
            Search(Event::PreImage { from, to, construction }) => {
                self.show_source(*from, step);
                step.after = self.figures(to);
                self.tell_pre_image(*from, to, construction)
            }
            Search(Event::Split { from, construction, cases, has_more, .. }) => {
                self.show_source(*from, step);
                self.tell_split(*from, construction, cases.len(), *has_more)
            }
            Search(Event::Case { split, index, name, to }) => {
                let (split, from) = self.split(*split);
                split.show_source(from, step);
                step.after = self.figures(to);
                step.split.iter_mut().for_each(|split| split.current = Some(*index));
                if let (Some(cayley), CaseName::Node(word)) = (&mut step.cayley, name) {
                    cayley.current = Some(self.trace.node_word(split.entry.cayley, word));
                }
                let case = Text::code(split.case_name(from, *index, name));
                let guess = match name {
                    CaseName::State(_) => {
                        fill("{} ends in state {}", &[&self.argument(from, 0), &case])
                    }
                    CaseName::Node(_) => fill(
                        "{} links the same states of {} as the words of {} do",
                        &[&self.argument(from, 1), &self.name(from), &case],
                    ),
                    CaseName::Plain => fill("that case {} holds", &[&case]),
                };
                fill("Suppose {}. Then we need {}.", &[&guess, &self.facts(to)])
            }
            Search(Event::Conflict { facts, is_remembered }) => {
                step.before = self.figures(facts);
                let given = facts.iter().filter_map(|&fact| self.trace.facts[fact].given.as_ref());
                step.source = given.filter_map(|given| given.source).next_back();
                let template = match (facts.len(), is_remembered) {
                    (_, true) => "We have met {} before, and found no way on from there.",
                    (1, _) => "No word satisfies {}: the automaton accepts nothing.",
                    _ => "No word satisfies {} together: their product accepts nothing.",
                };
                fill(template, &[&self.facts(facts)])
            }
            Search(Event::Backtrack { split, tried, conflict }) => {
                let (split, from) = self.split(*split);
                split.show_source(from, step);
                let template = match tried {
                    0 => "The split of {} has no case at all. The conflict set is {}.",
                    _ => "Every case of {} has failed. The conflict set is {}.",
                };
                fill(template, &[&self.fact(from), &self.facts(conflict)])
            }
            Search(Event::BackJump { split, tried, conflict }) => {
                let (split, from) = self.split(*split);
                split.show_source(from, step);
                if let Some(split) = &mut step.split {
                    let cases = 0..split.cases.len() as u32;
                    split.skipped = cases.filter(|case| !tried.contains(case)).collect();
                }
                let among = match conflict.len() {
                    0 => Text::default(),
                    _ => fill(" on {}", &[&self.facts(conflict)]),
                };
                fill(
                    "The conflict{} owes nothing to the case chosen for {}, so every other case \
                     would meet it too. We skip them.",
                    &[&among, &self.fact(from)],
                )
            }
            Search(Event::Arithmetic { facts, comparisons, outcome }) => {
                self.tell_arithmetic(facts, comparisons, outcome, step)
            }
            Moment::Resume => Text::plain(
                "The other methods have had their turns, so the search goes on from where it was.",
            ),
            Moment::Aside(aside) => {
                step.arithmetic.clone_from(&aside.lines);
                step.evidence.clone_from(&aside.evidence);
                step.before.clone_from(&aside.figures);
                step.source = aside.source;
                aside.topic.sentence(self.trace.wording)
            }
            Search(Event::Witness { variable, value, facts }) => {
                let facts = &self.telling(facts);
                step.before = self.figures(facts);
                let template = match facts.len() {
                    0 => "Nothing holds the input {} back, so we take {}.",
                    _ => "For the input {} we take {}, which satisfies {}.",
                };
                fill(
                    template,
                    &[
                        &self.path.label(*variable),
                        &self.trace.wording.quoted(value),
                        &self.facts(facts),
                    ],
                )
            }
            Search(Event::Evaluate(evaluation)) => {
                let Evaluation { variable, value, facts, .. } = &**evaluation;
                let facts = &self.telling(facts);
                let definition = self.path.definition(*variable);
                step.source = definition.and_then(|definition| definition.source);
                step.before = self.figures(facts);
                let template = match facts.len() {
                    0 => "Running {} gives {}.",
                    _ => "Running {} gives {}, which satisfies {}.",
                };
                fill(
                    template,
                    &[
                        &self.path.assignment(*variable),
                        &self.trace.wording.quoted(value),
                        &self.facts(facts),
                    ],
                )
            }
            Moment::Cut => Text::plain("The search goes on, but its steps are no longer recorded."),
            Moment::Verdict(verdict) => {
                step.evidence.clone_from(&self.trace.model);
                self.trace.wording.verdict(verdict)
            }
        }
    }

    pub(super) fn tell_path(self, occasion: Occasion, given: &[FactId]) -> Text {
        let opening = match occasion {
            Occasion::Only => "",
            Occasion::Path(1) => self.trace.wording.first_way(),
            Occasion::Path(_) => self.trace.wording.next_way(),
            Occasion::Images => {
                "That is taking long, so we start again and first run the constraints forwards. "
            }
            Occasion::Narrow(_) => {
                "The automata are growing large, so we start again and keep only a part of each. "
            }
            Occasion::Counting => {
                "Both sides of an equation have each letter equally often, so we start again and count. "
            }
            Occasion::Agreement => {
                "A variable and its copy came out different, so we start again and hold both to one of the words. "
            }
        };
        let copies =
            match self.path.has_copies && matches!(occasion, Occasion::Only | Occasion::Path(_)) {
                true => "A variable with two definitions gets a copy, marked ′, for the second. ",
                false => "",
            };
        let rest = match given.len() {
            0 => "No regular constraint is in force.",
            1 => "The regular constraint becomes an automaton: {}.",
            _ => "Each regular constraint becomes an automaton: {}.",
        };
        // Short sources help to tell the automata apart, and long ones only crowd the sentence.
        let captions = list(given.iter().map(|&fact| self.trace.caption(self.path, fact)));
        let is_short = captions.to_string().chars().count() <= 110;
        fill(
            &[opening, copies, rest].concat(),
            &[&if is_short { captions } else { self.facts(given) }],
        )
    }

    pub(super) fn tell_pre_image(
        self,
        from: FactId,
        to: &[FactId],
        construction: &Construction,
    ) -> Text {
        let place = self.looped(from).map(|it| loops::place(&it.origin));
        let how = match construction {
            _ if place.is_some() && self.entry.machine.is_none() => {
                " The new automaton runs the {} as a transducer, too large to draw, and feeds what it writes to {}."
            }
            _ if place.is_some() => {
                " The new automaton runs the {} as a transducer, and feeds what it writes to {}."
            }
            Construction::Strip => {
                " Reading the fixed text only moves the start and accepting states of {}."
            }
            Construction::Reverse => {
                " We turn each edge of {} round, and swap its start and accepting states."
            }
            Construction::Through(Machine::OneWay(_)) => {
                " The new automaton runs the transducer, and feeds what it writes to {}."
            }
            Construction::Through(Machine::TwoWay(_)) => {
                " Feeding the transducer's output to {} gives a two-way automaton, which we make one-way."
            }
            Construction::Window => {
                " The new automaton counts the letters that it skips, runs {}, and skips the rest."
            }
            _ => "",
        };
        let variable = self.variable(from);
        let definition = self.path.definition(variable);
        let claim = match definition.is_some_and(|definition| definition.is_deterministic) {
            true => "After {}, {} holds exactly when {}.",
            false => "After {}, {} can hold exactly when {}.",
        };
        let parts = [self.path.assignment(variable), self.fact(from), self.facts(to)];
        let old = self.name(from);
        fill(&[claim, how].concat(), &Vec::from_iter(parts.iter().chain(&place).chain([&old])))
    }

    pub(super) fn tell_split(
        self,
        from: FactId,
        construction: &Construction,
        cases: usize,
        has_more: bool,
    ) -> Text {
        let assignment = self.path.assignment(self.variable(from));
        let mut count = counted(cases, "case");
        if has_more {
            count = fill("more than {}", &[&count]);
        }
        match construction {
            Construction::Split { filtered } => {
                let filter = match filtered {
                    0 => Text::default(),
                    _ => fill(
                        ", once the known lengths have ruled out {}",
                        &[&counted(*filtered, "state")],
                    ),
                };
                fill(
                    "In {}, a run of {} is in some state when {} ends. That makes {}{}.",
                    &[&assignment, &self.name(from), &self.argument(from, 0), &count, &filter],
                )
            }
            Construction::Cayley { known, .. } => {
                let pruned = if known.is_empty() { "" } else { " that its constraints allow" };
                fill(
                    "In {}, all that {} can tell about {} is which states it links. So we try \
                     each node of the Cayley graph{}, which makes {}.",
                    &[
                        &assignment,
                        &self.name(from),
                        &self.argument(from, 1),
                        &Text::plain(pruned),
                        &count,
                    ],
                )
            }
            _ => fill(
                "The pre-image of {} under {} has {}.",
                &[&self.fact(from), &assignment, &count],
            ),
        }
    }
}
