//! The step that makes branch and bound finish on unbounded problems.
//!
//! Branching on variables can follow an unbounded polyhedron for ever. Branching on sums that the
//! polyhedron bounds cannot, so this finds the bounded constraints and takes a lattice basis of
//! the sums that they span. If one of those is fractional at the current point, it is the branch.
//! If none is, what is left after fixing them widens without end in every direction. It then holds
//! a unit cube, whose centre rounds to a solution.
//!
//! The ideas are from Dillig, Dillig and Aiken, "Cuts from Proofs" (2009); Bromberger and
//! Weidenbach, "Fast Cube Tests for LIA Constraint Solving" (2016); and Bromberger, "A Reduction
//! from Unbounded Linear Mixed Arithmetic Problems into Bounded Problems" (2018).

use alloc::vec::Vec;

use base::{Budget, SharedSort, Stop};

use super::lattice::Lattice;
use super::{Bound, Int, IntVar, Linear, Ratio, Side, Simplex};

/// A lower and an upper limit, indexed by [`Side`].
pub(crate) type Range = [Option<Int>; 2];

pub(crate) enum Finding {
    /// A sum with coprime coefficients whose value at the current point is fractional.
    Split(Linear),
    /// New values for some plain variables, which make the point whole and keep it in range.
    Point(Vec<(IntVar, Int)>),
}

/// The constraints that are connected to a fractional variable, over coordinates of their own.
struct Polyhedron<'a> {
    budget: &'a Budget,
    /// The simplex variable behind each original coordinate, and its value.
    vars: Vec<IntVar>,
    values: Vec<Ratio>,
    /// The range of each of the lattice's rows.
    ranges: Vec<&'a Range>,
    lattice: Lattice,
}

fn width(range: &Range) -> Option<Int> {
    Some(range[1].as_ref()? - range[0].as_ref()?)
}

/// Makes progress towards an integer point within `ranges`, which has an entry for each variable
/// of the simplex. The simplex must be at a rational point within them.
pub(crate) fn examine<T: Copy>(
    simplex: &Simplex<T>,
    ranges: &[Range],
) -> Result<Option<Finding>, Stop> {
    let mut polyhedron = Polyhedron::around_fractions(simplex, ranges)?;
    let is_equation = |range: &&Range| width(range).is_some_and(|width| width.is_zero());
    let equations: Vec<bool> = polyhedron.ranges.iter().map(is_equation).collect();
    if let Some(finding) = polyhedron.pin_and_round(&equations)? {
        return Ok(Some(finding));
    }
    let bounded = polyhedron.bounded_rows()?;
    polyhedron.pin_and_round(&bounded)
}

impl<'a> Polyhedron<'a> {
    fn around_fractions<T: Copy>(
        simplex: &'a Simplex<T>,
        ranges: &'a [Range],
    ) -> Result<Self, Stop> {
        let budget = &simplex.budget;
        let is_limited = |var: IntVar| ranges[var.index()].iter().any(Option::is_some);
        let is_plain = |var: IntVar| simplex.definition(var).is_none();
        let mut stack: Vec<IntVar> =
            simplex.vars().filter(|&var| is_plain(var) && !simplex.value(var).is_whole()).collect();
        let mut reached = alloc::vec![false; ranges.len()];
        while let Some(var) = stack.pop() {
            if !core::mem::replace(&mut reached[var.index()], true) {
                let parts = simplex.definition(var).map_or(&[][..], Linear::terms);
                budget.spend(1 + parts.len())?;
                stack.extend(parts.iter().map(|term| term.0));
                stack.extend(simplex.uses(var).filter(|&sum| is_limited(sum)));
            }
        }
        let members = || simplex.vars().filter(|var| reached[var.index()]);
        let vars: Vec<IntVar> = members().filter(|&var| is_plain(var)).collect();
        let coordinate = |var: &IntVar| IntVar(vars.partition_point(|other| other < var) as u32);
        let localise = |var| -> Linear {
            simplex.expand(var).terms().iter().map(|(v, a)| (coordinate(v), a.clone())).collect()
        };
        let (rows, ranges) = members()
            .filter(|&var| is_limited(var))
            .map(|var| (localise(var), &ranges[var.index()]))
            .unzip();
        let values = vars.iter().map(|&var| simplex.value(var).clone()).collect();
        Ok(Self { budget, lattice: Lattice::new(vars.len(), rows), vars, values, ranges })
    }

    /// Pins the coordinates that the chosen rows determine, narrowest row first, and looks for a
    /// cube in the others.
    fn pin_and_round(&mut self, chosen: &[bool]) -> Result<Option<Finding>, Stop> {
        let mut rows: Vec<usize> = (0..chosen.len()).filter(|&row| chosen[row]).collect();
        rows.shared_sort_by_key(|&row| {
            let width = width(self.ranges[row]);
            (width.is_none(), width, self.lattice.rows[row].terms().len())
        });
        for row in rows {
            let Some(coordinate) = self.lattice.isolate(row, self.budget)? else { continue };
            let form = self.lattice.forms[coordinate.index()].terms();
            let value =
                form.iter().fold(Ratio::ZERO, |v, (x, a)| v.plus(&self.values[x.index()], a));
            let Some(whole) = value.as_int() else {
                let sum = form.iter().map(|(x, a)| (self.vars[x.index()], a.clone())).collect();
                return Ok(Some(Finding::Split(sum)));
            };
            self.lattice.pinned[coordinate.index()] = Some(whole.clone());
        }
        let point = self.cube()?.map(|point| self.lattice.original(point));
        Ok(point.map(|point| Finding::Point(self.vars.iter().copied().zip(point).collect())))
    }

    /// A simplex over the free coordinates. For each row that has any, it gives the row's index,
    /// the variable for its free part, and the value of its pinned part.
    #[expect(clippy::type_complexity)]
    fn relaxation(&self) -> Result<(Simplex<usize>, Vec<(usize, IntVar, Int)>), Stop> {
        let mut simplex = Simplex::new(self.budget);
        for _ in &self.vars {
            simplex.new_var();
        }
        let mut sums = Vec::new();
        for (index, row) in self.lattice.rows.iter().enumerate() {
            self.budget.spend(4 + row.terms().len())?;
            let mut pinned = Int::ZERO;
            let mut free = Vec::new();
            for (var, factor) in row.terms() {
                match &self.lattice.pinned[var.index()] {
                    Some(value) => pinned += value * factor,
                    None => free.push((*var, factor.clone())),
                }
            }
            if !free.is_empty() {
                sums.push((index, simplex.new_sum(free.into_iter().collect()), pinned));
            }
        }
        Ok((simplex, sums))
    }

    /// Looks for a point so far inside every range that rounding it cannot leave one.
    fn cube(&self) -> Result<Option<Vec<Int>>, Stop> {
        let (mut simplex, sums) = self.relaxation()?;
        for (row, sum, pinned) in sums {
            let terms = simplex.definitions[sum.index()].terms();
            // Rounding moves the sum by at most half its norm, and to a whole number.
            let margin = terms.iter().fold(Int::ZERO, |norm, (_, a)| norm + a.abs()) / Int::from(2);
            if width(self.ranges[row]).is_some_and(|width| width < &margin + &margin) {
                return Ok(None);
            }
            for (side, inwards) in [(Side::Lower, margin.clone()), (Side::Upper, -margin)] {
                if let Some(limit) = &self.ranges[row][side as usize] {
                    let limit = limit - &pinned + inwards;
                    simplex.set_bound(sum, side, Some(Bound { limit, tag: row }));
                }
            }
        }
        if simplex.check()?.is_some() {
            return Ok(None);
        }
        let coordinates = self.lattice.pinned.iter().zip(simplex.vars());
        let round = |var| simplex.value(var).round();
        Ok(Some(coordinates.map(|(pin, var)| pin.clone().unwrap_or_else(|| round(var))).collect()))
    }

    /// Which rows are bounded on both sides, if only by way of other rows. It asks for a direction
    /// that leads away from every one-sided limit; the rows in a conflict have none.
    fn bounded_rows(&self) -> Result<Vec<bool>, Stop> {
        let mut bounded: Vec<bool> = self.ranges.iter().map(|r| width(r).is_some()).collect();
        let (mut simplex, sums) = self.relaxation()?;
        let mut sum_of = alloc::vec![None; bounded.len()];
        let mut flat = Vec::new();
        for (row, sum, _) in sums {
            sum_of[row] = Some(sum);
            let (side, limit) = match self.ranges[row] {
                [Some(_), None] => (Side::Lower, Int::ONE),
                [None, Some(_)] => (Side::Upper, -Int::ONE),
                _ => {
                    flat.push(row);
                    continue;
                }
            };
            simplex.set_bound(sum, side, Some(Bound { limit, tag: row }));
        }
        loop {
            for row in flat {
                bounded[row] = true;
                let Some(sum) = sum_of[row] else { continue };
                for side in Side::BOTH {
                    simplex.set_bound(sum, side, Some(Bound { limit: Int::ZERO, tag: row }));
                }
            }
            let Some(conflict) = simplex.check()? else { return Ok(bounded) };
            flat = conflict;
        }
    }
}
