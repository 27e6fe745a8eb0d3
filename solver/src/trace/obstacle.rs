//! Why the solver has given up on a part of the problem, as the reason of an `unknown`.

use alloc::format;

use crate::inference::Obstacle;
use crate::outcome::Reason;
use crate::term::Terms;

impl Obstacle {
    pub(crate) fn reason(self, terms: &Terms) -> Reason {
        const NOT_FOUND: &str = "no model or refutation was found";
        Reason::Incomplete(match self {
            Obstacle::RejectedCommand => "an earlier command was rejected".into(),
            Obstacle::DivisionByZero => "the answer depends on what a division by 0 gives".into(),
            Obstacle::UncountedLength => format!(
                "lengths are undecidable in general where a replacement is a variable or a function cannot count, and {NOT_FOUND}"
            ),
            Obstacle::OpenTerm(term) => {
                format!("{NOT_FOUND} for the constraints on {}", terms.show(term))
            }
            Obstacle::Equations => {
                format!("the equations are outside the straight-line fragment, and {NOT_FOUND}")
            }
        })
    }
}
