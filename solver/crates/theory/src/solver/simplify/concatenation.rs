//! Concatenations as lists of parts: joining their literals, and cancelling what two have in common.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use base::{Budget, Letter, Stop, Word};
use terms::{Op, TermId, Terms};

/// Adjacent literals are not joined past this length, so that doubling stays cheap.
const LONGEST_JOIN: usize = 1 << 16;
/// A literal longer than this is copied only to grow by half, so that a deep nest stays linear.
const SHORT_JOIN: usize = 128;
/// The most parts of a side that are laid open.
const MOST_PARTS: usize = 64;

/// The concatenation of some terms, with adjacent literals joined.
pub(super) fn concat(terms: &mut Terms, args: &[TermId]) -> TermId {
    let mut opened = Vec::with_capacity(args.len());
    for arg in args {
        opened.extend_from_slice(if is_wrapper(terms, *arg) {
            terms.args(*arg)
        } else {
            core::slice::from_ref(arg)
        });
    }
    let is_literal = |part: &TermId| terms.as_word(*part).is_some();
    let runs: Vec<&[TermId]> = opened.chunk_by(|a, b| is_literal(a) && is_literal(b)).collect();
    let mut joined = Vec::with_capacity(opened.len());
    for run in runs {
        let words = || run.iter().filter_map(|&part| terms.as_word(part));
        let longest = words().map(|word| word.len()).max().unwrap_or(0);
        let total: usize = words().map(|word| word.len()).sum();
        let is_cheap = total <= LONGEST_JOIN && (longest <= SHORT_JOIN || 2 * total >= 3 * longest);
        match words().count() {
            1.. if total == 0 => {}
            2.. if is_cheap => {
                let word = words().flat_map(|word| word.iter().copied()).collect();
                joined.push(terms.word(word));
            }
            _ => joined.extend(run),
        }
    }
    match joined[..] {
        [] => terms.word(Word::default()),
        [only] => only,
        _ => terms.make(Op::Concat, &joined),
    }
}

/// Whether a term only puts short literals around one other, as `"<" + x + ">"` does.
fn is_wrapper(terms: &Terms, term: TermId) -> bool {
    let parts = terms.args(term);
    let literals = || parts.iter().filter_map(|&part| terms.as_word(part));
    terms.op(term) == Op::Concat
        && parts.len() <= 3
        && literals().count() + 1 == parts.len()
        && literals().all(|word| word.len() < SHORT_JOIN)
}

/// The terms that a string is a concatenation of, with nested ones opened while there is room.
pub(super) fn parts(terms: &Terms, term: TermId) -> VecDeque<TermId> {
    let mut parts = VecDeque::new();
    let mut pending = Vec::from([term]);
    while let Some(next) = pending.pop() {
        match terms.op(next) {
            Op::Concat if parts.len() + pending.len() < MOST_PARTS => {
                pending.extend(terms.args(next).iter().rev())
            }
            _ if terms.as_word(next).is_some_and(|word| word.is_empty()) => {}
            _ => parts.push_back(next),
        }
    }
    parts
}

#[derive(Clone, Copy)]
pub(super) enum End {
    Front,
    Back,
}

impl End {
    fn peek(self, side: &VecDeque<TermId>) -> Option<TermId> {
        match self {
            End::Front => side.front().copied(),
            End::Back => side.back().copied(),
        }
    }

    /// So many letters at this end of a word, and the others.
    fn split(self, word: &[Letter], count: usize) -> (&[Letter], &[Letter]) {
        match self {
            End::Front => word.split_at(count),
            End::Back => (&word[word.len() - count..], &word[..word.len() - count]),
        }
    }

    /// Takes off the part at this end, and puts what is left of it back.
    fn shorten(self, side: &mut VecDeque<TermId>, left: Option<TermId>) {
        match self {
            End::Front => {
                side.pop_front();
                left.into_iter().for_each(|part| side.push_front(part));
            }
            End::Back => {
                side.pop_back();
                side.extend(left);
            }
        }
    }
}

pub(super) enum Cancelled {
    Nothing,
    /// What is left of the two strings.
    Leaving([TermId; 2]),
    /// They have different letters at an end.
    Clash,
}

/// Takes off what two strings both have at these ends.
///
/// `u + x` and `u + y` are equal exactly if x and y are, and the same goes for being a prefix. At the back it
/// holds for being equal, and for being a suffix. Two literals lose as many letters as the shorter one has,
/// so `"ab" + x == "a" + y` leaves `"b" + x == y`. If those letters differ, the test is false.
pub(super) fn cancel(
    terms: &mut Terms,
    strings: [TermId; 2],
    ends: &[End],
    budget: &Budget,
) -> Result<Cancelled, Stop> {
    let mut sides = strings.map(|string| parts(terms, string));
    let mut has_changed = false;
    for end in ends {
        while let [Some(a), Some(b)] = sides.each_ref().map(|side| end.peek(side)) {
            budget.poll()?;
            let rests: [Word; 2] = match (terms.as_word(a), terms.as_word(b)) {
                _ if a == b => Default::default(),
                (Some(a), Some(b)) => {
                    let shared = a.len().min(b.len());
                    let ((a_end, a_rest), (b_end, b_rest)) =
                        (end.split(a, shared), end.split(b, shared));
                    budget.scan(shared)?;
                    if a_end != b_end {
                        return Ok(Cancelled::Clash);
                    }
                    budget.reserve(a_rest.len() + b_rest.len(), size_of::<Letter>())?;
                    [a_rest.into(), b_rest.into()]
                }
                _ => break,
            };
            for (side, rest) in sides.iter_mut().zip(rests) {
                end.shorten(side, (!rest.is_empty()).then(|| terms.word(rest)));
            }
            has_changed = true;
        }
    }
    if !has_changed {
        return Ok(Cancelled::Nothing);
    }
    Ok(Cancelled::Leaving(sides.map(|mut side| concat(terms, side.make_contiguous()))))
}
