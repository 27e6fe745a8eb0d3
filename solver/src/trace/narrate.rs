//! Tells each event as a step: a title for the tree, a sentence, and what to draw.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::cayley::node_name;
use super::event::{Drawing, Entry, Event, FactId, Occasion, ShownPath};
use super::{
    CayleyFigure, Figure, Outline, Split, Step, StepKind, Text, Trace, fill, list, quoted,
};
use crate::budget::Stop;
use crate::functions::{CaseName, Machine, Method};
use crate::outcome::{Reason, Verdict};

static NO_PATH: ShownPath =
    ShownPath { variables: Vec::new(), has_twins: false, others: Vec::new() };

fn counted(count: usize, noun: &str) -> Text {
    Text::plain(format!("{count} {noun}{}", if count == 1 { "" } else { "s" }))
}

impl Trace {
    /// A step's place in the search tree.
    pub fn outline(&self, step: usize) -> Option<Outline> {
        Some(self.teller(step)?.outline())
    }

    /// A step, with its sentence and its figures.
    pub fn step(&self, step: usize) -> Option<Step> {
        let teller = self.teller(step)?;
        let mut step = Step { outline: teller.outline(), ..Step::default() };
        step.sentence = teller.tell(&mut step);
        Some(step)
    }

    fn teller(&self, step: usize) -> Option<Teller<'_>> {
        let entry = self.entries.get(step)?;
        let path = entry.path.map_or(&NO_PATH, |path| &self.paths[path as usize]);
        Some(Teller { trace: self, entry, path })
    }

    /// `x ∈ A1`, followed by the program's own words for it if it has any.
    pub(super) fn caption(&self, path: &ShownPath, id: FactId) -> Text {
        let fact = &self.facts[id as usize];
        let short = fill("{}` ∈ `{}", &[&path.label(fact.variable), &Text::code(&fact.name)]);
        match &fact.given {
            Some(given) if given.source.is_none() => fill("{} ({})", &[&short, &given.text]),
            Some(given) => fill("{}` = `{}", &[&short, &given.text]),
            None => short,
        }
    }
}

#[derive(Clone, Copy)]
struct Teller<'a> {
    trace: &'a Trace,
    entry: &'a Entry,
    path: &'a ShownPath,
}

impl Teller<'_> {
    fn variable(self, fact: FactId) -> u32 {
        self.trace.facts[fact as usize].variable
    }

    fn subject(self, fact: FactId) -> Text {
        self.path.label(self.variable(fact))
    }

    fn name(self, fact: FactId) -> Text {
        Text::code(&self.trace.facts[fact as usize].name)
    }

    fn fact(self, fact: FactId) -> Text {
        fill("{}` ∈ `{}", &[&self.subject(fact), &self.name(fact)])
    }

    fn facts(self, facts: &[FactId]) -> Text {
        list(facts.iter().map(|&fact| self.fact(fact)))
    }

    /// Without those that only name the alphabet.
    fn telling(self, facts: &[FactId]) -> Vec<FactId> {
        facts.iter().copied().filter(|&fact| !self.trace.facts[fact as usize].is_alphabet).collect()
    }

    fn figures(self, facts: &[FactId]) -> Vec<Figure> {
        let figure = |&fact: &FactId| Figure {
            caption: self.trace.caption(self.path, fact),
            picture: self.trace.facts[fact as usize].picture,
        };
        facts.iter().map(figure).collect()
    }

    fn argument(self, fact: FactId, index: usize) -> Text {
        let definition = self.path.variables[self.variable(fact) as usize].definition.as_ref();
        let argument = definition.and_then(|definition| definition.arguments.get(index));
        argument.map_or(Text::default(), |&argument| self.path.label(argument))
    }

    /// The split at an earlier step, and the constraint that it took apart.
    fn split(self, step: u32) -> (Self, FactId) {
        let entry = &self.trace.entries[step as usize];
        let Event::Split { from, .. } = entry.event else { unreachable!("cases follow a split") };
        (Self { entry, ..self }, from)
    }

    fn case_name(self, from: FactId, index: u32, name: &CaseName) -> String {
        let picture = self.trace.facts[from as usize].picture;
        match (name, &self.trace.drawings[picture.0 as usize]) {
            (CaseName::State(state), Drawing::Language(language)) => language
                .as_built()
                .map_or(format!("q{state}"), |automaton| automaton.graph().state_name(*state)),
            (CaseName::Node(word), _) => node_name(&self.trace.node_word(self.entry.cayley, word)),
            _ => format!("{}", index + 1),
        }
    }

    fn outline(self) -> Outline {
        let word =
            |variable: u32, word| fill("{}` = `{}", &[&self.path.label(variable), &quoted(word)]);
        let (kind, title) = match &self.entry.event {
            Event::Start => (StepKind::Start, Text::plain("The program")),
            Event::Path { occasion, .. } => {
                let title = match occasion {
                    Occasion::Only => "Constraints as automata".into(),
                    Occasion::Path(number) => format!("Path {number}"),
                    Occasion::Images => "Again, with images".into(),
                    Occasion::Tallies => "Again, counting letters".into(),
                    Occasion::Agreement => "Again, with one word".into(),
                };
                (StepKind::Path, Text::plain(title))
            }
            Event::Image(fact) => {
                (StepKind::Product, fill("Image for {}", &[&self.subject(*fact)]))
            }
            Event::Product { result, .. } => {
                (StepKind::Product, fill("Product for {}", &[&self.subject(*result)]))
            }
            Event::PreImage { from, .. } => {
                (StepKind::PreImage, fill("Pre-image of {}", &[&self.fact(*from)]))
            }
            Event::Split { from, .. } => (StepKind::Split, fill("Split {}", &[&self.fact(*from)])),
            Event::Case { split, index, name, .. } => {
                let (split, from) = self.split(*split);
                let name = split.case_name(from, *index, name);
                (StepKind::Case, fill("Case {}", &[&Text::code(name)]))
            }
            Event::Conflict { facts, .. } => {
                (StepKind::Conflict, fill("Conflict: {}", &[&self.facts(facts)]))
            }
            Event::Backtrack { .. } => (StepKind::Backtrack, Text::plain("No case is left")),
            Event::BackJump { .. } => (StepKind::BackJump, Text::plain("Jump back")),
            Event::Arithmetic { holds: true, .. } => {
                (StepKind::Arithmetic, Text::plain("The numbers fit"))
            }
            Event::Arithmetic { .. } => (StepKind::Arithmetic, Text::plain("The numbers conflict")),
            Event::Equation { title, .. } => (StepKind::Equation, title.clone()),
            Event::Witness { variable, word: value, .. } => {
                (StepKind::Witness, word(*variable, value))
            }
            Event::Evaluate { variable, word: value, .. } => {
                (StepKind::Evaluate, word(*variable, value))
            }
            Event::Cut => (StepKind::Cut, Text::plain("Steps left out")),
            Event::Verdict(Verdict::Sat(_)) => (StepKind::Sat, Text::plain("sat")),
            Event::Verdict(Verdict::Unsat(_)) => (StepKind::Unsat, Text::plain("unsat")),
            Event::Verdict(Verdict::Unknown(_)) => (StepKind::Unknown, Text::plain("unknown")),
        };
        Outline { kind, parent: self.entry.parent, title }
    }

    /// Fills in what a pre-image, and each case of it, shows.
    fn show_source(self, from: FactId, step: &mut Step) {
        let definition = self.path.variables[self.variable(from) as usize].definition.as_ref();
        step.source = definition.and_then(|definition| definition.source);
        step.before = self.figures(&[from]);
        let name = Text::code(definition.map_or("", |definition| &definition.name));
        step.machine = self.entry.machine.map(|picture| {
            let template = match &self.trace.drawings[picture.0 as usize] {
                Drawing::Machine(Machine::TwoWay(_)) => "The two-way automaton for {}",
                _ if self.entry.cayley.is_some() => "{}, writing `◆` for each match",
                _ => "The transducer for {}",
            };
            Figure { caption: fill(template, &[&name]), picture }
        });
        let cayley = |graph| CayleyFigure { of: step.before[0].clone(), graph, current: None };
        step.cayley = self.entry.cayley.map(cayley);
        if let Event::Split { number, cases, has_more, .. } = &self.entry.event {
            let cases = (0..).zip(cases.iter()).map(|(i, name)| self.case_name(from, i, name));
            let (number, has_more, cases) = (*number, *has_more, cases.collect());
            step.split =
                Some(Split { number, cases, has_more, current: None, skipped: Vec::new() });
        }
    }

    fn tell(self, step: &mut Step) -> Text {
        match &self.entry.event {
            Event::Start => {
                if let Some(next) = self.trace.teller(1)
                    && let Event::Path { given, .. } = &next.entry.event
                {
                    step.after = next.figures(&next.telling(given));
                    step.after.truncate(4);
                }
                Text::plain(
                    "Can some input take this path? We remove its assignments from the last to \
                     the first, until only constraints on the inputs are left.",
                )
            }
            Event::Path { occasion, given } => {
                step.after = self.figures(&self.telling(given));
                self.tell_path(*occasion, &self.telling(given))
            }
            Event::Image(fact) => {
                step.after = self.figures(&[*fact]);
                fill(
                    "Whatever its arguments are, {} gives {}. That rules out cases early.",
                    &[&self.path.assignment(self.variable(*fact)), &self.fact(*fact)],
                )
            }
            Event::Product { parts, result } => {
                (step.before, step.after) = (self.figures(parts), self.figures(&[*result]));
                let definition =
                    self.path.variables[self.variable(*result) as usize].definition.as_ref();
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
            Event::PreImage { from, to, method } => {
                self.show_source(*from, step);
                step.after = self.figures(to);
                self.tell_pre_image(*from, to, method)
            }
            Event::Split { from, method, cases, has_more, .. } => {
                self.show_source(*from, step);
                self.tell_split(*from, method, cases.len(), *has_more)
            }
            Event::Case { split, index, name, to } => {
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
            Event::Conflict { facts, is_remembered } => {
                step.before = self.figures(facts);
                let given =
                    facts.iter().filter_map(|&fact| self.trace.facts[fact as usize].given.as_ref());
                step.source = given.filter_map(|given| given.source).next_back();
                let template = match (facts.len(), is_remembered) {
                    (_, true) => "We have met {} before, and found no way on from there.",
                    (1, _) => "No word satisfies {}: the automaton accepts nothing.",
                    _ => "No word satisfies {} together: their product accepts nothing.",
                };
                fill(template, &[&self.facts(facts)])
            }
            Event::Backtrack { split, tried, conflict } => {
                let (split, from) = self.split(*split);
                split.show_source(from, step);
                let template = match tried {
                    0 => "The split of {} has no case at all. The conflict set is {}.",
                    _ => "Every case of {} has failed. The conflict set is {}.",
                };
                fill(template, &[&self.fact(from), &self.facts(conflict)])
            }
            Event::BackJump { split, tried, conflict } => {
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
            Event::Arithmetic { lines, facts, holds } => {
                (step.arithmetic, step.before) =
                    (lines.clone(), self.figures(&self.telling(facts)));
                Text::plain(match (holds, facts.is_empty()) {
                    (true, _) => {
                        "Only inputs are left. The lengths and counts that their automata allow can meet the arithmetic."
                    }
                    (false, false) => {
                        "Only inputs are left. No lengths and counts that these automata allow meet the arithmetic."
                    }
                    (false, true) => {
                        "The lengths and numbers alone leave no way for the assertions to hold."
                    }
                })
            }
            Event::Equation { sentence, lines, .. } => {
                step.arithmetic = lines.clone();
                sentence.clone()
            }
            Event::Witness { variable, word, facts } => {
                let facts = &self.telling(facts);
                step.before = self.figures(facts);
                let template = match facts.len() {
                    0 => "Nothing holds the input {} back, so we take {}.",
                    _ => "For the input {} we take {}, which satisfies {}.",
                };
                fill(template, &[&self.path.label(*variable), &quoted(word), &self.facts(facts)])
            }
            Event::Evaluate { variable, word, facts } => {
                let facts = &self.telling(facts);
                let definition = self.path.variables[*variable as usize].definition.as_ref();
                step.source = definition.and_then(|definition| definition.source);
                step.before = self.figures(facts);
                let template = match facts.len() {
                    0 => "Running {} gives {}.",
                    _ => "Running {} gives {}, which satisfies {}.",
                };
                fill(
                    template,
                    &[&self.path.assignment(*variable), &quoted(word), &self.facts(facts)],
                )
            }
            Event::Cut => Text::plain("The search goes on, but its steps are no longer recorded."),
            Event::Verdict(verdict) => tell_verdict(verdict),
        }
    }

    fn tell_path(self, occasion: Occasion, given: &[FactId]) -> Text {
        let opening = match occasion {
            Occasion::Only => "",
            Occasion::Path(1) => "The assertions can hold in several ways, so we pick one. ",
            Occasion::Path(_) => "We pick another way for the assertions to hold. ",
            Occasion::Images => {
                "That is taking long, so we start again and first run the constraints forwards. "
            }
            Occasion::Tallies => {
                "Both sides of an equation have each letter equally often, so we start again and count. "
            }
            Occasion::Agreement => {
                "A variable and its copy came out different, so we start again and hold both to one of the words. "
            }
        };
        let twins =
            match self.path.has_twins && matches!(occasion, Occasion::Only | Occasion::Path(_)) {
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
            &[opening, twins, rest].concat(),
            &[&if is_short { captions } else { self.facts(given) }],
        )
    }

    fn tell_pre_image(self, from: FactId, to: &[FactId], method: &Method) -> Text {
        let how = match method {
            Method::Strip => {
                " Reading the fixed text only moves the start and accepting states of {}."
            }
            Method::Reverse => {
                " We turn each edge of {} round, and swap its start and accepting states."
            }
            Method::Through(Machine::OneWay(_)) => {
                " The new automaton runs the transducer, and feeds what it writes to {}."
            }
            Method::Through(Machine::TwoWay(_)) => {
                " Feeding the transducer's output to {} gives a two-way automaton, which we make one-way."
            }
            Method::Window => {
                " The new automaton counts the letters that it skips, runs {}, and skips the rest."
            }
            _ => "",
        };
        let variable = self.variable(from);
        let definition = self.path.variables[variable as usize].definition.as_ref();
        let claim = match definition.is_some_and(|definition| definition.is_deterministic) {
            true => "After {}, {} holds exactly when {}.",
            false => "After {}, {} can hold exactly when {}.",
        };
        let parts =
            [self.path.assignment(variable), self.fact(from), self.facts(to), self.name(from)];
        fill(&[claim, how].concat(), &parts.each_ref())
    }

    fn tell_split(self, from: FactId, method: &Method, cases: usize, has_more: bool) -> Text {
        let assignment = self.path.assignment(self.variable(from));
        let mut count = counted(cases, "case");
        if has_more {
            count = fill("more than {}", &[&count]);
        }
        match method {
            Method::Split { filtered } => {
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
            Method::Cayley { known, .. } => {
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

fn tell_verdict(verdict: &Verdict) -> Text {
    match verdict {
        Verdict::Sat(model) => {
            let inputs = model.bindings().iter().filter(|binding| binding.is_input);
            let value = |binding: &crate::Binding| {
                let value = match &binding.value {
                    crate::Value::String(word) => quoted(word),
                    other => Text::code(other.to_string()),
                };
                fill("{}` = `{}", &[&Text::variable(&binding.label), &value])
            };
            match list(inputs.map(value)) {
                inputs if inputs.0.is_empty() => {
                    Text::plain("The path is feasible: every assertion holds.")
                }
                inputs => fill("The path is feasible: with {}, every assertion holds.", &[&inputs]),
            }
        }
        Verdict::Unsat(core) if core.len() == 1 => {
            Text::plain("No input takes this path: the marked statement cannot hold.")
        }
        Verdict::Unsat(core) => fill(
            "No input takes this path: the {} cannot all hold.",
            &[&counted(core.len(), "marked statement")],
        ),
        Verdict::Unknown(reason) => Text::plain(match reason {
            Reason::Limit(Stop::Memory) => {
                format!("We cannot tell: {reason}. Try smaller automata or shorter words.")
            }
            Reason::Limit(_) => format!(
                "We cannot tell: {reason}. Try a higher limit, or bound the lengths of the inputs."
            ),
            _ => format!("We cannot tell: {reason}."),
        }),
    }
}
