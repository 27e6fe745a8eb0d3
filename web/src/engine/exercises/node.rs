//! Fill in a node of the Cayley graph: the pairs of states that a word leads between.

use backstitch::Word;
use backstitch::trace::{Figure, Piece};

use super::marking;
use crate::engine::Solved;
use crate::model::exercise::pairs;
use crate::model::question::automaton_of;
use crate::protocol::experiment::{Drawing, Form, Marking, Task};
use crate::text::spelling::word;
use crate::text::{plain, shorten};

/// A phone has room for a matrix of so many.
const MOST_STATES: usize = 7;

impl Solved {
    pub(super) fn fill_in_a_node(
        &self,
        figure: &Figure,
        spelling: &str,
        answer: Option<&str>,
    ) -> Result<Task, String> {
        let drawing = self.drawing(figure).filter(|it| it.picture.states.len() <= MOST_STATES);
        let drawing =
            drawing.ok_or_else(|| format!("its automaton has more than {MOST_STATES} states"))?;
        let names: Vec<String> = drawing.picture.states.iter().map(|it| it.name.clone()).collect();
        let (word, states): (Word, Vec<u32>) = (word(spelling), (0..names.len() as u32).collect());
        let run = |from, to: &[u32]| {
            self.trace.run_between(figure.picture, from, to, &word).unwrap_or_default()
        };
        let all_pairs = || states.iter().flat_map(|&from| states.iter().map(move |&to| (from, to)));
        let linked: Vec<(u32, u32)> =
            all_pairs().filter(|&(from, to)| run(from, &[to]).is_accepted).collect();

        let (name, shown) = (
            |state: u32| Piece::Code(names[state as usize].clone()),
            Piece::Code(shorten(&word.to_string(), 60)),
        );
        let prompt = vec![
            plain("Which states of "),
            Piece::Code(automaton_of(figure).into()),
            plain(" does "),
            shown.clone(),
            plain(" link?"),
        ];
        let listed: Vec<String> = linked
            .iter()
            .map(|&(a, b)| format!("({}, {})", names[a as usize], names[b as usize]))
            .collect();
        let solution = vec![
            plain("The answer is "),
            Piece::Code(format!("{{{}}}", listed.join(", "))),
            plain("."),
        ];
        let task = Task::new(prompt, Form::Pairs(names.clone()), Some(solution));
        Ok(Task { drawings: vec![drawing.clone()], ..task }.marked(answer, |answer| {
            let ticked = pairs(answer);
            let Some((from, to)) =
                all_pairs().find(|it| ticked.contains(it) != linked.contains(it))
            else {
                return Ok(marking(true, vec![plain("Those are just the pairs.")]));
            };
            let is_linked = linked.contains(&(from, to));
            let run = if is_linked { run(from, &[to]) } else { run(from, &states) };
            let verb = if is_linked { " also leads from " } else { " does not lead from " };
            let mut sentence =
                vec![shown.clone(), plain(verb), name(from), plain(" to "), name(to)];
            if let Some(&last) = run.states.last().filter(|_| !is_linked) {
                sentence.extend([
                    plain(if run.is_accepted { ". It can get to " } else { ". It gets stuck in " }),
                    name(last),
                ]);
            }
            sentence.push(plain("."));
            Ok(Marking {
                drawings: vec![Drawing { run: run.states, ..drawing.clone() }],
                ..marking(false, sentence)
            })
        }))
    }
}
