//! The commands that ask about the last check, and about the solver.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use automata::common_word;
use base::{Budget, Set, Span, Stop, Word};
use readers::smt::{Asked, Subject};
use readers::{Call, Check, Diagnostic};
use terms::functions::Results;
use terms::smtlib::{Literal, SmtArray, SmtValue, Symbol};
use terms::{
    Assignment, Constant, Evaluator, Op, Outcome, Reason, Role, Sort, Verdict, function_value,
    read_model,
};

use super::{Session, answer};

pub(super) struct LastCheck {
    pub check: Check,
    pub outcome: Outcome,
    pub values: Assignment,
    pub assumptions: Vec<Span>,
}

fn list(items: impl IntoIterator<Item = String>, separator: &str) -> String {
    format!("({})", items.into_iter().collect::<Vec<_>>().join(separator))
}

fn stopped(place: Span) -> impl Fn(Stop) -> Diagnostic {
    move |stop| Diagnostic::warning(place, stop.to_string())
}

impl Session {
    /// The last check, if it gave this answer. `thing` is what the command at `place` asks for.
    fn last(&self, status: &str, thing: &str, place: Span) -> Result<&LastCheck, Diagnostic> {
        let why = match &self.answer {
            Some(answer) if answer.outcome.verdict.status() == status => return Ok(answer),
            Some(answer) => format!("the last check gave {}", answer.outcome.verdict.status()),
            None => "the assertions as they stand have not been checked".into(),
        };
        Err(Diagnostic::warning(place, format!("there is no {thing}: {why}")))
    }

    pub(super) fn model(&self, place: Span, budget: &Budget) -> Result<String, Diagnostic> {
        let answer = self.last("sat", "model", place)?;
        // What has been declared since the check is in no assertion, so any value will do for it.
        let check = Check { variables: self.reader.check.variables, ..answer.check.clone() };
        let script = &self.reader.builder.script;
        let model = read_model(&script.terms, &script.problem(&check), &answer.values, budget);
        Ok(model.map_err(stopped(place))?.to_smtlib())
    }

    /// The response to `get-value`.
    pub(super) fn pairs(&self, asked: &[Asked], values: Vec<String>) -> String {
        let pair = |(asked, value): (&Asked, _)| format!("({} {value})", self.slice(asked.span));
        list(asked.iter().zip(values).map(pair), " ")
    }

    /// The values of some terms, as SMT-LIB writes them.
    pub(super) fn values(
        &self,
        asked: &[Asked],
        calls: &[Call],
        place: Span,
        budget: &Budget,
    ) -> Result<Vec<String>, Diagnostic> {
        let mut values = self.last("sat", "model", place)?.values.clone();
        let (terms, mut evaluator) = (&self.reader.builder.script.terms, Evaluator::default());
        for call in calls {
            let result =
                self.result(call, &mut evaluator, &values, budget).map_err(stopped(place))?;
            let undefined = || Diagnostic::error(place, "a call here has no result in this model");
            values.values.insert(call.result, Constant::Word(result.ok_or_else(undefined)?));
        }
        let print = |&Asked { subject, span }: &Asked| match subject {
            Subject::Term(_, Sort::Regex) => {
                Err(Diagnostic::error(span, "the value of a regex cannot be printed"))
            }
            Subject::Term(term, sort) => {
                let value = evaluator.value(terms, &values, term, budget).map_err(stopped(span))?;
                Ok(SmtValue(&value.clone().into_value_of(sort)).to_string())
            }
            Subject::Function(function) => {
                let result = terms.uninterpreted_at(function).result;
                Ok(SmtArray { value: &function_value(terms, function, &values), result }
                    .to_string())
            }
        };
        asked.iter().map(print).collect()
    }

    /// One result of a call, if it has any.
    fn result(
        &self,
        call: &Call,
        evaluator: &mut Evaluator,
        values: &Assignment,
        budget: &Budget,
    ) -> Result<Option<Word>, Stop> {
        let (terms, mut arguments) = (&self.reader.builder.script.terms, Vec::new());
        let Op::Call(index) = call.function else { return Ok(None) };
        for &argument in &call.arguments {
            if let Constant::Word(word) = evaluator.value(terms, values, argument, budget)? {
                arguments.push(word.clone());
            }
        }
        Ok(match terms.function_at(index).evaluate(&arguments, budget)? {
            Results::One(word) => Some(word),
            several => common_word(vec![several.into_automaton().into()], budget)?.0,
        })
    }

    pub(super) fn assignment(&self, place: Span, budget: &Budget) -> Result<String, Diagnostic> {
        let values = &self.last("sat", "model", place)?.values;
        let (terms, mut evaluator) = (&self.reader.builder.script.terms, Evaluator::default());
        let mut pairs = Vec::new();
        for label in self.reader.labels.iter().filter(|label| terms.sort(label.term) == Sort::Bool)
        {
            let holds = match label.evaluable {
                Some(term) => {
                    evaluator.holds(terms, values, term, budget).map_err(stopped(place))?
                }
                None if label.assertion.is_some() => true,
                None => continue,
            };
            pairs.push(format!("({} {holds})", Symbol(&label.name)));
        }
        Ok(list(pairs, " "))
    }

    pub(super) fn assertions(&self) -> String {
        let statements = self.reader.builder.script.statements.at(self.reader.check.statements);
        let formulas = statements.iter().filter(|s| s.role == Role::Assertion).map(|statement| {
            let command = self.slice(statement.span);
            let start = command.find("assert").map_or(0, |at| at + "assert".len());
            command[start..command.len() - 1].trim_matches([' ', '\t']).to_string()
        });
        list(formulas, "\n ")
    }

    /// The assumptions that conflict, after the named assertions that do if those are wanted.
    pub(super) fn core(
        &mut self,
        place: Span,
        has_names: bool,
        budget: &Budget,
    ) -> Result<String, Diagnostic> {
        let check = self.last("unsat", "unsat core", place)?.check.clone();
        let mut options = self.options.clone();
        options.minimal_core = true;
        let again = answer(&mut self.reader.builder.script, &check, &options, budget, None, None);
        // If the second solve runs out of budget, everything together is still a core.
        let core: Option<Set<Span>> = match again.outcome.verdict {
            Verdict::Unsat(spans) => Some(spans.into_iter().collect()),
            _ => None,
        };
        let conflicts = |span: &Span| core.as_ref().is_none_or(|core| core.contains(span));
        let labels = self.reader.labels.iter().filter(|_| has_names);
        let named = labels.filter(|label| label.assertion.as_ref().is_some_and(conflicts));
        let assumed =
            self.answer.iter().flat_map(|answer| &answer.assumptions).filter(|s| conflicts(s));
        let names = named.map(|label| Symbol(&label.name).to_string());
        Ok(list(names.chain(assumed.map(|&span| self.slice(span).into())), " "))
    }

    /// The response to `get-info`, unless the keyword is unknown.
    pub(super) fn info(&self, keyword: Span) -> Result<Option<String>, Diagnostic> {
        let name = self.slice(keyword);
        let value = match name {
            ":name" => "\"Backstitch\"".into(),
            ":version" => concat!('"', env!("CARGO_PKG_VERSION"), '"').into(),
            ":authors" => "\"The Backstitch project\"".into(),
            ":error-behavior" => "continued-execution".into(),
            ":assertion-stack-levels" => self.reader.depth().to_string(),
            ":reason-unknown" => match &self.last("unknown", "reason", keyword)?.outcome.verdict {
                Verdict::Unknown(Reason::Limit(Stop::Memory)) => "memout".into(),
                Verdict::Unknown(Reason::Limit(Stop::Time)) => "timeout".into(),
                Verdict::Unknown(Reason::Limit(_)) => "resourceout".into(),
                Verdict::Unknown(Reason::Incomplete(why)) => {
                    Literal(&Word::from(&**why)).to_string()
                }
                _ => "incomplete".into(),
            },
            ":all-statistics" => {
                let stats = self.answer.as_ref().map(|a| a.outcome.stats).unwrap_or_default();
                let counts = [
                    ("paths", stats.paths),
                    ("pre-images", stats.pre_images),
                    ("cases", stats.cases),
                    ("conflicts", stats.conflicts),
                    ("back-jumps", stats.back_jumps),
                    ("states", stats.states),
                    ("work", stats.work),
                ];
                return Ok(Some(list(counts.map(|(name, count)| format!(":{name} {count}")), " ")));
            }
            _ => return Ok(None),
        };
        Ok(Some(format!("({name} {value})")))
    }
}
