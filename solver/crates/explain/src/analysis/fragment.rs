//! Names the paper's fragment that a problem is in, from its text alone.

use alloc::format;
use alloc::string::String;

use base::{Budget, Map, Span, Stop};
use dashu_int::IBig;
use terms::functions::Machine;
use terms::{Op, Problem, Sort, TermId, Terms};

use super::shape::{Atom, Shape};

/// Where a program stands among the paper's results.
///
/// It goes by the text, as the paper's definitions do. The solver answers most programs that are
/// outside every fragment, and may run out of time on one that is inside.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Fragment {
    /// Which it is.
    pub kind: FragmentKind,
    /// A short name, such as `SL[∘, replaceAll, reverse, FFT]`.
    pub name: String,
    /// How hard path feasibility is there, such as `EXPSPACE-complete`.
    pub complexity: String,
    /// One sentence on why the program is there.
    pub explanation: String,
    /// The statement that takes the program outside the decidable fragments, if one does.
    pub cause: Option<Span>,
}

/// The fragments. A program is given the first that it is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum FragmentKind {
    /// Regular constraints on inputs, and no functions.
    Regular,
    /// Concatenation, any replacement, reverse and functional one-way transducers.
    Functional,
    /// Concatenation, constant replacement, reverse and any one-way transducers.
    Relational,
    /// The last, with linear arithmetic over lengths and letter counts.
    Lengths,
    /// All of the paper's language, with two-way transducers.
    StraightLine,
    /// Straight-line, with functions of your own.
    Extended,
    /// Straight-line, with both lengths and a variable replacement.
    Undecidable,
    /// None of the paper's results applies.
    Outside,
}

impl Fragment {
    /// Whether the paper shows path feasibility to be decidable here.
    pub fn is_decidable(&self) -> bool {
        !matches!(self.kind, FragmentKind::Undecidable | FragmentKind::Outside)
    }

    fn new(kind: FragmentKind, explanation: &str, cause: Option<Span>) -> Self {
        let (name, complexity) = match kind {
            FragmentKind::Regular => ("Regular constraints", "PSPACE-complete"),
            FragmentKind::Functional => ("SL[∘, replaceAll, reverse, FFT]", "EXPSPACE-complete"),
            FragmentKind::Relational => ("SL[∘, sreplaceAll, reverse, FT]", "EXPSPACE-complete"),
            FragmentKind::Lengths => {
                ("SL[∘, sreplaceAll, reverse, FT] with lengths", "EXPSPACE-complete")
            }
            FragmentKind::StraightLine => ("SL", "decidable, non-elementary"),
            FragmentKind::Extended => ("SL with your own functions", "decidable"),
            FragmentKind::Undecidable => ("SL[replaceAll] with lengths", "undecidable"),
            FragmentKind::Outside => ("Outside the paper's fragments", "no guarantee"),
        };
        let [name, complexity, explanation] = [name, complexity, explanation].map(String::from);
        Self { kind, name, complexity, explanation, cause }
    }

    #[doc(hidden)]
    pub fn outside(why: &str, cause: Option<Span>) -> Self {
        Self::new(FragmentKind::Outside, why, cause)
    }
}

/// How an integer term moves as the lengths and counts in it grow.
#[derive(Clone, Copy, Default)]
struct Trend {
    rises: bool,
    falls: bool,
}

impl Trend {
    const ANY: Self = Self { rises: true, falls: true };

    fn with(self, other: Self) -> Self {
        Self { rises: self.rises || other.rises, falls: self.falls || other.falls }
    }

    fn negated(self) -> Self {
        Self { rises: self.falls, falls: self.rises }
    }
}

/// The first statement with each feature.
#[derive(Default)]
struct Features {
    /// A trend for every term seen, which matters only for integers.
    trends: Map<TermId, Trend>,
    has_function: bool,
    variable_replacement: Option<Span>,
    relation: Option<Span>,
    two_way: Option<Span>,
    foreign: Option<Span>,
    /// An integer comparison that is not a recognisable relation (`ex:length`).
    lengths: Option<Span>,
}

pub fn classify(terms: &Terms, problem: &Problem, budget: &Budget) -> Result<Fragment, Stop> {
    let shape = Shape::of(terms, problem, budget)?;
    let definitions = shape.definitions(terms, |_| true, budget)?;
    let mut features = Features::default();
    for atom in &shape.atoms {
        let is_definition = atom.holds && definitions.atoms.contains(&atom.term);
        let new =
            terms.below_within(&[atom.term], |term| features.trends.contains_key(&term), budget)?;
        if let Err(why) = features.note(terms, atom, &new, is_definition) {
            return Ok(Fragment::outside(&why, Some(atom.span)));
        }
    }
    if let Some(span) = definitions.cycle(terms, budget)? {
        let why = "A variable depends on itself, so the program is not straight-line.";
        return Ok(Fragment::outside(why, Some(span)));
    }
    Ok(features.fragment())
}

impl Features {
    /// Takes in an atom and the `new` terms under it, or says why it is in no fragment.
    fn note(
        &mut self,
        terms: &Terms,
        atom: &Atom,
        new: &[TermId],
        is_definition: bool,
    ) -> Result<(), String> {
        for &term in new.iter().filter(|&&term| term != atom.term) {
            let trend = self.term(terms, term, atom.span)?;
            self.trends.insert(term, trend);
            if terms.sort(term) == Sort::Bool {
                // It is the condition of an `ite`, or a part of one.
                self.test(terms, &Atom { term, holds: false, ..*atom }, false)?;
            }
        }
        self.test(terms, atom, is_definition)
    }

    fn test(&mut self, terms: &Terms, atom: &Atom, is_definition: bool) -> Result<(), String> {
        let (op, args) = (terms.op(atom.term), terms.args(atom.term));
        let has_constant = args.iter().any(|&arg| terms.is_ground(arg));
        let why = match op {
            Op::Call(index) => {
                let traits = terms.function_at(index).traits();
                let feature = match traits.machine {
                    Some(Machine::OneWay(_)) if traits.is_deterministic => &mut None,
                    Some(Machine::OneWay(_)) => &mut self.relation,
                    Some(Machine::TwoWay(_)) => &mut self.two_way,
                    None => &mut self.foreign,
                };
                feature.get_or_insert(atom.span);
                self.has_function = true;
                if is_definition || atom.holds && has_constant {
                    return Ok(());
                }
                "This call is negated, or its result has another definition."
            }
            Op::Equal | Op::AtMost if terms.sort(args[0]) == Sort::Int => {
                let trend = self.trends[&args[0]].with(self.trends[&args[1]].negated());
                if trend.rises && trend.falls {
                    self.lengths.get_or_insert(atom.span);
                }
                return Ok(());
            }
            _ if is_definition || has_constant => return Ok(()),
            Op::Equal if terms.sort(args[0]) != Sort::String => return Ok(()),
            Op::Equal if atom.holds => {
                "This word equation is not an assignment, and equality is not a recognisable relation."
            }
            Op::Equal => {
                "A disequality between two unknown strings is not a recognisable relation."
            }
            Op::Contains | Op::PrefixOf | Op::SuffixOf | Op::LexAtMost => {
                "This test compares two unknown strings, which is not a recognisable relation."
            }
            _ => return Ok(()),
        };
        Err(why.into())
    }

    /// Takes in a term whose arguments have been seen.
    fn term(&mut self, terms: &Terms, term: TermId, span: Span) -> Result<Trend, String> {
        let args = terms.args(term);
        let trend = |at: usize| self.trends[&args[at]];
        let lacks = |what| Err(format!("The paper's language does not have {what}."));
        match terms.op(term) {
            _ if terms.is_ground(term) => {}
            Op::Length | Op::Count(_) => return Ok(Trend { rises: true, falls: false }),
            Op::Add => return Ok((0..args.len()).map(trend).fold(Trend::default(), Trend::with)),
            Op::Multiply => {
                let Some(at) = args.iter().position(|&arg| terms.is_ground(arg)) else {
                    return lacks("products of unknowns");
                };
                return Ok(match terms.as_int(args[at]) {
                    Some(factor) if *factor < IBig::ZERO => trend(1 - at).negated(),
                    Some(_) => trend(1 - at),
                    None => Trend::ANY,
                });
            }
            Op::Divide | Op::Modulo if !terms.is_ground(args[1]) => {
                return lacks("division by an unknown");
            }
            Op::Variable(_) | Op::Ite | Op::Divide | Op::Modulo => return Ok(Trend::ANY),
            Op::Substring => return lacks("substrings at given positions"),
            Op::Apply(_) => return lacks("uninterpreted functions"),
            Op::Power => return lacks("powers of unknowns"),
            Op::IndexOf | Op::LastIndexOf => return lacks("the position of a substring"),
            Op::ToCode | Op::FromCode | Op::ToInt | Op::FromInt => {
                return lacks("conversions between strings and integers");
            }
            Op::ToRegex | Op::Range => return lacks("regexes that are built from variables"),
            Op::Replace(_) if !terms.is_ground(args[1]) => return lacks("variable patterns"),
            Op::Replace(_) | Op::ReplaceRegex(..) => {
                self.has_function = true;
                if !terms.is_ground(args[2]) {
                    self.variable_replacement.get_or_insert(span);
                }
            }
            Op::Concat | Op::Reverse | Op::ToCase(_) => self.has_function = true,
            Op::Function(index) if terms.function_at(index).traits().transducer.is_some() => {
                self.has_function = true;
            }
            Op::Function(_) => return lacks("back-references, or groups that change places"),
            _ => {}
        }
        Ok(Trend::default())
    }

    fn fragment(&self) -> Fragment {
        use FragmentKind::*;
        let mut cause = None;
        let (kind, why) = if self.lengths.is_some() {
            if self.variable_replacement.is_some() {
                cause = self.lengths.max(self.variable_replacement);
                (
                    Undecidable,
                    "Arithmetic over lengths, together with a replacement that is not constant, is undecidable in general.",
                )
            } else if let Some(function) = self.two_way.or(self.foreign) {
                cause = self.lengths.max(Some(function));
                (
                    Outside,
                    "The paper decides arithmetic over lengths only where every function is a concatenation, a reverse or a one-way transducer.",
                )
            } else {
                (
                    Lengths,
                    "The program is straight-line, its replacements are constant, its transducers are one-way, and its arithmetic is linear.",
                )
            }
        } else if self.foreign.is_some() {
            (
                Extended,
                "The program is straight-line, and each of its functions has recognisable pre-images.",
            )
        } else if self.two_way.is_some() {
            (StraightLine, "The program is straight-line, and uses a two-way transducer.")
        } else if self.relation.is_some() && self.variable_replacement.is_some() {
            (
                StraightLine,
                "The program is straight-line, and has both a nondeterministic transducer and a replacement that is not constant.",
            )
        } else if self.relation.is_some() {
            (
                Relational,
                "The program is straight-line and its replacements are constant, so its one-way transducers may be nondeterministic.",
            )
        } else if self.has_function {
            (
                Functional,
                "The program is straight-line and each function has at most one result, so pre-images distribute over intersection.",
            )
        } else {
            (
                Regular,
                "The program applies no function, so it only asks whether some automata share a word.",
            )
        };
        Fragment::new(kind, why, cause)
    }
}
