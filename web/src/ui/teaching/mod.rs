//! Reading lessons, writing them, and taking them away.

pub mod course;
pub mod lesson;
pub mod long_note;
pub mod menu;
pub mod note;
pub mod quiz;
pub mod takeaway;
