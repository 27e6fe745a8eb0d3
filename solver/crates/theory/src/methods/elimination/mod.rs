//! Backward elimination: the paper's decision procedure.
//!
//! **Idea.** If `y := f(x)` and y must be in a regular language, then x must be in its pre-image
//! under f. Remove the assignments in this way, last first, until only inputs are constrained.
//!
//! **Why a refutation holds.** The cases of a pre-image cover all the arguments that give such a
//! result, so no model is lost on the way back. The path leaves out what does not fit, which only
//! admits more models. So if every case ends in a conflict, the literals that those conflicts rest
//! on cannot all hold.
//!
//! **Source.** Chen, Hague, Lin, Rümmer and Wu, POPL 2019. `plan` makes the path, and `search` is the
//! algorithm.
//!
//! **When it ends.** Always. It decides a straight-line conjunction whose counts it can carry. Of any
//! other it decides a part, so that a refutation stands and a model is only a candidate.
//!
//! **Example.** In `y := x + x; assert y in /ab/`, the automaton for `ab` is in one of three states
//! between the two halves. So x is both ε and `ab`, or both `a` and `b`, or both `ab` and ε. No case
//! has a word, and the lemma is that the definition and the membership cannot both hold.

use base::Stop;
use elimination::Occasion;
use terms::Switches;

use super::share::starts_from_lengths;
use super::{Method, Reach, Share};
use crate::conjunction::Conjunction;
use crate::inference::Rule;
use crate::plan::Run;
use crate::round::{Finding, Round, Tools};

#[derive(Default)]
pub(crate) struct Elimination {
    run: Option<Run>,
}

impl Method for Elimination {
    fn share(&self, conjunction: &Conjunction, switches: &Switches) -> Share {
        Share::leads_if(conjunction.needs_automata || !starts_from_lengths(conjunction, switches))
    }

    fn reach(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Reach, Stop> {
        let run = match self.run.take().filter(|run| run.is_for(round)) {
            Some(paused) => paused,
            None => {
                tools.store.stats.paths += 1;
                let occasion = match tools.store.stats.paths {
                    1 if !round.conjunction.selection.has_choices => Occasion::Only,
                    number => Occasion::Path(number),
                };
                Run::new(round, tools, [].into(), occasion, Rule::Elimination)?
            }
        };
        Ok(match self.run.insert(run) {
            run if !run.is_exact() => Reach::Perhaps,
            run if run.may_explode(tools.store) => Reach::DecidesAtACost,
            _ => Reach::Decides,
        })
    }

    fn run(&mut self, round: Round<'_>, tools: &mut Tools<'_>) -> Result<Finding, Stop> {
        Run::advance(&mut self.run, round, tools)
    }
}
