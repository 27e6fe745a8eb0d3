//! Reading lessons, writing them, and taking them away.

pub mod course;
pub mod exercise;
pub mod hand_in;
pub mod lesson;
pub mod long_note;
pub mod menu;
pub mod note;
pub mod quiz;
mod setting;
pub mod takeaway;
