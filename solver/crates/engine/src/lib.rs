//! Decides clauses whose literals may compare sums of integers. It knows nothing of strings.
//!
//! `sat` is a CDCL solver with a hook for a theory, `arith` is exact linear integer arithmetic, and
//! `presburger` joins the two into the [`Engine`].
//!
//! Say that 2n is 7 or 8. No integer makes it 7, so n is 4.
//!
//! ```
//! use backstitch_engine::{Answer, Comparison, Engine, Linear};
//!
//! let mut engine = Engine::new(&base::Budget::default());
//! let n = Linear::from(engine.new_int());
//! let [seven, eight] = [7, 8].map(|it| engine.literal(&Comparison::is(&n.scale(&2.into()), it)));
//! engine.add_clause(&[seven, eight]);
//! assert_eq!(engine.solve(&[])?, Answer::Sat);
//! assert_eq!(engine.value(&n), 4.into());
//! assert_eq!(engine.solve(&[seven])?, Answer::Unsat(vec![seven]));
//! # Ok::<(), base::Stop>(())
//! ```

#![no_std]

extern crate alloc;
#[cfg(test)]
extern crate std;

mod arith;
mod presburger;
mod sat;

pub use self::arith::{Comparison, Int, IntVar, Linear, Relation, multipliers};
pub use self::presburger::{Answer, Engine, Lit, length_clauses};
