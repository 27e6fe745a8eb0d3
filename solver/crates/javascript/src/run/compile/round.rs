//! Runs one round of a loop from a made-up state, and lists the ways in which it can end.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::rc::Rc;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::mem::{replace, take};

use base::Span;
use ecmascript::Liveness;
use ecmascript::ir::{Action, Binary, Label, Loop, Name};
use readers::quoted;
use terms::patterns::{Mark, Pattern};
use terms::{Sort, TermId, TermTable, Variable};

use super::snapshot::{Root, Snapshot};
use super::{Snag, Step, Way, misfit};
use crate::explore::Path;
use crate::formulas::{Formulas, Range};
use crate::heap::{Cell, Content};
use crate::obstacle::{Kind, Site};
use crate::run::decision::Job;
use crate::run::frame::Frame;
use crate::run::merge::Thread;
use crate::run::path::PathId;
use crate::run::{Exit, Flow, Run, State};
use crate::value::Value;

/// A loop within a round is unrolled if it ends within so many rounds of its own.
const INNER_BOUND: usize = 8;

pub(super) enum Body<'b, 'f, 'a> {
    Code { frame: &'b mut Frame<'f>, start: Label, it: &'b Loop },
    Builtin(Job<'b, 'a>),
}

/// What a variable of a round stands for. The interpreter uses one where it has no term for something, and the
/// [walk](super::walk) knows what to do.
#[derive(Clone, PartialEq)]
pub(crate) enum Made {
    /// The value of a slot at the start of the round.
    Slot,
    /// The item of a list at an index.
    Item(TermId, TermId),
    /// Whether a pattern has a match in a subject, at a position or later.
    Search(Rc<Pattern>, TermId, TermId),
    /// Whether that search has set a group.
    IsSet(TermId, u32),
    /// Where it has put one end of a group.
    Mark(TermId, Mark),
    Bitwise(Binary, TermId, TermId),
    /// A number, written in a base.
    Numeral(TermId, u32),
    /// The value of some digits in a base.
    Digits(TermId, u32),
}

/// The round that is being run.
pub(crate) struct Round {
    /// The terms below this one were there before it.
    pub first: usize,
    pub(super) made: BTreeMap<TermId, Made>,
    /// Whether each term that has been asked about varies.
    varying: RefCell<TermTable<bool>>,
    /// The loop's text, and the instructions in it that each path has run, by where they start.
    text: Site,
    pub(super) trail: BTreeMap<PathId, BTreeSet<usize>>,
}

impl Round {
    /// Whether a term may differ from round to round.
    pub fn varies(&self, term: TermId, formulas: &Formulas) -> bool {
        let (terms, mut known) = (&formulas.terms, self.varying.borrow_mut());
        if known.get(term).is_none() && term.index() >= self.first {
            let below =
                terms.below(&[term], |it| it.index() < self.first || known.get(it).is_some());
            formulas.owe(below.len() / 4);
            for it in below {
                let varies = self.made.contains_key(&it)
                    || terms.args(it).iter().any(|&arg| known.get(arg) == Some(&true));
                known.insert(it, varies);
            }
        }
        known.get(term) == Some(&true)
    }

    pub(super) fn variable(&mut self, made: Made, sort: Sort, formulas: &mut Formulas) -> TermId {
        let variable =
            formulas.terms.variable(Variable { name: String::new(), label: String::new(), sort });
        self.made.insert(variable, made);
        variable
    }

    pub(super) fn integer(&mut self, made: Made, range: Range, formulas: &mut Formulas) -> TermId {
        let variable = self.variable(made, Sort::Int, formulas);
        formulas.within(variable, range)
    }
}

impl Run<'_> {
    pub(in crate::run) fn is_compiling(&self) -> bool {
        self.round.is_some()
    }

    /// Whether a loop is being compiled, in which a term may differ from round to round.
    pub fn varies_by_round(&self, term: TermId) -> bool {
        self.round.as_ref().is_some_and(|round| round.varies(term, self.formulas))
    }

    /// The variable for something that [varies](Self::varies_by_round). It is the same each time.
    pub fn made(&mut self, made: Made, sort: Sort) -> TermId {
        let round = self.round.as_mut().expect("only a round has terms that vary");
        self.formulas.owe(round.made.len() / 8);
        let known = round.made.iter().find(|it| *it.1 == made).map(|it| *it.0);
        known.unwrap_or_else(|| round.variable(made, sort, self.formulas))
    }

    pub(in crate::run) fn note_trail(&mut self) {
        let Site { file, span } = self.site;
        if let Some(Round { text, trail, .. }) = &mut self.round
            && text.file == file
            && (text.span.start..text.span.end).contains(&span.start)
        {
            trail.entry(self.state.path).or_default().insert(span.start);
        }
    }
}

/// One way in which a round can end. An input takes the first whose conditions it meets.
pub(super) struct Outcome {
    pub way: Way,
    pub conditions: Vec<TermId>,
    pub thread: Thread,
    /// The place at which it has gone round too often, if that is why it is not followed.
    pub unbounded: Option<Site>,
}

pub(super) struct Runner<'r, 'b, 'f, 'a> {
    pub run: &'r mut Run<'a>,
    body: &'r mut Body<'b, 'f, 'a>,
    pub entry: &'r Thread,
    /// The cells from this one on have been made by a round.
    first_cell: Cell,
    pub text: Site,
    site: (Site, Span),
    /// The inner loops whose rounds are rounds of the machine too, by their labels.
    pub points: BTreeSet<Label>,
    /// The registers that the loop writes.
    assigned: BTreeSet<u32>,
    liveness: Option<Liveness>,
}

impl<'b, 'f, 'a> Runner<'_, 'b, 'f, 'a> {
    /// Does a job that runs rounds, and then puts back all that those have changed.
    pub fn with<T>(
        run: &mut Run<'a>,
        body: &mut Body<'b, 'f, 'a>,
        entry: &Thread,
        job: fn(&mut Runner<'_, 'b, 'f, 'a>) -> Step<T>,
    ) -> Step<T> {
        let (site, mut text) = ((run.site, run.formulas.place), run.site);
        let (mut assigned, mut liveness, mut waiting) = Default::default();
        if let Body::Code { frame, start, it } = body {
            let instructions = &frame.code.instructions[*start..it.end];
            assigned = instructions.iter().flat_map(|it| it.written()).collect();
            for Span { start, end } in instructions.iter().map(|it| it.span) {
                text.span = Span { start: text.span.start.min(start), end: text.span.end.max(end) };
            }
            liveness = Some(Liveness::of(frame.code, &run.formulas.budget)?);
            waiting = Some((
                take(&mut frame.parked),
                take(&mut frame.returned),
                take(&mut frame.forks),
                take(&mut frame.heads),
            ));
        }
        let search = &mut *run.exploration;
        let limits = (
            replace(&mut search.bound, INNER_BOUND),
            replace(&mut search.is_hopeful, true),
            take(&mut search.generalises),
        );
        let (paths, thrown, outer) =
            (take(&mut search.paths), take(&mut run.thrown), run.round.take());
        let (first_cell, points) = (Cell(run.memory.cells), BTreeSet::new());
        let result = job(&mut Runner {
            run,
            body,
            entry,
            first_cell,
            text,
            site,
            points,
            assigned,
            liveness,
        });

        (run.exploration.bound, run.exploration.is_hopeful, run.exploration.generalises) = limits;
        (run.exploration.paths, run.thrown, run.round) = (paths, thrown, outer);
        (run.site, run.formulas.place) = site;
        if let (Body::Code { frame, .. }, Some(waiting)) = (body, waiting) {
            (frame.parked, frame.returned, frame.forks, frame.heads) = waiting;
            frame.registers.clone_from(&entry.1);
        }
        result
    }

    pub fn start(&self) -> Label {
        if let Body::Code { start, .. } = *self.body { start } else { 0 }
    }

    /// Makes the loop's own site the present one.
    pub fn go_to_the_loop(&mut self) {
        (self.run.site, self.run.formulas.place) = self.site;
    }

    pub fn new_round(&self) -> Round {
        let (made, trail) = Default::default();
        Round {
            first: self.run.formulas.terms.len(),
            made,
            varying: RefCell::default(),
            text: self.text,
            trail,
        }
    }

    /// What a snapshot on this way has to keep.
    pub fn roots(&self, way: Way, (state, values): &Thread, cells: &BTreeSet<Cell>) -> Vec<Root> {
        let is_kept = |&index: &usize| match (way, &self.liveness) {
            (Way::Head(label) | Way::Label(label), Some(liveness)) => {
                self.assigned.contains(&(index as u32)) && liveness.is_live(label, index as u32)
            }
            _ => true,
        };
        let mut cells = cells.clone();
        cells.extend(self.entry.0.heap.differences(&state.heap));
        let registers = (0..values.len()).filter(is_kept).map(Root::Register);
        registers.chain(cells.into_iter().map(Root::Cell)).collect()
    }

    /// The entry's state, with what a snapshot has kept.
    pub fn restored(&self, way: Way, snapshot: Snapshot) -> Thread {
        let mut values = match way {
            Way::Head(_) | Way::Label(_) => self.entry.1.clone(),
            _ => vec![Value::Undefined],
        };
        if let Way::Head(_) | Way::Label(_) = way {
            self.assigned.iter().for_each(|&it| values[it as usize] = Value::Undefined);
        }
        let mut thread = (self.entry.0.clone(), values);
        snapshot.put_into(&mut thread);
        thread
    }

    pub fn is_new(&self) -> impl Fn(Cell) -> bool + use<> {
        let first = self.first_cell;
        move |cell| cell >= first
    }

    /// What the program calls a root.
    pub fn name_of(&self, root: Root) -> Option<Name> {
        let registers =
            if let Body::Code { frame, .. } = &*self.body { Some(&frame.names) } else { None };
        let of_register = |index: usize| registers?.get(&(index as u32)).map(|&it| it.clone());
        match root {
            Root::Register(index) => of_register(index),
            Root::Cell(cell) => match self.entry.0.heap.get(cell)? {
                Content::Variable(variable) => Some(variable.name.clone()),
                _ => of_register(self.entry.1.iter().position(|it| it.is(&Value::Object(cell)))?),
            },
            Root::Extra(_) => None,
        }
    }

    /// The same, for a sentence.
    pub fn describe(&self, root: Root) -> String {
        self.name_of(root).map_or("a value that it keeps".into(), |name| quoted(&name).to_string())
    }

    pub fn take_round(
        &mut self,
        point: Label,
        thread: Thread,
        round: Round,
    ) -> Step<(Vec<Outcome>, Round)> {
        self.go_to_the_loop();
        self.run.state = State { path: PathId::default(), doubt: None, ..thread.0 };
        self.run.round = Some(round);
        let singletons = self.run.memory.singletons.len();
        let result = self.ends_of_round(point, thread.1);
        let round = self.run.round.take().expect("an inner loop puts the round back");
        let (noted, thrown) = (take(&mut self.run.exploration.paths), take(&mut self.run.thrown));
        let mut ends = match result {
            Ok(_) if self.run.memory.singletons.len() > singletons => {
                return misfit("it loads a module, or uses a tagged template");
            }
            Ok(ends) => ends,

            Err(exit) => return Err(Snag::Exit(exit)),
        };
        ends.extend(
            thrown
                .into_iter()
                .map(|it| (Way::Throw(it.site, it.place), (it.state, vec![it.value]))),
        );
        let unbounded =
            |path: &Path| path.doubt.as_ref().filter(|it| it.kind == Kind::Bound).map(|it| it.site);
        noted.iter().filter_map(unbounded).try_for_each(|site| self.take_in(site))?;
        // A path does not state the claims that it has passed, so those that fail must come first.
        let noted = noted.into_iter().map(|path| Outcome {
            way: match (&path.doubt, path.conditions.last()) {
                (None, Some(last)) => Way::Meets(last.span),
                _ => Way::Unrolled,
            },
            conditions: path.conditions.iter().map(|it| it.formula).collect(),
            unbounded: unbounded(&path),
            thread: Thread::default(),
        });
        let others = ends.into_iter().map(|(way, thread)| {
            let conditions = self.run.paths.conditions(thread.0.path);
            Outcome {
                way,
                conditions: conditions.iter().map(|it| it.formula).collect(),
                thread,
                unbounded: None,
            }
        });
        let rest = Outcome {
            way: Way::Discarded,
            conditions: Vec::new(),
            thread: Thread::default(),
            unbounded: None,
        };
        Ok((noted.chain(others).chain([rest]).collect(), round))
    }

    fn ends_of_round(&mut self, point: Label, registers: Vec<Value>) -> Flow<Vec<(Way, Thread)>> {
        let run = &mut *self.run;
        let (frame, start, it) = match self.body {
            Body::Code { frame, start, it } => (frame, *start, it),
            Body::Builtin(job) => {
                let goes_on = match run.cases(*job).and_then(|it| run.truthy(&it)) {
                    Err(Exit::Ended) => return Ok(Vec::new()),
                    result => result?,
                };
                let state = take(&mut run.state);
                let [next, last] = run.fork(state, goes_on);
                return Ok(vec![
                    (Way::Head(0), (next, Vec::new())),
                    (Way::Return, (last, Vec::new())),
                ]);
            }
        };
        frame.registers = registers;
        frame.heads.clear();
        for &label in &self.points {
            if let Action::Loop(inner) = &frame.code.instructions[label].action {
                frame.heads.extend([label, inner.end].map(|at| (at, (label + 1, Vec::new()))));
            }
        }
        let result = run.run_range(frame, point, it.end);
        let (parked, returned) = (take(&mut frame.parked), take(&mut frame.returned));
        let mut ends = match result {
            Ok(()) => vec![(Way::Head(start), (take(&mut run.state), take(&mut frame.registers)))],
            Err(Exit::Ended) => Vec::new(),
            Err(exit) => return Err(exit),
        };
        for (label, threads) in take(&mut frame.heads).into_values() {
            ends.extend(threads.into_iter().map(|it| (Way::Head(label), it)));
        }
        for (label, threads) in parked {
            ends.extend(threads.into_iter().map(|it| (Way::Label(label), it)));
        }
        ends.extend(returned.into_iter().map(|it| (Way::Return, it)));
        Ok(ends)
    }

    /// Makes an inner loop that has passed the bound a part of the machine, with the loops around it.
    fn take_in(&mut self, site: Site) -> Step<()> {
        let count = self.points.len();
        if let Body::Code { frame, start, it } = &*self.body {
            let instructions = frame.code.instructions.iter().enumerate().take(it.end).skip(*start);
            let loops = instructions.filter_map(|(label, instruction)| match &instruction.action {
                Action::Loop(inner) => Some((label..inner.end, instruction.span)),
                _ => None,
            });
            let is_meant = |it: &(_, Span)| site == Site { file: frame.file, span: it.1 };
            if let Some((inner, _)) = loops.clone().find(is_meant) {
                self.points
                    .extend(loops.filter(|it| it.0.contains(&inner.start)).map(|it| it.0.start));
            }
        }
        if self.points.len() > count { Err(Snag::Again) } else { Ok(()) }
    }
}
