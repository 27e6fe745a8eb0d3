//! The numbers of strings and of their classes, which every module here speaks in.

use base::id_type;

id_type! {
    /// A string of the formula: one of the problem's variables, or the value of a term.
    pub struct StrId;
}

id_type! {
    /// A class of strings that a conjunction makes equal.
    pub struct ClassId;
}
