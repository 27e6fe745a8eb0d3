//! Reads `automaton`, `transducer` and `twoway` blocks.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use automata::{
    Automaton, AutomatonBuilder, Direction, LetterSet, Move, Output, State, Tape, Transducer,
    TwoWay, TwoWayMove,
};
use base::{Budget, Interner, MAX_LETTER, Set, Span, Stop};

use super::lexer::{Kind, Lexer, Token};
use super::literal;
use crate::diagnostic::quoted;
use crate::suggest::closest;
use crate::{Diagnostic, Fault};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Model {
    Automaton,
    OneWay,
    TwoWay,
}

impl Model {
    pub fn named(keyword: &str) -> Option<Self> {
        match keyword {
            "automaton" => Some(Model::Automaton),
            "transducer" => Some(Model::OneWay),
            "twoway" => Some(Model::TwoWay),
            _ => None,
        }
    }
}

struct Transition {
    from: State,
    to: State,
    /// `None` reads nothing.
    reads: Option<Tape>,
    output: Vec<Output>,
    direction: Direction,
}

/// The memory for a state or a transition when a block is made into a machine.
const BYTES_PER_ITEM: usize = 160;

/// A machine as it was written.
#[derive(Default)]
pub(super) struct Block<'a> {
    states: Interner<&'a str>,
    /// Where each state is first named.
    places: Vec<Span>,
    starts: Vec<State>,
    accepting: Vec<State>,
    transitions: Vec<Transition>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Block<'a> {
    /// Reads from the `{` to the `}`.
    pub fn read(
        lexer: &mut Lexer<'a>,
        model: Model,
        name: Span,
        budget: &Budget,
    ) -> Result<Self, Fault> {
        let mut block = Self::default();
        while lexer.take(Kind::LineEnd).is_some() {}
        let open = lexer.expect(Kind::OpenBrace, "`{`")?;
        loop {
            budget.spend(16)?;
            let token = lexer.next();
            let is_transition = lexer.peek().kind == Kind::Arrow;
            match (token.kind, lexer.slice(token.span)) {
                (Kind::LineEnd | Kind::Semicolon, _) => continue,
                (Kind::CloseBrace, _) => break,
                (Kind::End, _) => {
                    return Err(Diagnostic::error(open.span, "this `{` is never closed").into());
                }
                _ if is_transition => block.transition(lexer, token, model, budget)?,
                (_, "start") => block.list(lexer).map(|states| block.starts.extend(states))?,
                (_, "accept") => block.list(lexer).map(|states| block.accepting.extend(states))?,
                (_, word) => {
                    let error =
                        lexer.unexpected(token, "`start`, `accept` or a transition `p -> q`");
                    return Err(error.suggesting(closest(word, ["start", "accept"])).into());
                }
            }
            if !ends_line(lexer) {
                return Err(near_miss(lexer, "the end of the line", &["emit", "same"]));
            }
        }
        if block.starts.is_empty() {
            let error = Diagnostic::error(name, "this machine has no start state");
            return Err(error.with_help("add a line such as `start q0`").into());
        }
        if block.accepting.is_empty() {
            block.warnings.push(Diagnostic::warning(name, "this machine has no accepting state"));
        }
        budget.reserve(block.transitions.len() + block.states.len(), BYTES_PER_ITEM)?;
        block.warn_of_lone_states();
        Ok(block)
    }

    /// A state that nothing leads to is likely to be a typo.
    fn warn_of_lone_states(&mut self) {
        let targets = self.transitions.iter().map(|transition| transition.to);
        let entered: Set<State> = targets.chain(self.starts.iter().copied()).collect();
        let lone = (0..).zip(self.states.values()).filter(|(state, _)| !entered.contains(state));
        for (state, name) in lone.take(5) {
            let message = format!("no transition leads to the state {}", quoted(name));
            let warning = Diagnostic::warning(self.places[state as usize], message);
            self.warnings
                .push(warning.suggesting(closest(name, self.states.values().iter().copied())));
        }
    }

    fn state(&mut self, lexer: &Lexer<'a>, token: Token) -> Result<State, Fault> {
        let name = lexer.slice(token.span);
        if !name.starts_with(|c: char| c == '_' || c.is_alphanumeric()) {
            return Err(lexer.unexpected(token, "a state").into());
        }
        let (state, is_new) = self.states.insert(name);
        self.places.extend(is_new.then_some(token.span));
        Ok(state)
    }

    fn list(&mut self, lexer: &mut Lexer<'a>) -> Result<Vec<State>, Fault> {
        let mut states = Vec::new();
        while states.is_empty() || lexer.take(Kind::Comma).is_some() {
            let token = lexer.next();
            states.push(self.state(lexer, token)?);
        }
        Ok(states)
    }

    fn transition(
        &mut self,
        lexer: &mut Lexer<'a>,
        first: Token,
        model: Model,
        budget: &Budget,
    ) -> Result<(), Fault> {
        let from = self.state(lexer, first)?;
        let [_, target] = [(); 2].map(|()| lexer.next());
        let to = self.state(lexer, target)?;
        lexer.take_word("on").ok_or_else(|| near_miss(lexer, "`on`", &["on"]))?;
        let reads = label(lexer, model)?;
        let mut output = Vec::new();
        if let Some(emit) = lexer.take_word("emit") {
            output = outputs(lexer, budget)?;
            let copies = output.iter().any(|item| matches!(item, Output::Same(_)));
            let problem = match reads {
                _ if model == Model::Automaton => {
                    Some("an automaton emits nothing, but a `transducer` can")
                }
                Some(Tape::Begin | Tape::End) if !output.is_empty() => {
                    Some("nothing can be emitted on a marker")
                }
                None if copies => Some("`same` needs a letter, and this transition reads none"),
                _ => None,
            };
            if let Some(problem) = problem {
                return Err(Diagnostic::error(lexer.since(emit.span.start), problem).into());
            }
        }
        let mut direction = Direction::Right;
        if model == Model::TwoWay {
            let what = "`move left` or `move right`";
            let keyword =
                lexer.take_word("move").ok_or_else(|| near_miss(lexer, what, &["move", "emit"]))?;
            if lexer.take_word("left").is_some() {
                direction = Direction::Left;
            } else if lexer.take_word("right").is_none() {
                return Err(near_miss(lexer, "`left` or `right`", &["left", "right"]));
            }
            if let (Some(Tape::Begin), Direction::Left) | (Some(Tape::End), Direction::Right) =
                (&reads, direction)
            {
                let message = "this transition is never taken, since a run cannot pass a marker";
                self.warnings.push(Diagnostic::warning(lexer.since(keyword.span.start), message));
            }
        }
        self.transitions.push(Transition { from, to, reads, output, direction });
        Ok(())
    }

    fn names(&self) -> Vec<String> {
        self.states.values().iter().map(|&name| name.into()).collect()
    }

    /// The automaton on the same states. Each takes over the moves of those that it reaches without
    /// reading.
    pub fn automaton(&self, budget: &Budget) -> Result<Automaton, Stop> {
        let moves = self.moves();
        let accepting: Set<State> = self.accepting.iter().copied().collect();
        let mut builder = AutomatonBuilder::default();
        moves.iter().for_each(|_| _ = builder.add_state());
        self.starts.iter().for_each(|&state| builder.start_at(state));
        for from in 0..moves.len() as State {
            let (mut pending, mut seen) = (vec![from], Set::from_iter([from]));
            while let Some(state) = pending.pop() {
                builder.charge(1 + moves[state as usize].len(), budget)?;
                if accepting.contains(&state) {
                    builder.accept_at(from);
                }
                for step in &moves[state as usize] {
                    match &step.reads {
                        Some(letters) => builder.add_transition(from, letters, step.to),
                        None => pending.extend(seen.insert(step.to).then_some(step.to)),
                    }
                }
            }
        }
        builder.build_exact(self.names(), budget)
    }

    fn moves(&self) -> Vec<Vec<Move>> {
        let mut moves = vec![Vec::new(); self.states.len()];
        for Transition { from, to, reads, output, .. } in &self.transitions {
            let reads = if let Some(Tape::Letters(set)) = reads { Some(set.clone()) } else { None };
            moves[*from as usize].push(Move { reads, output: output.clone(), to: *to });
        }
        moves
    }

    pub fn one_way(&self) -> Transducer {
        let (mut moves, mut names, mut start) = (self.moves(), self.names(), self.starts[0]);
        if self.starts.len() > 1 {
            start = moves.len() as State;
            moves.push(
                self.starts.iter().map(|&to| Move { reads: None, output: vec![], to }).collect(),
            );
            names.push("(start)".into());
        }
        Transducer { start, accepting: sorted(&self.accepting), moves, names }
    }

    pub fn two_way(&self) -> TwoWay {
        let mut moves = vec![Vec::new(); self.states.len()];
        for &Transition { from, to, ref reads, ref output, direction } in &self.transitions {
            let step = |reads| TwoWayMove { reads, output: output.clone(), direction, to };
            moves[from as usize].extend(reads.clone().map(step));
        }
        let (starts, accepting) = (sorted(&self.starts), sorted(&self.accepting));
        TwoWay { starts, accepting, moves, names: self.names() }
    }
}

fn sorted(states: &[State]) -> Vec<State> {
    let mut states = states.to_vec();
    states.sort_unstable();
    states.dedup();
    states
}

fn ends_line(lexer: &Lexer<'_>) -> bool {
    matches!(lexer.peek().kind, Kind::LineEnd | Kind::Semicolon | Kind::CloseBrace | Kind::End)
}

/// The error for the next token, which may be one of these words misspelt.
fn near_miss(lexer: &Lexer<'_>, what: &str, words: &[&str]) -> Fault {
    let token = lexer.peek();
    let meant = closest(lexer.slice(token.span), words.iter().copied());
    lexer.unexpected(token, what).suggesting(meant).into()
}

/// What follows `on`.
fn label(lexer: &mut Lexer<'_>, model: Model) -> Result<Option<Tape>, Fault> {
    let token = lexer.peek();
    let error = |message| Err(Diagnostic::error(token.span, message).into());
    let reads = match (token.kind, lexer.slice(token.span)) {
        (Kind::Class, _) => Some(Tape::Letters(literal::class(lexer.text, token)?)),
        (Kind::Text | Kind::Epsilon, _) => match literal::word(lexer.text, token)?[..] {
            [] if model == Model::TwoWay => return error("a `twoway` machine reads at every step"),
            [] => None,
            [letter] => Some(Tape::Letters(LetterSet::single(letter))),
            _ => return error("a transition reads one letter at a time"),
        },
        (_, "any") => Some(Tape::Letters(LetterSet::all())),
        (_, "begin" | "end") if model != Model::TwoWay => {
            return error("only a `twoway` machine has markers");
        }
        (_, "begin") => Some(Tape::Begin),
        (_, "end") => Some(Tape::End),
        _ => {
            let what = "a one-letter string, a class or `any`";
            return Err(near_miss(lexer, what, &["any", "begin", "end"]));
        }
    };
    lexer.next();
    Ok(reads)
}

/// What follows `emit`.
fn outputs(lexer: &mut Lexer<'_>, budget: &Budget) -> Result<Vec<Output>, Fault> {
    let (mut output, mut is_first) = (Vec::new(), true);
    loop {
        budget.poll()?;
        if let Some(token) = lexer.take(Kind::Text).or_else(|| lexer.take(Kind::Epsilon)) {
            // Each letter is kept in the block, and again in the machine.
            budget.reserve(token.span.end - token.span.start, 2 * size_of::<Output>())?;
            output.extend(literal::word(lexer.text, token)?.iter().map(|&l| Output::Letter(l)));
        } else if lexer.take_word("same").is_some() {
            output.push(Output::Same(shift(lexer)?));
        } else if is_first {
            return Err(near_miss(lexer, "a string or `same`", &["same"]));
        } else {
            return Ok(output);
        }
        is_first = false;
    }
}

fn shift(lexer: &mut Lexer<'_>) -> Result<i32, Fault> {
    let Some(sign) = lexer.take(Kind::Plus).or_else(|| lexer.take(Kind::Minus)) else {
        return Ok(0);
    };
    let token = lexer.next();
    let size = lexer.slice(token.span).parse::<i32>().ok().filter(|&n| n <= MAX_LETTER as i32);
    let size = size.ok_or_else(|| lexer.unexpected(token, "a shift of at most 196607"))?;
    Ok(if sign.kind == Kind::Minus { -size } else { size })
}
