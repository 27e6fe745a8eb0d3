//! Writes a problem as an SMT-LIB script with the same answer.
//!
//! What the standard lacks is written with OSTRICH's extensions, and a comment says so.

mod transducer;

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::Write;

use super::{Namer, state_elimination};
use crate::automata::LetterSet;
use crate::budget::Budget;
use crate::collections::Map;
use crate::functions::{Machine, Matching, Scope};
use crate::outcome::Value;
use crate::syntax::Diagnostic;
use crate::syntax::smt::{Literal, SmtValue, Symbol, reserved_names, sort_name};
use crate::term::{Op, Problem, Sort, Span, TermId, Terms};

/// The most work spent on turning automata into regexes.
const WORK: u64 = 4_000_000;

/// A term with more nodes and letters than this is given a name if it is used twice.
const SHARED_SIZE: usize = 24;

struct Exporter {
    terms: Terms,
    namer: Namer,
    /// The terms that are written as a name.
    names: Map<TermId, String>,
    functions: Map<u32, String>,
    /// The standard terms for counts, automata and `{n,}`.
    stand_ins: Map<TermId, TermId>,
    sizes: Map<TermId, usize>,
    extensions: BTreeSet<&'static str>,
    declarations: String,
    budget: Budget,
}

enum Part {
    Term(TermId),
    Text(&'static str),
}

pub(crate) fn to_smtlib(terms: &Terms, problem: &Problem) -> Result<String, Diagnostic> {
    let mut exporter = Exporter {
        terms: terms.clone(),
        namer: Namer::avoiding(reserved_names()),
        names: Map::default(),
        functions: Map::default(),
        stand_ins: Map::default(),
        sizes: Map::default(),
        extensions: BTreeSet::new(),
        declarations: String::new(),
        budget: Budget::default().with_work(WORK),
    };
    exporter.prepare(&problem.variables, Span::default())?;
    for statement in &problem.statements {
        exporter.prepare(&[statement.formula], statement.span)?;
    }
    let formulas: Vec<TermId> =
        problem.statements.iter().map(|statement| statement.formula).collect();
    exporter.name_shared_terms(&formulas);
    let assertions: String =
        formulas.iter().map(|&f| format!("(assert {})\n", exporter.text(f))).collect();
    let mut script = String::new();
    if !exporter.extensions.is_empty() {
        let extensions: Vec<&str> = exporter.extensions.iter().copied().collect();
        _ = writeln!(script, "; Uses OSTRICH's extensions to SMT-LIB: {}.", extensions.join(", "));
    }
    if !exporter.functions.is_empty() {
        script += "(set-option :parse-transducers true)\n";
    }
    let declarations = exporter.declarations;
    Ok(format!("{script}(set-logic ALL)\n{declarations}{assertions}(check-sat)\n"))
}

impl Exporter {
    /// Declares the variables and transducers under these terms, and finds stand-ins.
    fn prepare(&mut self, roots: &[TermId], span: Span) -> Result<(), Diagnostic> {
        let refusal =
            |why: &str| Diagnostic::error(span, format!("SMT-LIB has no equivalent of {why}"));
        for term in self.terms.below(roots, |term| self.sizes.contains_key(&term)) {
            if self.sizes.contains_key(&term) {
                continue;
            }
            let terms = &mut self.terms;
            let stand_in = match terms.op(term) {
                Op::Machine(index) => {
                    let automaton = terms.machine_at(index).1.clone();
                    let regex = state_elimination::regex(terms, &automaton, &self.budget);
                    Some(regex.map_err(|_| refusal("an automaton this large"))?)
                }
                Op::Count(set) => {
                    let others = terms.letters(terms.letter_set(set).complement());
                    let args = [terms.args(term)[0], others, terms.word(Default::default())];
                    let kept = terms.make(Op::ReplaceRegex(Scope::All, Matching::Shortest), &args);
                    Some(terms.make(Op::Length, &[kept]))
                }
                Op::Repeat { min: min @ 2.., max: None } => {
                    let body = [terms.args(term)[0]];
                    let parts = [(min, Some(min)), (0, None)];
                    let parts = parts.map(|(min, max)| terms.make(Op::Repeat { min, max }, &body));
                    Some(terms.make(Op::Sequence, &parts))
                }
                Op::Call(index) if !self.functions.contains_key(&index) => {
                    let function = terms.function_at(index);
                    let (name, definition) = match function.traits().machine {
                        Some(Machine::OneWay(machine)) => {
                            transducer::define(function.name(), &machine, &mut self.namer)
                                .map_err(refusal)?
                        }
                        Some(Machine::TwoWay(_)) => return Err(refusal("a two-way transducer")),
                        None => return Err(refusal("a function written in Rust")),
                    };
                    self.declarations += &definition;
                    self.functions.insert(index, name);
                    self.extensions.insert("transducers");
                    None
                }
                _ => None,
            };
            if let Some(stand_in) = stand_in {
                self.prepare(&[stand_in], span)?;
                self.stand_ins.insert(term, stand_in);
            }
            if let Some(variable) = self.terms.as_variable(term) {
                let name = Symbol(&self.namer.fresh(&variable.name)).to_string();
                _ = writeln!(
                    self.declarations,
                    "(declare-const {name} {})",
                    sort_name(variable.sort)
                );
                self.names.insert(term, name);
            }
            let parts = self.parts(term).into_iter().map(|part| self.sizes[&part]);
            let own = match self.terms.op(term) {
                Op::Letters(set) => self.terms.letter_set(set).ranges().len(),
                Op::Int(_) => self.terms.as_int(term).map_or(0, |n| n.to_string().len() / 4),
                _ => self.terms.as_word(term).map_or(0, |word| word.len() / 4),
            };
            let size = parts.fold(1 + own, usize::saturating_add);
            self.sizes.insert(term, size);
        }
        Ok(())
    }

    /// The terms that this one is written with.
    fn parts(&self, term: TermId) -> Vec<TermId> {
        self.stand_ins
            .get(&term)
            .map_or_else(|| self.terms.args(term).to_vec(), |&other| vec![other])
    }

    fn name_shared_terms(&mut self, roots: &[TermId]) {
        let (mut uses, mut order) = (Map::<TermId, usize>::default(), Vec::new());
        let mut pending: Vec<_> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((term, is_leaving)) = pending.pop() {
            if is_leaving {
                order.push(term);
            } else if *uses.entry(term).and_modify(|count| *count += 1).or_insert(1) == 1 {
                pending.push((term, true));
                pending.extend(self.parts(term).into_iter().rev().map(|part| (part, false)));
            }
        }
        for term in order {
            let wanted = match self.terms.op(term) {
                Op::Machine(index) => self.terms.machine_at(index).0,
                _ if uses[&term] == 1 || self.sizes[&term] <= SHARED_SIZE => continue,
                _ if self.terms.sort(term) == Sort::Regex => "language",
                _ => "term",
            };
            let name = Symbol(&self.namer.fresh(wanted)).to_string();
            let (sort, body) = (sort_name(self.terms.sort(term)), self.text(term));
            _ = writeln!(self.declarations, "(define-fun {name} () {sort} {body})");
            self.names.insert(term, name);
        }
    }

    fn text(&mut self, root: TermId) -> String {
        let (mut text, mut pending) = (String::new(), vec![Part::Term(root)]);
        while let Some(part) = pending.pop() {
            let term = match part {
                Part::Text(fixed) => {
                    text += fixed;
                    continue;
                }
                Part::Term(term) => term,
            };
            let (op, args) = (self.terms.op(term), self.parts(term));
            let is_variadic = matches!(
                op,
                Op::And
                    | Op::Or
                    | Op::Add
                    | Op::Concat
                    | Op::Sequence
                    | Op::Union
                    | Op::Intersection
            );
            if let Some(name) = self.names.get(&term) {
                text += name;
            } else if self.stand_ins.contains_key(&term) || is_variadic && args.len() == 1 {
                pending.push(Part::Term(args[0]));
            } else if args.is_empty() {
                text += &self.constant(term);
            } else {
                _ = write!(text, "({}", self.operator(op));
                pending.push(Part::Text(")"));
                pending
                    .extend(args.iter().rev().flat_map(|&arg| [Part::Term(arg), Part::Text(" ")]));
            }
        }
        text
    }

    fn constant(&self, term: TermId) -> String {
        match self.terms.op(term) {
            Op::Bool(true) | Op::And => "true".into(),
            Op::Bool(false) | Op::Or => "false".into(),
            Op::Int(_) | Op::Add => {
                let digits = self.terms.as_int(term).map_or("0".into(), ToString::to_string);
                SmtValue(&Value::Int(digits)).to_string()
            }
            Op::Letters(set) => letters(self.terms.letter_set(set)),
            Op::Union => "re.none".into(),
            Op::Intersection => "re.all".into(),
            Op::Sequence => "(str.to_re \"\")".into(),
            _ => Literal(self.terms.as_word(term).map_or(&[], |word| word)).to_string(),
        }
    }

    fn operator(&mut self, op: Op) -> String {
        let name = match op {
            Op::Call(index) => return self.functions[&index].clone(),
            Op::Repeat { min: 0, max: None } => "re.*",
            Op::Repeat { min: 1, max: None } => "re.+",
            Op::Repeat { min: 0, max: Some(1) } => "re.opt",
            Op::Repeat { min, max: Some(max) } => return format!("(_ re.loop {min} {max})"),
            Op::Not => "not",
            Op::And => "and",
            Op::Or => "or",
            Op::Ite => "ite",
            Op::Equal => "=",
            Op::Add => "+",
            Op::Multiply => "*",
            Op::Divide => "div",
            Op::Modulo => "mod",
            Op::AtMost => "<=",
            Op::Concat => "str.++",
            Op::Reverse => "str.reverse",
            Op::Length => "str.len",
            Op::Substring => "str.substr",
            Op::IndexOf => "str.indexof",
            Op::Contains => "str.contains",
            Op::PrefixOf => "str.prefixof",
            Op::SuffixOf => "str.suffixof",
            Op::LexAtMost => "str.<=",
            Op::ToCode => "str.to_code",
            Op::FromCode => "str.from_code",
            Op::ToInt => "str.to_int",
            Op::FromInt => "str.from_int",
            Op::Replace(Scope::First) => "str.replace",
            Op::Replace(Scope::All) => "str.replace_all",
            Op::ReplaceRegex(Scope::First, Matching::Shortest) => "str.replace_re",
            Op::ReplaceRegex(Scope::All, Matching::Shortest) => "str.replace_re_all",
            Op::ReplaceRegex(Scope::First, Matching::Longest) => "str.replace_re_longest",
            Op::ReplaceRegex(Scope::All, Matching::Longest) => "str.replace_re_longest_all",
            Op::In => "str.in_re",
            Op::ToRegex => "str.to_re",
            Op::Range => "re.range",
            Op::Sequence => "re.++",
            Op::Union => "re.union",
            Op::Intersection => "re.inter",
            Op::Complement => "re.comp",
            _ => unreachable!("{op:?} has no arguments, or has a stand-in"),
        };
        if matches!(op, Op::Reverse | Op::ReplaceRegex(_, Matching::Longest)) {
            self.extensions.insert(name);
        }
        name.into()
    }
}

fn letters(set: &LetterSet) -> String {
    let range = |&(lo, hi): &(u32, u32)| match lo == hi {
        true => format!("(str.to_re {})", Literal(&[lo])),
        false => format!("(re.range {} {})", Literal(&[lo]), Literal(&[hi])),
    };
    match set.ranges() {
        _ if set.is_all() => "re.allchar".into(),
        _ if set.complement().len() < set.len() => {
            format!("(re.diff re.allchar {})", letters(&set.complement()))
        }
        ranges => joined("re.union", "re.none", ranges.iter().map(range).collect(), " "),
    }
}

/// An associative operator on any number of operands.
fn joined(operator: &str, unit: &str, operands: Vec<String>, separator: &str) -> String {
    match &operands[..] {
        [] => unit.into(),
        [only] => only.clone(),
        _ => format!("({operator} {})", operands.join(separator)),
    }
}
