//! Finds the assignments in a problem, which SMT-LIB writes as equations.

use alloc::vec;
use alloc::vec::Vec;

use base::{Budget, Map, Set, Span, Stop};
use terms::{Op, Problem, Role, Sort, TermId, Terms};

/// The most alternatives that are told apart. Later ones count as holding together.
const MAX_BRANCHES: usize = 10_000;

/// How often one formula is walked for different alternatives before it counts as in all of them.
const MAX_VISITS: u8 = 8;

/// The memory for each formula that is walked, with its atom and its share of the tables.
const BYTES_PER_VISIT: usize = 128;

/// An atom, as some paths through the formula need it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Atom {
    pub term: TermId,
    pub holds: bool,
    pub span: Span,
    pub is_assignment: bool,
    /// Whether every path needs it.
    pub is_certain: bool,
    pub branch: usize,
}

/// One alternative of a disjunction. Branch 0 is the whole problem.
#[derive(Clone, Copy, Default)]
struct Branch {
    parent: usize,
    /// The first alternative of the same disjunction.
    first: usize,
}

pub(super) struct Shape {
    pub atoms: Vec<Atom>,
    branches: Vec<Branch>,
}

/// The atoms that define variables.
#[derive(Default)]
pub(super) struct Definitions {
    /// For each variable, its definitions on different paths: the value or the call, and the atom.
    pub of: Map<TermId, Vec<(TermId, Atom)>>,
    /// The atoms that are definitions, or that follow from them.
    pub atoms: Set<TermId>,
}

impl Shape {
    pub fn of(terms: &Terms, problem: &Problem, budget: &Budget) -> Result<Self, Stop> {
        let mut shape = Self { atoms: Vec::new(), branches: vec![Branch::default()] };
        let (mut seen, mut visits) = (Set::default(), Map::<TermId, u8>::default());
        for statement in &problem.statements {
            let is_assignment = matches!(statement.role, Role::Assignment(_));
            let mut pending = vec![(statement.formula, true, 0, true)];
            while let Some((term, holds, mut branch, is_certain)) = pending.pop() {
                budget.poll()?;
                budget.fits(seen.len(), BYTES_PER_VISIT)?;
                let count = visits.entry(term).or_default();
                *count = count.saturating_add(1);
                branch = if *count > MAX_VISITS { 0 } else { branch };
                if !seen.insert((term, holds, branch, is_certain)) {
                    continue;
                }
                let (op, args) = (terms.op(term), terms.args(term));
                budget.reserve(args.len(), size_of::<(TermId, usize)>())?;
                let either_way =
                    |&arg: &TermId| [true, false].map(|holds| (arg, holds, branch, false));
                match op {
                    Op::Not => pending.push((args[0], !holds, branch, is_certain)),
                    Op::And | Op::Or if (op == Op::And) == holds || args.len() == 1 => {
                        pending
                            .extend(args.iter().rev().map(|&arg| (arg, holds, branch, is_certain)));
                    }
                    Op::And | Op::Or => {
                        let first = shape.branches.len();
                        for &arg in args.iter().rev() {
                            pending.push((arg, holds, shape.branch(branch, first), false));
                        }
                    }
                    Op::Ite => {
                        let first = shape.branches.len();
                        for (arg, condition) in [(args[2], false), (args[1], true)] {
                            let side = shape.branch(branch, first);
                            pending.extend([
                                (arg, holds, side, false),
                                (args[0], condition, side, false),
                            ]);
                        }
                    }
                    Op::Equal if terms.sort(args[0]) == Sort::Bool => {
                        pending.extend(args.iter().flat_map(either_way));
                    }
                    _ => {
                        let span = statement.span;
                        shape.atoms.push(Atom {
                            term,
                            holds,
                            span,
                            is_assignment,
                            is_certain,
                            branch,
                        });
                    }
                }
            }
        }
        Ok(shape)
    }

    fn branch(&mut self, parent: usize, first: usize) -> usize {
        if self.branches.len() >= MAX_BRANCHES {
            return parent;
        }
        self.branches.push(Branch { parent, first });
        self.branches.len() - 1
    }

    /// Whether no path needs both atoms, because they are in different alternatives.
    fn are_exclusive(&self, a: &Atom, b: &Atom) -> bool {
        let (mut a, mut b) = (a.branch, b.branch);
        while a != b {
            if a > 0 && b > 0 && self.branches[a].first == self.branches[b].first {
                return true;
            }
            let later = if a > b { &mut a } else { &mut b };
            *later = self.branches[*later].parent;
        }
        false
    }

    /// Takes as a definition each equation that can be one: assignments first, and equations
    /// between variables last, since those can be read either way round. There may be cycles.
    pub fn definitions(
        &self,
        terms: &Terms,
        admits: impl Fn(&Atom) -> bool,
        budget: &Budget,
    ) -> Result<Definitions, Stop> {
        let is_variable = |term: &TermId| terms.as_variable(*term).is_some();
        budget.reserve(self.atoms.len(), 2 * size_of::<&Atom>())?;
        let mut atoms: Vec<&Atom> = self.atoms.iter().filter(|a| a.holds && admits(a)).collect();
        atoms.sort_by_key(|a| {
            (
                !a.is_assignment,
                !a.is_assignment
                    && terms.args(a.term).iter().all(is_variable)
                    && terms.op(a.term) == Op::Equal,
            )
        });
        let mut found = Definitions::default();
        for atom in atoms {
            budget.poll()?;
            let readings = match (terms.op(atom.term), terms.args(atom.term)) {
                (Op::Call(_), &[.., result]) => vec![(result, atom.term)],
                (Op::Equal, &[a, b]) if terms.sort(a) == Sort::String => {
                    let is_test = !atom.is_assignment && (terms.is_ground(a) || terms.is_ground(b));
                    if is_test { continue } else { vec![(a, b), (b, a)] }
                }
                _ => continue,
            };
            for (variable, value) in readings {
                let (variable, value) = (found.root(terms, variable), found.root(terms, value));
                if variable == value {
                    found.atoms.insert(atom.term);
                    break;
                }
                let earlier =
                    found.of.get(&variable).map_or(&[][..], |all| &all[..all.len().min(64)]);
                let is_apart = |(_, other): &(TermId, Atom)| {
                    other.term == atom.term || self.are_exclusive(atom, other)
                };
                // Each comparison may walk up all the branches.
                budget.spend(earlier.len() * self.branches.len() / 64)?;
                if is_variable(&variable) && earlier.iter().all(is_apart) {
                    found.of.entry(variable).or_default().push((value, *atom));
                    found.atoms.insert(atom.term);
                    break;
                }
            }
        }
        Ok(found)
    }
}

impl Definitions {
    /// The variable that this one is another name for on every path, or else the term itself.
    fn root(&mut self, terms: &Terms, term: TermId) -> TermId {
        let mut root = term;
        while let Some(&[(value, atom)]) = self.of.get(&root).map(Vec::as_slice)
            && atom.is_certain
            && terms.as_variable(value).is_some()
        {
            root = value;
        }
        let mut alias = term;
        while alias != root
            && let Some(definitions) = self.of.get_mut(&alias)
        {
            alias = core::mem::replace(&mut definitions[0].0, root);
        }
        root
    }

    /// The place of a definition that depends on itself, if there is one.
    pub fn cycle(&self, terms: &Terms, budget: &Budget) -> Result<Option<Span>, Stop> {
        let mut roots: Vec<TermId> = self.of.keys().copied().collect();
        roots.sort_unstable_by(|a, b| b.cmp(a));
        let mut is_finished: Map<TermId, bool> = Map::default();
        let mut pending: Vec<_> =
            roots.into_iter().map(|root| (root, Span::default(), false)).collect();
        while let Some((term, span, is_leaving)) = pending.pop() {
            budget.poll()?;
            match is_finished.get(&term) {
                _ if is_leaving => _ = is_finished.insert(term, true),
                Some(true) => {}
                Some(false) => return Ok(Some(span)),
                None => {
                    is_finished.insert(term, false);
                    pending.push((term, span, true));
                    pending.extend(arguments(terms, term).iter().map(|&arg| (arg, span, false)));
                    let values = self.of.get(&term).into_iter().flatten();
                    pending
                        .extend(values.map(|(value, atom)| (*value, span.max(atom.span), false)));
                }
            }
        }
        Ok(None)
    }
}

/// A term's arguments, without the result of a call.
pub(super) fn arguments(terms: &Terms, term: TermId) -> &[TermId] {
    match (terms.op(term), terms.args(term)) {
        (Op::Call(_), [arguments @ .., _]) => arguments,
        (_, arguments) => arguments,
    }
}
