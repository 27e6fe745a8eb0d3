//! What the native command and `npx backstitch` share, so that they print the same reports.
//!
//! Each of them reads its own flags, and supplies a [`Disk`], a [`Timer`] and somewhere to print. Then
//! [`answer`] solves one program, and [`test`] runs all the checks under some paths.

mod all;
mod channel;
mod draw;
mod host;
pub mod json;
mod places;
mod project;
mod replay;
mod report;
mod single;
mod suite;

pub use self::channel::Channel;
pub use self::host::{Disk, Kind, Request, Timer};
pub use self::project::Project;
pub use self::report::{Reporter, Style};
pub use self::single::{answer, is_script, read};
pub use self::suite::{TEST_SECONDS, test};
