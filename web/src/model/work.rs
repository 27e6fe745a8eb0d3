//! Whose the program on screen is.

#[derive(Clone, Debug, PartialEq)]
pub struct Work {
    pub origin: Origin,
    /// Counts the documents opened. The editor starts afresh with each.
    pub edition: u32,
}

/// Where the document came from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    /// An example, a lesson or something else that is not the user's to lose.
    Library,
    Link,
    Draft(u64),
    /// The user has typed it, changed it or opened it from a file, so it needs saving.
    Own,
}
