//! How much of the work a method asks for, and the marks of a conjunction that methods go by.

use engine::Int;
use terms::Switches;

use crate::conjunction::Conjunction;

/// A lower bound above this counts as large.
const LARGE_BOUND: u32 = 500;

/// How much of the work a method gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Share {
    /// Most, and all if it is sure to decide.
    Leads,
    /// A small part, once the others have had a start.
    Follows,
    /// A little, and none while the others do well.
    Occasional,
    /// Whatever no other is due. The other shares are measured against this one and the engine's.
    Rest,
    /// It plainly does not apply.
    Nothing,
}

impl Share {
    pub(super) fn leads_if(leads: bool) -> Self {
        if leads { Share::Leads } else { Share::Follows }
    }
}

/// Whether the search should start from the lengths.
///
/// Where lengths matter, as in most paths from symbolic execution, a few rounds letter by letter find a
/// model for which elimination would try many splits. When the steps are to be the paper's, it never does.
pub(super) fn starts_from_lengths(conjunction: &Conjunction, switches: &Switches) -> bool {
    conjunction.selection.has_measures && !switches.paper_leads
}

/// Whether it may want words so long that to go letter by letter would be slow, as `len(x) > 9000` does.
pub(super) fn has_large_bound(conjunction: &Conjunction) -> bool {
    let mut sums = conjunction.arithmetic.iter().map(|it| &it.comparison.sum);
    conjunction.selection.has_measures && sums.any(|sum| *sum.offset() > Int::from(LARGE_BOUND))
}
