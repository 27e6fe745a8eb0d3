//! Chooses which of a step's pictures are on the stage. The most important is always there, in part
//! if need be. The others join it, in order of importance, if there is room for the whole of them.

use super::arrange::{Arrangement, Card, StageSize};
use super::fit::{Fitted, LayOut, Subject};
use super::geometry::Point;
use super::layout::Unlaid;

/// A part with fewer nodes than this is not worth its share of the stage.
const LEAST_PART: usize = 3;
/// How much of the stage the first of two equals may have.
const SHARES: [f64; 3] = [0.5, 0.65, 0.35];

/// A picture that asks for a place.
#[derive(Clone)]
pub struct Candidate {
    pub subject: Subject,
    /// Whether it stands after the arrow, among what the step gives.
    pub is_after: bool,
    /// Less is more important.
    pub rank: u8,
    /// The letters in its caption.
    pub caption: usize,
}

pub struct Staging {
    /// For each candidate, what is drawn of it, if anything is.
    pub pictures: Vec<Option<Fitted>>,
    pub arrangement: Arrangement,
}

impl Staging {
    fn count(&self) -> usize {
        self.pictures.iter().flatten().count()
    }
}

/// The candidates' indices, the most important first.
pub fn by_importance(candidates: &[Candidate]) -> Vec<usize> {
    let last = candidates.iter().map(|candidate| candidate.rank).max().unwrap_or(0);
    let of_rank = |rank| (0..candidates.len()).filter(move |&at| candidates[at].rank == rank);
    (0..=last).flat_map(of_rank).collect()
}

pub struct Planner<'a> {
    pub candidates: &'a [Candidate],
    pub stage: StageSize,
    pub lay_out: LayOut<'a>,
}

impl Planner<'_> {
    /// As many pictures as fit.
    pub fn all(&self) -> Result<Staging, Unlaid> {
        let order = by_importance(self.candidates);
        let plain = self.fill(&order)?;
        if plain.count() == self.candidates.len() {
            return Ok(plain);
        }
        // Some are left out, so a line has to say so. Folding the small ones may make up for it.
        let simplified = |it: &Candidate| Candidate { subject: it.subject.simplified(), ..*it };
        let simplified: Vec<Candidate> = self.candidates.iter().map(simplified).collect();
        let folded = Planner { candidates: &simplified, ..*self };
        let all_folded = folded.fill(&order)?;
        if all_folded.count() == self.candidates.len() {
            return Ok(all_folded);
        }
        let stage = self.stage.less_a_line();
        let plain = Planner { stage, ..*self }.fill(&order)?;
        let folded = Planner { stage, ..folded }.fill(&order)?;
        let best = if folded.count() > plain.count() { folded } else { plain };
        match order[..] {
            [first, second, ..] if best.pictures[second].is_none() => {
                Ok(Planner { stage, ..*self }.pair([first, second])?.unwrap_or(best))
            }
            _ => Ok(best),
        }
    }

    /// One picture on its own.
    pub fn only(&self, index: usize) -> Result<Staging, Unlaid> {
        let stage = if self.candidates.len() > 1 { self.stage.less_a_line() } else { self.stage };
        Planner { stage, ..*self }.fill(&[index])
    }

    fn fill(&self, order: &[usize]) -> Result<Staging, Unlaid> {
        let room = self.stage.room(Point { x: 1.0, y: 1.0 });
        // Every layout is asked for before we wait for any.
        let fit = |(place, &at): (usize, &usize)| match (place, &self.candidates[at].subject) {
            (0, subject) => subject.fit(room, self.lay_out).map(Some),
            (_, subject) => subject.fit_whole(room, self.lay_out),
        };
        let fitted: Vec<_> = order.iter().enumerate().map(fit).collect();
        let mut pictures = vec![None; self.candidates.len()];
        let mut arrangement = None;
        for (&at, fitted) in order.iter().zip(fitted) {
            pictures[at] = fitted?;
            match self.arrange(&pictures) {
                Some(arranged) => arrangement = Some(arranged),
                None if at == order[0] => {}
                None => pictures[at] = None,
            }
        }
        Ok(Staging { pictures, arrangement: arrangement.unwrap_or(self.stage.smallest()) })
    }

    /// Two pictures that matter equally, such as those of a conflict, with a share of the stage each.
    fn pair(&self, pair: [usize; 2]) -> Result<Option<Staging>, Unlaid> {
        let [first, second] = pair.map(|at| &self.candidates[at]);
        if first.rank != second.rank {
            return Ok(None);
        }
        let fit =
            |(it, share): (&Candidate, Point)| it.subject.fit(self.stage.room(share), self.lay_out);
        let divisions = SHARES.into_iter().flat_map(|share| {
            let shares = [share, 1.0 - share];
            [shares.map(|y| Point { x: 1.0, y }), shares.map(|x| Point { x, y: 1.0 })]
        });
        // Every layout is asked for before we wait for any.
        let tries: Vec<_> = divisions.map(|[a, b]| [(first, a), (second, b)].map(fit)).collect();
        let mut best: Option<(usize, Staging)> = None;
        for [a, b] in tries {
            let both = [a?, b?];
            let is_worth_it = |it: &Fitted| !it.is_part || it.graph.nodes.len() >= LEAST_PART;
            let states = both.iter().map(|it| it.graph.state_count()).sum();
            if both.iter().all(is_worth_it) && best.as_ref().is_none_or(|best| states > best.0) {
                let mut pictures = vec![None; self.candidates.len()];
                pair.into_iter().zip(both).for_each(|(at, it)| pictures[at] = Some(it));
                if let Some(arrangement) = self.arrange(&pictures) {
                    best = Some((states, Staging { pictures, arrangement }));
                }
            }
        }
        Ok(best.map(|(_, staging)| staging))
    }

    fn arrange(&self, pictures: &[Option<Fitted>]) -> Option<Arrangement> {
        let group = |is_after: bool| {
            let members =
                self.candidates.iter().zip(pictures).filter(|it| it.0.is_after == is_after);
            let card = |(candidate, fitted): (&Candidate, &Option<Fitted>)| {
                Some(Card::new(fitted.as_ref()?, candidate.caption))
            };
            members.filter_map(card).collect::<Vec<Card>>()
        };
        let groups: Vec<_> =
            [false, true].into_iter().map(group).filter(|it| !it.is_empty()).collect();
        self.stage.arrange(&groups)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::fit::tests::{in_a_line, line};

    /// How many nodes are drawn of lines of states, each given with its rank.
    fn drawn(lines: &[(usize, u8)], height: f64) -> Vec<usize> {
        let candidate = |&(states, rank)| Candidate {
            subject: line(states),
            is_after: rank == 0,
            rank,
            caption: 6,
        };
        let candidates: Vec<Candidate> = lines.iter().map(candidate).collect();
        let stage = StageSize { size: Point { x: 900.0, y: height }, rem: 16.0 };
        let staging =
            Planner { candidates: &candidates, stage, lay_out: &in_a_line }.all().unwrap();
        staging.pictures.iter().map(|it| it.as_ref().map_or(0, |it| it.graph.nodes.len())).collect()
    }

    #[test]
    fn all_are_drawn_if_there_is_room() {
        assert_eq!(drawn(&[(7, 1), (7, 0)], 400.0), [7, 7]);
    }

    #[test]
    fn the_result_comes_first_and_a_small_picture_may_still_join_it() {
        assert_eq!(drawn(&[(7, 1), (1, 2), (6, 0)], 150.0), [0, 1, 6]);
    }

    #[test]
    fn two_large_equals_share_the_stage() {
        assert_eq!(drawn(&[(50, 0), (50, 0)], 150.0), [4, 4]);
    }
}
