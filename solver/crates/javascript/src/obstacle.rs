//! Places past which a program is not followed.

use alloc::format;
use alloc::rc::Rc;
use alloc::string::String;

use base::Span;
use readers::{Diagnostic, Position};
use terms::Reason;

use crate::link::{MAIN, Program};

/// A place in one of the program's files.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Site {
    pub file: usize,
    pub span: Span,
}

pub(crate) struct Obstacle {
    pub kind: Kind,
    /// Its span is in the main file. For another file's code, that is the call or import that led there.
    pub error: Diagnostic,
    pub site: Site,
    /// For the use of an unknown value, what that value came from.
    pub cause: Option<Rc<Obstacle>>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// A loop has gone round more often than this run follows. A higher bound would go further.
    Bound,
    /// It is not modelled on these inputs, or it has met a limit.
    Open,
    /// It is not modelled, whatever the inputs.
    Unsupported,
    /// As that, and it may have changed anything at all, as `eval` can.
    Fatal,
}

impl Obstacle {
    /// The obstacle that it all goes back to.
    pub fn root(&self) -> &Obstacle {
        self.cause.as_deref().unwrap_or(self)
    }
}

impl Program {
    /// A site as `line 3`, or as `lib/a.js:3:1`.
    pub fn name_of(&self, site: Site) -> String {
        let file = &self.files[site.file];
        let Position { line, column, .. } = Position::of(&file.text, site.span.start);
        if site.file == MAIN {
            format!("line {line}")
        } else {
            format!("{}:{line}:{column}", file.name)
        }
    }

    /// The obstacle as an error in the main file.
    pub fn error(&self, obstacle: &Obstacle) -> Diagnostic {
        let (mut error, root) = (obstacle.error.clone(), obstacle.root());
        if obstacle.site.file != MAIN {
            error.message = format!("in {}, {}", self.name_of(obstacle.site), error.message);
            error.fix = None;
        }
        if obstacle.cause.is_some() {
            if root.site != Site::default() {
                error.message += &format!(" from {}", self.name_of(root.site));
            }
            error.message += &format!(": {}", root.error.message);
            error.help.clone_from(&root.error.help);
        }
        error
    }

    /// The obstacle as the reason for an `unknown`. It ends with its line in the main file.
    pub fn reason(&self, obstacle: &Obstacle) -> Reason {
        self.reason_with(obstacle, None)
    }

    /// The same, with something else to say in place of its help.
    pub fn reason_with(&self, obstacle: &Obstacle, remark: Option<String>) -> Reason {
        let Diagnostic { message, help, span, .. } = self.error(obstacle);
        let (help, line) =
            (remark.or(help).map(|it| format!("; {it}")), self.name_of(Site { file: MAIN, span }));
        Reason::Incomplete(format!("{message}{} ({line})", help.unwrap_or_default()))
    }
}
