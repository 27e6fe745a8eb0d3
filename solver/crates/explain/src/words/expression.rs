//! Regexes that tidy themselves as they are built: `aa*` is `a+`, and `ab|ac` is `a[bc]`.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use automata::{LetterSet, RegexId, Regexes};

use self::Expression::{All, Choice, Letters, Not, Repeat, Sequence};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Expression {
    Letters(LetterSet),
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat(Box<Expression>, u32, Option<u32>),
    /// These two stand only at the top: a choice of intersections of complements, of which any level may be missing.
    All(Vec<Expression>),
    Not(Box<Expression>),
}

pub(super) const EMPTY: Expression = Sequence(Vec::new());
pub(super) const NOTHING: Expression = Choice(Vec::new());

impl Expression {
    /// What it is a sequence of.
    fn steps(&self) -> &[Expression] {
        if let Sequence(parts) = self { parts } else { core::slice::from_ref(self) }
    }

    /// What it repeats, and how often. Anything else is itself once.
    fn rounds(&self) -> (&Expression, u32, Option<u32>) {
        if let Repeat(body, min, max) = self { (body, *min, *max) } else { (self, 1, Some(1)) }
    }

    pub fn parts(&self) -> &[Expression] {
        match self {
            Letters(_) => &[],
            Sequence(parts) | Choice(parts) | All(parts) => parts,
            Repeat(body, ..) | Not(body) => core::slice::from_ref(body),
        }
    }

    /// The same kind of expression, of other parts.
    pub fn with_parts(&self, mut parts: Vec<Expression>) -> Self {
        match self {
            Letters(_) => self.clone(),
            Sequence(_) => Self::sequence(parts),
            Choice(_) => Self::choice(parts),
            All(_) if parts.len() == 1 => parts.swap_remove(0),
            All(_) => All(parts),
            &Repeat(_, min, max) => Self::sequence(parts).repeated(min, max),
            Not(_) => Not(Self::sequence(parts).into()),
        }
    }

    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    pub fn letters(&self) -> LetterSet {
        match self {
            Letters(set) => set.clone(),
            _ => self.parts().iter().fold(LetterSet::default(), |all, it| all.union(&it.letters())),
        }
    }

    pub fn is_plain(&self) -> bool {
        !matches!(self, All(_) | Not(_)) && self.parts().iter().all(Self::is_plain)
    }

    pub fn reversed(&self) -> Self {
        let mut parts: Vec<_> = self.parts().iter().map(Self::reversed).collect();
        if let Sequence(_) = self {
            parts.reverse();
        }
        self.with_parts(parts)
    }

    pub fn repeated(self, min: u32, max: Option<u32>) -> Self {
        match self {
            Letters(ref set) if set.is_empty() && min == 0 => EMPTY,
            _ if self == EMPTY || (min, max) == (1, Some(1)) => self,
            Repeat(body, least @ (0 | 1), most) if min <= 1 && max.is_none_or(|max| max == 1) => {
                Repeat(body, min * least, max.and(most))
            }
            _ => Repeat(self.into(), min, max),
        }
    }

    pub fn sequence(parts: Vec<Expression>) -> Self {
        let mut steps: Vec<Expression> = Vec::new();
        for step in parts.iter().flat_map(Self::steps) {
            steps.push(step.clone());
            while join_rounds(&mut steps) {}
        }
        if steps.len() == 1 { steps.swap_remove(0) } else { Sequence(steps) }
    }

    pub fn choice(parts: Vec<Expression>) -> Self {
        let (mut ways, mut is_optional) = (Vec::<Expression>::new(), false);
        let mut pending: Vec<_> = parts.into_iter().rev().collect();
        while let Some(way) = pending.pop() {
            match way {
                Choice(inner) => pending.extend(inner.into_iter().rev()),
                Repeat(body, 0, Some(1)) => (is_optional, _) = (true, pending.push(*body)),
                _ if way == EMPTY => is_optional = true,
                _ => match ways
                    .iter()
                    .enumerate()
                    .find_map(|(at, old)| Some((at, either(old, &way)?)))
                {
                    Some((at, both)) => ways[at] = both,
                    None => ways.push(way),
                },
            }
        }
        let choice = match ways.len() {
            0 if is_optional => return EMPTY,
            1 => ways.swap_remove(0),
            _ => Choice(ways),
        };
        choice.repeated(u32::from(!is_optional), Some(1))
    }

    /// `universe` is the words that a complement is taken within.
    pub fn compile(&self, regexes: &mut Regexes, universe: RegexId) -> RegexId {
        let parts: Vec<RegexId> =
            self.parts().iter().map(|it| it.compile(regexes, universe)).collect();
        match self {
            Letters(set) => regexes.letters(set.clone()),
            Sequence(_) => {
                parts.iter().rfold(Regexes::EPSILON, |rest, &first| regexes.concat(first, rest))
            }
            Choice(_) => regexes.union(parts),
            Repeat(_, min, max) => regexes.repeat(parts[0], (*min).into(), max.map(u64::from)),
            All(_) => regexes.intersection(parts),
            Not(_) => {
                let others = regexes.complement(parts[0]);
                regexes.intersection(vec![universe, others])
            }
        }
    }
}

/// Makes one repeat of the last steps, if they are rounds of one body: `a` and `a*`, or `(ab)*`, `a` and `b`.
fn join_rounds(steps: &mut Vec<Expression>) -> bool {
    const LONGEST_BODY: usize = 12;
    let count = steps.len();
    for taken in 2..=count.min(LONGEST_BODY + 1) {
        let last = &steps[count - taken..];
        let joined = match (last[0].rounds(), last[taken - 1].rounds()) {
            ((a, min, max), (b, least, most)) if taken == 2 && a == b => {
                (a, min + least, max.zip(most).map(|it| it.0 + it.1))
            }
            ((body, min, max), _) if body.steps() == &last[1..] => {
                (body, min + 1, max.map(|it| it + 1))
            }
            (_, (body, min, max)) if body.steps() == &last[..taken - 1] => {
                (body, min + 1, max.map(|it| it + 1))
            }
            _ => continue,
        };
        let repeat = Repeat(joined.0.clone().into(), joined.1, joined.2);
        steps.splice(count - taken.., [repeat]);
        return true;
    }
    false
}

/// One expression for two alternatives, if they have something in common.
fn either(a: &Expression, b: &Expression) -> Option<Expression> {
    if let (Letters(a), Letters(b)) = (a, b) {
        return Some(Letters(a.union(b)));
    } else if !a.is_plain() || !b.is_plain() {
        return None;
    }
    let ((body, min, max), (other, least, most)) = (a.rounds(), b.rounds());
    let reaches = |max: Option<u32>, min: u32| max.is_none_or(|max| max + 1 >= min);
    if body == other && reaches(max, least) && reaches(most, min) {
        return Some(body.clone().repeated(min.min(least), max.zip(most).map(|it| it.0.max(it.1))));
    }
    let (a, b) = (a.steps(), b.steps());
    let front = a.iter().zip(b).take_while(|(a, b)| a == b).count();
    let back =
        a[front..].iter().rev().zip(b[front..].iter().rev()).take_while(|(a, b)| a == b).count();
    let middle =
        |steps: &[Expression]| Expression::sequence(steps[front..steps.len() - back].into());
    let around =
        |middle| Expression::sequence([&a[..front], &[middle], &a[a.len() - back..]].concat());
    (front + back > 0).then(|| around(Expression::choice(vec![middle(a), middle(b)])))
}
