//! The operators whose results are automata: `re.from_automaton` and `re.case_insensitive`.

use alloc::string::String;

use automata::{Automaton, AutomatonBuilder, LetterSet, State};
use base::{Budget, Letter, Map, Span, Stop};

use crate::diagnostic::quoted;
use crate::{Diagnostic, Fault};

/// Reads a text such as `automaton even {init a; a -> b [48, 57]; b -> a [48, 57]; accepting a;};`,
/// and gives its name too.
pub(super) fn read(text: &str, place: Span, budget: &Budget) -> Result<(String, Automaton), Fault> {
    let misread = |part: &str| {
        let help = "an automaton is written \
                    `automaton name {init a; a -> b [97, 122]; accepting a, b;};`";
        let message = alloc::format!("{} cannot stand in an automaton", quoted(part.trim()));
        Fault::from(Diagnostic::error(place, message).with_help(help))
    };
    let (name, body) = name_and_body(text).ok_or_else(|| misread(text))?;
    let mut reader = Reader::default();
    for line in body.split(';').map(str::trim).filter(|line| !line.is_empty()) {
        reader.builder.charge(line.len(), budget)?;
        reader.line(line).ok_or_else(|| misread(line))?;
    }
    Ok((name.into(), reader.builder.build(budget)?))
}

fn name_and_body(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.trim().strip_prefix("automaton")?.split_once('{')?;
    Some((name.trim(), rest.trim_end_matches(';').trim_end().strip_suffix('}')?))
}

#[derive(Default)]
struct Reader<'a> {
    builder: AutomatonBuilder,
    states: Map<&'a str, State>,
}

impl<'a> Reader<'a> {
    fn line(&mut self, line: &'a str) -> Option<()> {
        if let Some((from, rest)) = line.split_once("->") {
            let (to, range) = rest.split_once('[')?;
            let (low, high) = range.strip_suffix(']')?.split_once(',')?;
            let letters = LetterSet::range(low.trim().parse().ok()?, high.trim().parse().ok()?);
            let (from, to) = (self.state(from)?, self.state(to)?);
            self.builder.add_transition(from, &letters, to);
            return Some(());
        }
        let (keyword, names) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let mark = match keyword {
            "init" => AutomatonBuilder::start_at,
            "accepting" => AutomatonBuilder::accept_at,
            _ => return None,
        };
        for name in names.split_terminator(',') {
            let state = self.state(name)?;
            mark(&mut self.builder, state);
        }
        Some(())
    }

    fn state(&mut self, name: &'a str) -> Option<State> {
        let name = name.trim();
        let is_name = !name.is_empty() && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        is_name.then(|| *self.states.entry(name).or_insert_with(|| self.builder.add_state()))
    }
}

/// The automaton that takes an ASCII letter wherever this one takes it in either case.
pub(super) fn in_either_case(automaton: &Automaton, budget: &Budget) -> Result<Automaton, Stop> {
    let mut builder = AutomatonBuilder::default();
    let offset = builder.add_graph(automaton.graph());
    automaton.starts().iter().for_each(|&state| builder.start_at(offset + state));
    automaton.accepting().iter().for_each(|&state| builder.accept_at(offset + state));
    for (from, edge) in automaton.graph().all_edges().filter(|(_, edge)| !edge.is_silent()) {
        builder.charge(1, budget)?;
        let letters = (b'A'..=b'z').filter(|&it| it.is_ascii_alphabetic() && edge.reads(it.into()));
        let others = letters.map(|letter| Letter::from(letter ^ 0x20)).map(|other| (other, other));
        builder.add_transition(offset + from, &LetterSet::from_ranges(others), offset + edge.to);
    }
    builder.build(budget)
}
