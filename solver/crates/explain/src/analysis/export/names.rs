//! Names that other solvers accept. cvc5 refuses to declare a name that any of its theories uses,
//! so a variable `select` is written as `select_2`.

use alloc::format;
use alloc::string::{String, ToString};

use readers::smt::reserved_names;
use terms::smtlib::Symbol;

use crate::analysis::Namer;

/// What cvc5 or Z3 has a meaning for, besides our own operators and the two families below.
/// Bars around such a name do not help.
const TAKEN: &str = "_ ! as exists forall lambda let match par if iff rem \
    / /_total ^ ** div_total mod_total piand is_int to_int to_real \
    exp sqrt sin cos tan csc sec cot arcsin arccos arctan arccsc arcsec arccot \
    select store eqrange bag tuple sep pto wand concat sbv_to_int ubv_to_int \
    fp RNA RNE RTN RTP RTZ roundNearestTiesToAway roundNearestTiesToEven \
    roundTowardNegative roundTowardPositive roundTowardZero";

/// Theories whose operators are named like `set.union`.
const THEORIES: &str = "bag char ff fp int nullable re real rel sep seq set str table tuple";

/// What follows `bv` in the operators on bit-vectors.
const BIT_VECTORS: &str = "2nat add and ashr comp ite lshr mul nand neg nego nor not or redand \
    redor saddo sdiv sdivo sge sgt shl sle slt smod smulo srem ssubo sub uaddo udiv uge ugt ule \
    ult umulo urem usubo xnor xor";

fn is_taken(name: &str) -> bool {
    let has = |list: &str, word: &str| list.split(' ').any(|listed| listed == word);
    has(TAKEN, name)
        || name.split_once('.').is_some_and(|(theory, _)| has(THEORIES, theory))
        || name.strip_prefix("bv").is_some_and(|operator| has(BIT_VECTORS, operator))
        || reserved_names().any(|reserved| reserved == name)
}

/// A symbol like `wanted` that has not been given out, as it is written in a script.
pub(super) fn fresh_symbol(namer: &mut Namer, wanted: &str) -> String {
    // The standard bans a backslash, and keeps names that start with `@` or `.` for solvers.
    let mut wanted = wanted.replace('\\', "_");
    if wanted.starts_with(['@', '.']) {
        wanted = format!("v{wanted}");
    }
    if is_taken(&wanted) {
        namer.avoid(&wanted);
    }
    Symbol(&namer.fresh(&wanted)).to_string()
}
