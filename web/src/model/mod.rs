//! The page's state and the formats that it is stored in. Nothing here needs a browser.

pub mod authoring;
pub mod bookmark;
pub mod changes;
pub mod choices;
pub mod drafts;
pub mod edits;
pub mod examples;
pub mod exercise;
pub mod files;
pub mod first_release;
pub mod frames;
pub mod history;
pub mod lesson;
pub mod link;
pub mod opening;
pub mod outline;
pub mod pictures;
pub mod place;
pub mod progress;
pub mod question;
pub mod ready;
pub mod reducer;
pub mod revision;
pub mod selection;
pub mod snapshot;
pub mod solve;
pub mod state;
pub mod tab;
pub mod test_file;
pub mod timeline;
pub mod tree;
pub mod undo;
pub mod visit;
pub mod window;
pub mod work;

#[cfg(test)]
mod promises;
