//! Writes a problem as an SMT-LIB script with the same answer.
//!
//! What the standard lacks is written with OSTRICH's extensions, and a comment says so.

mod names;
mod transducer;

use alloc::collections::BTreeSet;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::Write;

use automata::LetterSet;
use base::{Budget, Letter, Map, Span, Stop};
use dashu_int::IBig;
use dashu_int::ops::BitTest;
use readers::{Diagnostic, Fault};
use terms::functions::{Machine, Matching, Scope};
use terms::smtlib::{Literal, SmtValue};
use terms::{Case, Op, Problem, Sort, TermId, Terms, Value};

use self::names::fresh_symbol;
use super::{Namer, explain, state_elimination};

/// The most work spent on turning automata into regexes.
const WORK: u64 = 4_000_000;

/// A term with more nodes and letters than this is given a name if it is used twice.
const SHARED_SIZE: usize = 24;

/// A long literal is written this many letters at a time, with a look at the budget in between.
const LETTERS_AT_ONCE: usize = 1 << 12;

struct Exporter {
    terms: Terms,
    namer: Namer,
    /// The terms that are written as a name.
    names: Map<TermId, String>,
    /// The names of the transducers, and of the uninterpreted functions.
    functions: Map<Op, String>,
    /// The standard terms for counts, automata and `{n,}`.
    stand_ins: Map<TermId, TermId>,
    sizes: Map<TermId, usize>,
    extensions: BTreeSet<&'static str>,
    /// The transducers that are not known to have at most one output for each input.
    relations: Vec<String>,
    /// The definitions of the transducers. OSTRICH needs them before any declaration.
    transducers: String,
    /// The commands after those.
    script: String,
    /// What is left of [`WORK`].
    work_left: u64,
    budget: Budget,
}

enum Part {
    Term(TermId),
    Text(&'static str),
}

pub fn to_smtlib(terms: &Terms, problem: &Problem, budget: &Budget) -> Result<String, Diagnostic> {
    let exporter = Exporter {
        terms: terms.clone(),
        namer: Namer::default(),
        names: Map::default(),
        functions: Map::default(),
        stand_ins: Map::default(),
        sizes: Map::default(),
        extensions: BTreeSet::new(),
        relations: Vec::new(),
        transducers: String::new(),
        script: String::new(),
        work_left: WORK,
        budget: budget.clone(),
    };
    exporter.script(problem).map_err(|fault| explain("the translation", fault))
}

impl Exporter {
    fn script(mut self, problem: &Problem) -> Result<String, Fault> {
        self.prepare(&problem.variables, Span::default())?;
        for statement in &problem.statements {
            self.prepare(&[statement.formula], statement.span)?;
        }
        let formulas: Vec<TermId> =
            problem.statements.iter().map(|statement| statement.formula).collect();
        self.name_shared_terms(&formulas)?;
        for formula in formulas {
            self.script += "(assert ";
            self.write(formula)?;
            self.script += ")\n";
        }
        self.script += "(check-sat)\n";
        self.budget.reserve(self.transducers.len(), 1)?;
        self.script.insert_str(0, &self.transducers);
        self.script.insert_str(0, &self.heading());
        Ok(self.script)
    }

    /// The comments and options that come first, which depend on all the rest.
    fn heading(&self) -> String {
        let mut heading = String::new();
        if !self.extensions.is_empty() {
            let extensions: Vec<&str> = self.extensions.iter().copied().collect();
            _ = writeln!(
                heading,
                "; Uses OSTRICH's extensions to SMT-LIB: {}.",
                extensions.join(", ")
            );
        }
        if !self.relations.is_empty() {
            // A quoted name may have a line end, which would end the comment.
            let names = self.relations.join(", ").replace(char::is_control, " ");
            heading += "; OSTRICH takes a transducer to be a function, so its answer may differ from ours.\n";
            _ = writeln!(heading, "; These may have several outputs for one input: {names}.");
        }
        if !self.transducers.is_empty() {
            heading += "(set-option :parse-transducers true)\n";
        }
        heading + "(set-logic ALL)\n"
    }

    /// Declares the variables and transducers under these terms, and finds stand-ins.
    fn prepare(&mut self, roots: &[TermId], span: Span) -> Result<(), Fault> {
        for term in
            self.terms.below_within(roots, |term| self.sizes.contains_key(&term), &self.budget)?
        {
            self.budget.poll()?;
            if self.sizes.contains_key(&term) {
                continue;
            }
            let terms = &mut self.terms;
            let stand_in = match terms.op(term) {
                Op::Function(_) => return Err(refusal("JavaScript's functions on strings", span)),
                Op::Machine(_) | Op::Pattern(_) => {
                    let (budget, before) = (&self.budget, self.budget.spent());
                    let regex = budget.attempt(self.work_left, || {
                        let automaton = terms.automaton(term, budget)?;
                        state_elimination::regex(terms, &automaton, budget)
                    })?;
                    self.work_left = self.work_left.saturating_sub(budget.spent() - before);
                    Some(regex.ok_or_else(|| refusal("an automaton this large", span))?)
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
                Op::Call(index) => self.define_transducer(index, span)?,
                Op::Apply(index) => {
                    self.declare_function(index);
                    None
                }
                _ => None,
            };
            if let Some(stand_in) = stand_in {
                self.prepare(&[stand_in], span)?;
                self.stand_ins.insert(term, stand_in);
            }
            if let Some(variable) = self.terms.as_variable(term) {
                self.budget.reserve(variable.name.len(), 4)?;
                let name = fresh_symbol(&mut self.namer, &variable.name);
                _ = writeln!(self.script, "(declare-const {name} {})", variable.sort.name());
                self.names.insert(term, name);
            }
            let parts = self.parts(term).into_iter().map(|part| self.sizes[&part]);
            let own = match self.terms.op(term) {
                Op::Letters(set) => self.terms.letter_set(set).ranges().len(),
                // Four digits take about 13 bits.
                Op::Int(_) => self.terms.as_int(term).map_or(0, |n| n.bit_len() / 13),
                _ => self.terms.as_word(term).map_or(0, |word| word.len() / 4),
            };
            let size = parts.fold(1 + own, usize::saturating_add);
            self.sizes.insert(term, size);
        }
        Ok(())
    }

    /// Defines a transducer at its first call. One that accepts nothing has no definition, and
    /// its calls have the stand-in `false`.
    fn define_transducer(&mut self, index: u32, span: Span) -> Result<Option<TermId>, Fault> {
        if self.functions.contains_key(&Op::Call(index)) {
            return Ok(None);
        }
        let function = self.terms.function_at(index).clone();
        let traits = function.traits();
        let machine = match traits.machine {
            Some(Machine::OneWay(machine)) => machine,
            Some(Machine::TwoWay(_)) => return Err(refusal("a two-way transducer", span)),
            None => return Err(refusal("a function written in Rust", span)),
        };
        let machine = machine.trimmed(&self.budget)?;
        let Some(machine) = machine else { return Ok(Some(self.terms.bool(false))) };
        if !transducer::is_writable(&machine) {
            return Err(refusal("a transition that copies a letter of a large class twice", span));
        }
        let name = transducer::define(
            function.name(),
            &machine,
            &mut self.namer,
            &mut self.transducers,
            &self.budget,
        )?;
        if !traits.is_deterministic {
            self.relations.push(name.clone());
        }
        self.functions.insert(Op::Call(index), name);
        self.extensions.insert("transducers");
        Ok(None)
    }

    /// Declares an uninterpreted function at its first use.
    fn declare_function(&mut self, index: u32) {
        if self.functions.contains_key(&Op::Apply(index)) {
            return;
        }
        let function = self.terms.uninterpreted_at(index);
        // The reader has replaced each character by its code.
        let sort = |sort: &Sort| if *sort == Sort::Char { Sort::Int } else { *sort }.name();
        let parameters: Vec<&str> = function.parameters.iter().map(sort).collect();
        let name = fresh_symbol(&mut self.namer, &function.name);
        _ = writeln!(
            self.script,
            "(declare-fun {name} ({}) {})",
            parameters.join(" "),
            sort(&function.result)
        );
        self.functions.insert(Op::Apply(index), name);
    }

    /// The terms that this one is written with.
    fn parts(&self, term: TermId) -> Vec<TermId> {
        self.stand_ins
            .get(&term)
            .map_or_else(|| self.terms.args(term).to_vec(), |&other| vec![other])
    }

    fn name_shared_terms(&mut self, roots: &[TermId]) -> Result<(), Stop> {
        let (mut uses, mut order) = (Map::<TermId, usize>::default(), Vec::new());
        let mut pending: Vec<_> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((term, is_leaving)) = pending.pop() {
            self.budget.poll()?;
            if is_leaving {
                order.push(term);
            } else if *uses.entry(term).and_modify(|count| *count += 1).or_insert(1) == 1 {
                self.budget.reserve(self.terms.args(term).len(), 3 * size_of::<TermId>())?;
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
            let name = fresh_symbol(&mut self.namer, wanted);
            _ = write!(self.script, "(define-fun {name} () {} ", self.terms.sort(term).name());
            self.write(term)?;
            self.script += ")\n";
            self.names.insert(term, name);
        }
        Ok(())
    }

    /// Adds a term's text to the script.
    fn write(&mut self, root: TermId) -> Result<(), Stop> {
        let mut pending = vec![Part::Term(root)];
        while let Some(part) = pending.pop() {
            self.budget.poll()?;
            self.budget.fits(self.script.len(), 1)?;
            let term = match part {
                Part::Text(fixed) => {
                    self.script += fixed;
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
                self.budget.reserve(name.len(), 1)?;
                self.script += name;
            } else if self.stand_ins.contains_key(&term) || is_variadic && args.len() == 1 {
                pending.push(Part::Term(args[0]));
            } else if let Some(word) = self.terms.as_word(term) {
                write_literal(&mut self.script, word, &self.budget)?;
            } else if args.is_empty() {
                self.script += &self.constant(term);
            } else if op == Op::Power && self.terms.as_int(args[1]).is_none_or(|n| *n < IBig::ZERO)
            {
                // Our power ignores the sign of its exponent.
                self.script += "(^ ";
                pending.extend([
                    Part::Text("))"),
                    Part::Term(args[1]),
                    Part::Text(" (abs "),
                    Part::Term(args[0]),
                ]);
            } else {
                let operator = self.operator(op);
                _ = write!(self.script, "({operator}");
                self.budget.reserve(args.len(), 2 * size_of::<Part>())?;
                pending.push(Part::Text(")"));
                pending
                    .extend(args.iter().rev().flat_map(|&arg| [Part::Term(arg), Part::Text(" ")]));
            }
        }
        Ok(())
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
            op @ Op::Apply(_) => self.functions[&op].clone(),
            _ => "\"\"".into(),
        }
    }

    fn operator(&mut self, op: Op) -> String {
        let name = match op {
            Op::Call(_) | Op::Apply(_) => return self.functions[&op].clone(),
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
            Op::Power => "^",
            Op::Divide => "div",
            Op::Modulo => "mod",
            Op::AtMost => "<=",
            Op::Concat => "str.++",
            Op::Reverse => "str.reverse",
            Op::Length => "str.len",
            Op::Substring => "str.substr",
            Op::IndexOf => "str.indexof",
            Op::LastIndexOf => "seq.last_indexof",
            Op::ToCase(Case::Lower) => "str.to_lower",
            Op::ToCase(Case::Upper) => "str.to_upper",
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
            // OSTRICH's operator never takes an empty match, and ours may. They agree, since
            // neither reader gives this one a pattern that matches the empty word.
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

fn refusal(what: &str, span: Span) -> Fault {
    Diagnostic::error(span, format!("SMT-LIB has no equivalent of {what}")).into()
}

fn write_literal(script: &mut String, word: &[Letter], budget: &Budget) -> Result<(), Stop> {
    script.push('"');
    for letters in word.chunks(LETTERS_AT_ONCE) {
        budget.spend(letters.len() / 8)?;
        budget.fits(script.len(), 1)?;
        let quoted = Literal(letters).to_string();
        script.push_str(&quoted[1..quoted.len() - 1]);
    }
    script.push('"');
    Ok(())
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
