//! The page's state and the formats that it is stored in. Nothing here needs a browser.

pub mod bookmark;
pub mod changes;
pub mod counterexample;
pub mod document;
pub mod drafts;
pub mod examples;
pub mod first_release;
pub mod lesson;
pub mod link;
pub mod literal;
pub mod markup;
pub mod outline;
pub mod palette;
pub mod pictures;
pub mod question;
pub mod reducer;
pub mod revision;
pub mod selection;
pub mod snapshot;
pub mod source;
pub mod state;
pub mod test_file;
pub mod timeline;
pub mod tree;
