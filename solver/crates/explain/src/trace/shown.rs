//! A straight-line path as a reader is shown it.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use base::{Budget, Id, IdVec, Map, Span, Stop};
use elimination::{Assigned, VarId};
use engine::Linear;
use readers::subscripted;
use terms::functions::{Anatomy, Counting, Function};
use theory::Round;
use theory::conjunction::{Class, Conjunction};
use theory::plan::{Counted, Plan, Written};
use theory::vocabulary::Atom;

use super::numbers::NumberNames;
use super::print::show;
use super::{Names, Piece, Statement, Text, Total, fill, show_letters};

#[derive(Clone, Default)]
pub(crate) struct ShownPath {
    pub variables: IdVec<VarId, ShownVariable>,
    /// For each counter, what its total must be.
    pub(super) counters: Vec<Linear>,
    /// For each counter, what it counts.
    pub(super) counter_names: Rc<[String]>,
    pub numbers: NumberNames,
    /// Whether a variable has a copy, because it has two definitions.
    pub(super) has_copies: bool,
    /// Its first regular constraints, as the program has them.
    pub(super) written: Vec<Statement>,
    /// The formulas that the path asserts besides its regular constraints.
    pub(super) others: Vec<Statement>,
    /// The statements that its comparisons come from.
    pub(super) arithmetic_sources: Vec<Span>,
    /// The sides that it takes of the program's `or`s.
    pub(super) choices: Vec<Text>,
    /// What the last path has taught.
    pub(super) learnt: Option<Text>,
}

#[derive(Clone)]
pub(crate) struct ShownVariable {
    pub label: String,
    pub definition: Option<ShownDefinition>,
}

#[derive(Clone)]
pub(crate) struct ShownDefinition {
    pub(super) name: String,
    pub(super) function: Rc<Function>,
    /// The text before, between and after the arguments.
    notation: Vec<String>,
    pub(super) arguments: Vec<VarId>,
    pub(super) is_deterministic: bool,
    pub(super) source: Option<Span>,
}

impl ShownDefinition {
    fn new(assigned: &Assigned, source: Span, counters: &[Linear], names: &Names<'_>) -> Self {
        let Assigned { function, arguments, .. } = assigned;
        let (name, traits) = (function.code.name(), &function.traits);
        let open = format!("{name}(");
        let notation = match (&traits.counting, &traits.anatomy) {
            (&Counting::Window { start, length }, _) => {
                let [offset, length] = [start, length].map(|it| names.sum(&counters[it as usize]));
                vec![open, format!(", {offset}, {length})")]
            }
            (_, Anatomy::Replace { source, replacement, .. }) => {
                let pattern = show(names.terms, *source);
                match replacement {
                    Some(word) => vec![open, format!(", {pattern}, {})", word.abridged())],
                    None => vec![open, format!(", {pattern}, "), ")".into()],
                }
            }
            _ if traits.notation.is_empty() => {
                let commas = (1..arguments.len()).map(|_| ", ".into());
                [open].into_iter().chain(commas).chain([")".into()]).collect()
            }
            _ => traits.notation.clone(),
        };
        // Given its counters, a window is deterministic too.
        let is_deterministic =
            traits.is_deterministic || matches!(traits.counting, Counting::Window { .. });
        Self {
            name: name.into(),
            function: function.clone(),
            notation,
            arguments: arguments.to_vec(),
            is_deterministic,
            source: Some(source),
        }
    }
}

impl ShownPath {
    /// Names the parts of a plan's path.
    pub fn new(plan: &Plan, round: Round<'_>, names: &Names<'_>) -> Result<Self, Stop> {
        let (Round { conjunction, budget, .. }, path) = (round, &plan.path);
        let names = names.with_counts(&plan.own_counts);
        let mut shown = Self::default();
        for (id, variable) in plan.variables.entries() {
            budget.poll()?;
            let copy = id.index() - plan.originals[variable.class].index();
            let definition = (path.assignments[id].as_ref())
                .map(|it| ShownDefinition::new(it, variable.span, &path.counters, &names));
            let label = names.copy(conjunction.classes().all[variable.class].root(), copy);
            shown.variables.push(ShownVariable { label, definition });
        }
        for written in &plan.written {
            budget.poll()?;
            shown.written.push(match written {
                Written::Membership(index) => names.language(&conjunction.memberships[*index]),
                Written::Word(word) => Names::only(word),
            });
        }
        shown.note_copies(&plan.copies().collect::<Vec<_>>());
        shown.note_rest(conjunction, &names, budget)?;
        let sums = path.arithmetic.iter().map(|requirement| &requirement.comparison.sum);
        for sum in sums.chain(&path.counters) {
            budget.poll()?;
            shown.numbers.name_all_in(sum, &names);
        }
        shown.note_counters(&path.counters, &plan.counted);
        Ok(shown)
    }

    pub(super) fn label(&self, variable: VarId) -> Text {
        Text::variable(&self.variables[variable].label)
    }

    pub(super) fn definition(&self, variable: VarId) -> Option<&ShownDefinition> {
        self.variables[variable].definition.as_ref()
    }

    /// `y := f(x)`, or just `y` for an input.
    pub(super) fn assignment(&self, variable: VarId) -> Text {
        let mut text = self.label(variable);
        if let Some(definition) = self.definition(variable) {
            text.push(Piece::Code(" := ".into()));
            for (index, fixed) in definition.notation.iter().enumerate() {
                text.push(Piece::Code(fixed.clone()));
                definition.arguments.get(index).inspect(|&&arg| text.append(&self.label(arg)));
            }
        }
        text
    }

    /// If the variable is a piece of another, the total of the counter that says where it starts.
    pub(super) fn window_total(&self, variable: VarId, start: usize) -> Option<Total> {
        let Counting::Window { start: counter, .. } =
            self.definition(variable)?.function.traits.counting
        else {
            return None;
        };
        Some(Total {
            counter: self.counter_names.get(counter as usize)?.clone(),
            amount: start as u64,
        })
    }

    /// Takes in what each counter must come to, and names it by what it counts.
    fn note_counters(&mut self, totals: &[Linear], counted: &[Counted]) {
        let mut names = alloc::vec![String::new(); totals.len()];
        for Counted { counter, variable, letters } in counted {
            let label = &self.variables[*variable].label;
            names[*counter as usize] = match letters.is_all() {
                true => format!("len({label})"),
                false => format!("count({label}, /{}/)", show_letters(letters)),
            };
        }
        for variable in self.variables.iter() {
            let counting = variable.definition.as_ref().map(|it| &it.function.traits.counting);
            if let Some(&Counting::Window { start, .. }) = counting {
                names[start as usize] = format!("start({})", variable.label);
            }
        }
        // A variable may be counted twice, for two strings that are equal to it.
        let mut uses = Map::<String, usize>::default();
        for name in &mut names {
            let count = uses.entry(name.clone()).or_default();
            *count += 1;
            if *count > 1 {
                *name = subscripted(name, *count);
            }
        }
        (self.counters, self.counter_names) = (totals.into(), names.into());
    }

    fn assert(&mut self, text: &Text, source: Option<Span>) {
        self.others.push(Statement { text: text.clone(), source });
    }

    /// Takes in the variables that should equal their copies.
    fn note_copies(&mut self, pairs: &[(VarId, VarId)]) {
        self.has_copies = !pairs.is_empty();
        for &(original, copy) in pairs {
            self.assert(&fill("{}` == `{}", &[&self.label(original), &self.label(copy)]), None);
        }
    }

    /// Takes in what the conjunction says besides assignments and regular constraints.
    fn note_rest(
        &mut self,
        conjunction: &Conjunction,
        names: &Names<'_>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let one_by_one = names.one_by_one();
        let cyclic = conjunction.classes().all.iter().flat_map(|class: &Class| &class.cyclic);
        for definition in cyclic {
            budget.poll()?;
            let (name, value) = (
                Text::variable(names.label(definition.result)),
                one_by_one.value(definition.result),
            );
            self.assert(&fill("{}` == `{}", &[&name, &value]), Some(definition.span));
        }
        let selection = &conjunction.selection;
        for &lit in selection.atoms.iter().chain(&selection.comparisons) {
            budget.poll()?;
            let text = match (names.vocabulary.atom(lit), lit.is_positive()) {
                (&Atom::Equal(a, b), true)
                    if names.own_label(a).is_some() && names.own_label(b).is_some() =>
                {
                    one_by_one.literal(lit)
                }
                (Atom::Member { .. }, _) => continue,
                (Atom::Equal(..) | Atom::Window { .. } | Atom::Call { .. }, true) => continue,
                _ => names.literal(lit),
            };
            self.assert(&text, Some(names.source_of(lit)));
        }
        self.arithmetic_sources =
            selection.comparisons.iter().map(|&it| names.source_of(it)).collect();
        self.choices = names.choices(conjunction);
        Ok(())
    }
}
