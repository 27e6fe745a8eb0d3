//! A loop in JavaScript, beside the transducer that it has become.
//!
//! Each string that a loop computes is a function, such as `outAtLine3`. It gets a step of its own before the
//! search, so a reader sees its machine whichever method goes on to use it.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use automata::streaming::OneWay;
use automata::{LetterSet, Output, Transducer};
use base::{Budget, Letter};
use elimination::FactId;
use terms::functions::{LoopPicture, StringFunction};
use terms::patterns::CUT;
use terms::{Op, Problem, TermId, Terms};

use super::event::Moment;
use super::narrate::Teller;
use super::text::counted;
use super::{Figure, Listing, Recorder, Step, Text, fill};

/// The most functions that get a step of their own.
const MOST_FUNCTIONS: usize = 8;

/// One result of a loop.
#[derive(Clone)]
pub(super) struct Looped {
    pub function: Rc<dyn StringFunction>,
    pub origin: LoopPicture,
}

/// A machine that is too large to draw comes without the lines of its moves.
pub(super) fn is_drawn(machine: &OneWay) -> bool {
    !machine.lines.is_empty()
}

impl Recorder<'_> {
    /// Adds a step for each result of a loop that the statements speak of.
    pub(super) fn loops(&mut self, terms: &Terms, problem: &Problem, budget: &Budget) {
        let roots: Vec<TermId> = problem.statements.iter().map(|it| it.formula).collect();
        let mut told = Vec::new();
        for term in terms.below_within(&roots, |_| false, budget).unwrap_or_default() {
            let (Op::Function(index) | Op::Call(index)) = terms.op(term) else { continue };
            let function = terms.function_at(index).clone();
            if told.len() < MOST_FUNCTIONS
                && !told.contains(&index)
                && let Some(origin) = function.traits().origin
            {
                told.push(index);
                self.record_aside(Moment::Loop(Looped { function, origin }));
            }
        }
    }
}

/// Such as `loop at line 3`, with the name of its file if that is not the main one.
pub(super) fn place(origin: &LoopPicture) -> Text {
    let line = Text::plain(format!("loop at line {}", origin.listing.first_line));
    match &origin.listing.file {
        Some(file) => fill("{} of {}", &[&line, &Text::code(file)]),
        None => line,
    }
}

pub(super) fn listing(origin: &LoopPicture) -> Listing {
    let terms::functions::Listing { file, first_line, lines } = &*origin.listing;
    Listing { file: file.clone(), first_line: *first_line, lines: lines.clone() }
}

/// Whether a move reads just this letter, or writes it.
fn mentions(transducer: &Transducer, letter: Letter) -> bool {
    transducer.moves.iter().flatten().any(|it| {
        it.reads == Some(LetterSet::single(letter)) || it.output.contains(&Output::Letter(letter))
    })
}

/// Whether some state has two moves on one letter.
fn guesses(transducer: &Transducer) -> bool {
    transducer.moves.iter().any(|moves| {
        let sets = || moves.iter().filter_map(|it| it.reads.as_ref());
        let all = LetterSet::from_ranges(sets().flat_map(LetterSet::ranges).copied());
        sets().map(LetterSet::len).sum::<u32>() > all.len()
    })
}

impl Looped {
    pub fn title(&self) -> Text {
        fill("A loop as {}", &[&Text::code(self.function.name())])
    }
}

impl Teller<'_> {
    /// The loop that computes the variable of a constraint, if one does.
    pub(super) fn looped(self, fact: FactId) -> Option<Looped> {
        let function = &self.path.definition(self.variable(fact))?.function;
        Some(Looped { function: function.code.clone(), origin: function.traits.origin.clone()? })
    }

    pub(super) fn tell_loop(self, Looped { function, origin }: &Looped, step: &mut Step) -> Text {
        let (name, transducer) = (Text::code(function.name()), &origin.machine.transducer);
        let caption = fill("{} as a transducer", &[&name]);
        step.machine = self.entry.machine.map(|picture| Figure { caption, picture });
        step.listing = Some(listing(origin));

        let mut template = String::from("The {} computes {} as a transducer with {}.");
        if function.name().starts_with("wayOut") {
            template += " It writes a number for how the loop ends.";
        }
        template += match is_drawn(&origin.machine) {
            false => " It has too many edges to draw, but the search uses them all.",
            true if guesses(transducer) => {
                " Where two edges read one letter it guesses, and a wrong guess never accepts."
            }
            true => {
                " An edge `a / b` reads `a` and writes `b`, where `·` is the letter read and `ε` is nothing."
            }
        };
        if mentions(transducer, CUT) {
            template += " `🄴` ends an item of an array, or marks a place.";
        }
        fill(&template, &[&place(origin), &name, &counted(transducer.moves.len(), "state")])
    }
}
