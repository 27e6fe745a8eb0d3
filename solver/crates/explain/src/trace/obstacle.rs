//! Why the solver has given up on a part of the problem, as the reason of an `unknown`.

use alloc::format;

use terms::{Reason, Terms};
use theory::inference::Obstacle;

use super::print::show;

pub(crate) fn reason(obstacle: Obstacle, terms: &Terms) -> Reason {
    const NOT_FOUND: &str = "no model or refutation was found";
    Reason::Incomplete(match obstacle {
        Obstacle::RejectedCommand => "an earlier command was rejected".into(),
        Obstacle::DivisionByZero => "the answer depends on what a division by 0 gives".into(),
        Obstacle::UncountedLength => format!(
            "lengths are undecidable in general where a replacement is a variable or a function cannot count, and {NOT_FOUND}"
        ),
        Obstacle::OpenTerm(term) => {
            format!("{NOT_FOUND} for the constraints on {}", show(terms, term))
        }
        Obstacle::Equations => {
            format!("the equations are outside the straight-line fragment, and {NOT_FOUND}")
        }
    })
}
