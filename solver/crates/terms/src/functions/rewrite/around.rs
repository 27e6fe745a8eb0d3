//! The text of a group that is in a look-around, and so may lie outside the match.
//!
//! One transducer cuts the subject where the match has tested the look-around. A second matches the body
//! at that cut. A look-behind matches from right to left, so for that the second is the mirror image of
//! the transducer for the mirrored body.

use alloc::rc::Rc;
use alloc::vec;

use automata::Realtime;
use base::{Budget, Stop, Word};

use super::{Piece, Replacement, Rewrite};
use crate::patterns::{Flags, Node, Pattern, Scan, Side};

/// The one group that a rewriting writes, and the word that it writes for it.
fn only_group(rewrite: &Rewrite) -> Option<(u32, &Option<Word>)> {
    let Replacement::Template(pieces) = &rewrite.replacement else { return None };
    match &pieces[..] {
        [Piece::Group { group, instead, otherwise }] if otherwise.is_empty() => {
            Some((*group, instead))
        }
        _ => None,
    }
}

pub(super) fn applies(rewrite: &Rewrite) -> bool {
    let writes_more = rewrite.keeps_before || rewrite.keeps_after || !rewrite.ending.is_empty();
    only_group(rewrite).is_some() && rewrite.has_one_match() && !writes_more
}

pub(super) fn transducer(rewrite: &Rewrite, budget: &Budget) -> Result<Realtime, Stop> {
    let (group, instead) = only_group(rewrite).expect("it writes one group");
    let Some(Node::Look { side, body, .. }) = rewrite.pattern.root.look_around(group) else {
        return rewrite.clone().transducer(budget);
    };
    let replacement = Replacement::CutAt(group);
    let cutter = Rewrite { keeps_before: true, keeps_after: true, replacement, ..rewrite.clone() };

    let (body, instead) = match side {
        Side::Ahead => ((**body).clone(), instead.clone()),
        Side::Behind => {
            (body.mirrored(), instead.as_ref().map(|it| it.iter().rev().copied().collect()))
        }
    };
    let flags = Flags { is_sticky: true, ..Flags::default() };
    let pattern = Rc::new(Pattern { flags, ..Pattern::new(body, "") });
    let piece = Piece::Group { group, instead, otherwise: Word::default() };
    let mut inner = transducer(&Rewrite::extracting(pattern, Scan::AfterCut, vec![piece]), budget)?;
    if *side == Side::Behind {
        let mirrored = Realtime::of(&inner.to_transducer().mirrored(), budget)?;
        inner = mirrored.expect("no silent moves make a cycle");
    }
    cutter.transducer(budget)?.then(&inner, budget)
}
