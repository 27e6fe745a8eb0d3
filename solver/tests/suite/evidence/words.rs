//! Checks words against the pictures of their automata, and calls against the evaluator.

use backstitch::trace::{
    Alignment, Call, Ending, Flow, NodeRelation, Parting, Picture, Piece, Reading, Tape, Text,
    Visit,
};
use backstitch::{InputLanguage, Letter, Program, Syntax, Word};

use super::Subject;
use crate::solve;

/// Whether a class such as `a`, `[a-z]`, `Σ` or `Σ∖{a,b}` has a letter. `None` if it is hard to read.
pub fn class_has(class: &str, letter: Letter) -> Option<bool> {
    let listed = |list: &str| {
        let letters: Vec<Letter> = list.chars().map(Letter::from).collect();
        let spans = |it: &[Letter]| it[1] == Letter::from('-') && (it[0]..=it[2]).contains(&letter);
        letters.contains(&letter) || letters.windows(3).any(spans)
    };
    let inside = |open: &str, close: &str| class.strip_prefix(open)?.strip_suffix(close);
    let is_plain = char::from_u32(letter).is_some_and(|it| it.is_ascii_alphanumeric());
    if !is_plain || class.contains(['\\', '…', '␣']) {
        return None;
    }
    Some(match (inside("Σ∖{", "}").or(inside("[^", "]")), inside("[", "]")) {
        (Some(others), _) => !listed(others),
        (_, Some(letters)) => listed(letters),
        _ => class == "Σ" || listed(class),
    })
}

/// The states that an edge may lead to on a letter, or with `None` on none. An edge whose label is hard
/// to read counts as `otherwise` says.
fn targets(picture: &Picture, from: u32, letter: Option<Letter>, otherwise: bool) -> Vec<u32> {
    let reads = |line: &str| match (line.split("; ").next().unwrap(), letter) {
        ("ε", letter) => letter.is_none(),
        (class, letter) => letter.is_some_and(|it| class_has(class, it).unwrap_or(otherwise)),
    };
    let edges =
        picture.edges.iter().filter(|edge| edge.from == from && edge.label.lines().any(reads));
    edges.map(|edge| edge.to).collect()
}

fn check_moves(picture: &Picture, word: &Word, visits: &[Visit]) {
    assert_eq!(visits[0].position, 0);
    assert!(visits.iter().all(|it| picture.states[it.state as usize].name == it.name));
    for pair in visits.windows(2) {
        let read = &word[pair[0].position as usize..pair[1].position as usize];
        assert!(read.len() <= 1);
        assert!(
            targets(picture, pair[0].state, read.first().copied(), true).contains(&pair[1].state)
        );
    }
}

fn is_whole(tape: &Tape) -> bool {
    tape.word.len() == tape.length as usize
}

impl Subject<'_> {
    pub fn check_tape(&self, tape: &Tape) {
        assert!(tape.marks.iter().all(|mark| mark.start <= mark.end && mark.end <= tape.length));
        for reading in tape.readings.iter().filter(|_| is_whole(tape)) {
            self.check_reading(&tape.word, reading);
        }
    }

    fn check_reading(&self, word: &Word, reading: &Reading) {
        let Some(id) = reading.picture else { return };
        let picture = self.trace.picture(id).unwrap();
        if let Some(run) = self.trace.run(id, word) {
            assert_eq!(run.is_accepted, reading.ending == Ending::Accepted);
        }
        // The labels of edges leave out the letters that are not in the program's alphabet.
        let alphabet = self.text.lines().find_map(|line| line.strip_prefix("alphabet "));
        let is_labelled = alphabet
            .is_none_or(|it| word.iter().all(|&letter| class_has(it, letter) != Some(false)));
        let Some(last) = reading.visits.last().filter(|_| is_labelled && !picture.is_cut) else {
            return;
        };
        check_moves(&picture, word, &reading.visits);
        let state = |visit: &Visit| &picture.states[visit.state as usize];
        assert!(state(&reading.visits[0]).is_start);
        assert_eq!(
            state(last).is_accepting && last.position as usize == word.len(),
            reading.ending == Ending::Accepted
        );
        match reading.ending {
            Ending::RefusesLetter(index) => {
                let next = targets(&picture, last.state, Some(word[index as usize]), false);
                assert_eq!(last.position, index);
                assert!(next.iter().all(|&it| !picture.states[it as usize].is_useful));
            }
            _ => assert_eq!(last.position as usize, word.len()),
        }
    }

    pub fn check_parting(&self, parting: &Parting) {
        for tape in &parting.tapes {
            self.check_tape(tape);
            let (refuser, others) = tape.readings.split_last().unwrap();
            assert!(refuser.ending != Ending::Accepted);
            assert!(others.iter().all(|it| it.ending == Ending::Accepted));
        }
        assert!(parting.product.iter().flat_map(|it| &it.states).all(|pair| !pair.is_accepting));
    }

    /// The relation must be that of the node in the picture of the Cayley graph.
    pub fn check_relation(&self, relation: &NodeRelation) {
        let picture = self.trace.picture(relation.picture).unwrap();
        relation.runs.iter().for_each(|run| check_moves(&picture, &relation.word, run));
        let graph = self.trace.cayley(self.trace.step(self.index).unwrap().cayley.unwrap().graph);
        let node = graph.iter().flat_map(|it| &it.nodes).find(|it| it.name == relation.node);
        if let Some(node) = node {
            let pairs: Vec<_> =
                relation.runs.iter().map(|it| (it[0].state, it[it.len() - 1].state)).collect();
            assert_eq!(pairs.len() + relation.left_out as usize, node.pairs.len());
            assert!(pairs.iter().all(|pair| node.pairs.contains(pair)));
        }
    }

    pub fn check_call(&self, call: &Call) {
        call.arguments.iter().chain(&call.result).for_each(|tape| self.check_tape(tape));
        if !call.arguments.iter().chain(&call.result).all(is_whole) {
            return;
        }
        let mut arguments = call.arguments.iter().map(|tape| &tape.word);
        self.check_assignment(&call.assignment, &mut |_| arguments.next(), call.result.as_ref());
        let Some(result) = &call.result else { return };
        let (input, output) = (&call.arguments[0].word[..], &result.word[..]);
        match &call.alignment {
            Alignment::Joined(starts) => {
                assert_eq!(starts.len(), call.arguments.len());
                let stands = |(&start, tape): (&u32, &Tape)| {
                    output[start as usize..].starts_with(&tape.word)
                };
                assert!(starts.iter().zip(&call.arguments).all(stands));
            }
            Alignment::Stretches(stretches) => {
                let (mut input, mut output) = (input, output);
                for stretch in stretches {
                    let read = input.split_off(..stretch.read as usize).unwrap();
                    let written = output.split_off(..stretch.written as usize).unwrap();
                    assert!(stretch.is_touched || read == written);
                }
                assert!(input.is_empty() && output.is_empty());
            }
            Alignment::Reversed => assert!(input.iter().rev().eq(output)),
            Alignment::Head(steps) => {
                assert_eq!(
                    [steps[0].cell, steps[steps.len() - 1].cell],
                    [0, input.len() as u32 + 1]
                );
                assert!(steps.windows(2).all(|pair| pair[0].cell.abs_diff(pair[1].cell) == 1));
                assert!(steps.iter().flat_map(|step| step.written.iter()).eq(output));
            }
            _ => {}
        }
        if let Some(machine) =
            call.machine.and_then(|id| self.trace.picture(id)).filter(|it| !it.is_cut)
        {
            let is_edge = |pair: &[u32]| machine.edges.iter().any(|it| [it.from, it.to] == pair);
            assert!(call.machine_states.windows(2).all(is_edge));
        }
    }

    pub fn check_flow(&self, flow: &Flow) {
        for (index, tape) in flow.tapes.iter().enumerate() {
            self.check_tape(tape);
            let mut value_of = |label: &str| {
                let is_named = |it: &&Tape| {
                    it.label.0[0].as_str() == label
                        && it.label.0.get(1).is_none_or(|it| it.as_str().starts_with(" := "))
                };
                flow.tapes[..index]
                    .iter()
                    .find(is_named)
                    .filter(|it| is_whole(it))
                    .map(|it| &it.word)
            };
            self.check_assignment(&tape.label, &mut value_of, Some(tape).filter(|it| is_whole(it)));
        }
    }

    /// Puts the words in the place of the variables, and has the solver run the assignment.
    fn check_assignment<'a>(
        &self,
        assignment: &Text,
        value_of: &mut dyn FnMut(&str) -> Option<&'a Word>,
        result: Option<&Tape>,
    ) {
        let mut code = String::from("result");
        for piece in assignment.0.iter().skip(1) {
            match piece {
                Piece::Code(fixed) => code += fixed,
                Piece::Variable(label) => match value_of(label) {
                    Some(word) => code += &word.to_string(),
                    None => return,
                },
                _ => return,
            }
        }
        // The text of a window names numbers, and that of a long constant is cut short.
        let is_runnable =
            code.starts_with("result := ") && !code.contains('…') && !code.contains("substr(");
        if Syntax::of(self.text) != Syntax::Path || !is_runnable {
            return;
        }
        if InputLanguage::of(self.text) == InputLanguage::JavaScript {
            // An array is shown as one word, in which `[0]` would mean something else.
            let result = result.filter(|_| !self.text.contains(".split("));
            return result.into_iter().for_each(|it| check_in_javascript(&code, &it.word));
        }
        let is_declaration = |line: &&str| {
            let first_word = line.split_whitespace().next().unwrap_or_default();
            !line.contains(":=") && !["assert", "alphabet", "input"].contains(&first_word)
        };
        let declarations: Vec<&str> = self.text.lines().filter(is_declaration).collect();
        let claim =
            result.map(|tape| format!("assert result == {}", tape.word)).unwrap_or_default();
        let program = format!("{}\n{code}\n{claim}", declarations.join("\n"));
        assert_eq!(
            solve(&program).status(),
            if result.is_some() { "sat" } else { "unsat" },
            "{program}"
        );
    }
}

/// A group that takes no part in a match is shown as the empty word. A function that the solver has
/// made up, such as `captured`, cannot be read back.
fn check_in_javascript(assignment: &str, result: &Word) {
    let value = assignment.trim_start_matches("result := ");
    let text = format!("function check() {{ assert((({value}) ?? '') === {result}); }}");
    if Program::parse(&text).is_ok() {
        assert_eq!(solve(&text).status(), "unsat", "{text}");
    }
}
