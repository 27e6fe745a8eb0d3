//! From paths to the statements that the solver is given.
//!
//! What all the paths share is asserted, and the rest is one `or`. Each call becomes an assignment, named
//! after the variable that held its result, so the steps speak of the program's own names and lines.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use automata::LetterSet;
use base::{Map, Span, Stop};
use readers::{Check, Script, subscripted};
use terms::{Op, Role, Sort, Statement, TermId, Variable};

use crate::Source;
use crate::explore::{Condition, Path};
use crate::formulas::Formulas;

/// Whether some input takes one of the paths.
pub(crate) fn question(
    source: &Source,
    formulas: &mut Formulas,
    paths: &[&Path],
) -> Result<(Script, Check), Stop> {
    let (inputs, conditions) = (source.inputs(formulas), conditions(source, formulas, paths));
    let units = LetterSet::range(0, 0xFFFF);
    formulas.budget.reserve(formulas.bytes(), 1)?;
    let script = Script {
        terms: formulas.terms.clone(),
        alphabet: Some(units.clone()),
        is_javascript: true,
        ..Script::default()
    };
    let mut writer = Writer {
        formulas,
        script,
        check: Check::default(),
        images: Map::default(),
        versions: Map::default(),
    };
    for (&input, (name, span)) in inputs.iter().zip(source.check.parameters()) {
        writer.script.variables.push(&mut writer.check.variables, input);
        writer.versions.insert(name.into(), 1);
        writer.keep_within(input, &units, span);
        writer.images.insert(input, input);
    }
    for Condition { formula, span } in conditions {
        let formula = writer.rename(formula, &units, span)?;
        writer.state(formula, Role::Assertion, span);
    }
    Ok((writer.script, writer.check))
}

fn conditions(source: &Source, formulas: &mut Formulas, paths: &[&Path]) -> Vec<Condition> {
    let Some((first, others)) = paths.split_first() else {
        return alloc::vec![Condition { formula: formulas.bool(false), span: source.check.head }];
    };
    let agreeing = |path: &&Path| {
        first.conditions.iter().zip(&path.conditions).take_while(|(a, b)| a == b).count()
    };
    let shared = others.iter().map(agreeing).min().unwrap_or(first.conditions.len());
    let mut conditions = first.conditions[..shared].to_vec();
    let mut conjoin = |path: &&Path| {
        formulas.and(&path.conditions[shared..].iter().map(|it| it.formula).collect::<Vec<_>>())
    };
    let rests: Vec<TermId> = paths.iter().map(&mut conjoin).collect();
    let ends = paths.iter().filter_map(|path| path.conditions.last());
    let span = ends.map(|it| it.span).max().unwrap_or(source.check.head);
    conditions.push(Condition { formula: formulas.or(&rests), span });
    conditions.retain(|it| formulas.terms.as_bool(it.formula) != Some(true));
    conditions
}

struct Writer<'a> {
    formulas: &'a Formulas,
    script: Script,
    check: Check,
    images: Map<TermId, TermId>,
    /// How many variables have each name.
    versions: Map<String, usize>,
}

impl Writer<'_> {
    fn state(&mut self, formula: TermId, role: Role, span: Span) {
        self.script.statements.push(&mut self.check.statements, Statement { formula, role, span });
    }

    fn keep_within(&mut self, string: TermId, letters: &LetterSet, span: Span) {
        let terms = &mut self.script.terms;
        let any = terms.run_of(letters.clone(), 0, None);
        let formula = terms.make(Op::In, &[string, any]);
        self.state(formula, Role::Alphabet, span);
    }

    /// The next version of a variable of the source, or a variable for a result that none held.
    fn variable(&mut self, name: Option<&str>, sort: Sort) -> TermId {
        let stem = name.unwrap_or("t");
        let version = self.versions.entry_ref(stem).or_default();
        *version += 1;
        let (name, label) = match name.filter(|_| *version == 1) {
            Some(name) => (name.into(), name.into()),
            None => (format!("{stem}#{version}"), subscripted(stem, *version)),
        };
        self.script.terms.variable(Variable { name, label, sort })
    }

    /// The formula over the new variables, after their assignments.
    fn rename(&mut self, formula: TermId, units: &LetterSet, span: Span) -> Result<TermId, Stop> {
        let Formulas { terms: old, origins, budget, .. } = self.formulas;
        for term in old.below(&[formula], |term| self.images.contains_key(&term)) {
            budget.spend(4)?;
            self.formulas.prepare(old.op(term))?;
            let args: Vec<TermId> = old.args(term).iter().map(|arg| self.images[arg]).collect();
            let mut image = self.script.terms.make(old.op(term), &args);
            image = self.script.terms.as_membership(image, 0xFFFF).unwrap_or(image);
            let is_call = matches!(old.op(term), Op::Function(_) | Op::Replace(_));
            if let Some(unknown) = old.as_variable(term) {
                image = self.variable(Some(&unknown.name), unknown.sort);
                if unknown.sort == Sort::String {
                    self.keep_within(image, units, span);
                }
            } else if let Some(origin) =
                origins.get(&term).filter(|it| is_call || it.name.is_some())
            {
                let variable = self.variable(origin.name.as_deref(), Sort::String);
                let assignment = self.script.terms.make(Op::Equal, &[variable, image]);
                self.state(assignment, Role::Assignment(variable), origin.span);
                image = variable;
            }
            self.images.insert(term, image);
        }
        Ok(self.images[&formula])
    }
}
