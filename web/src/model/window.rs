//! What frames the work: the page's mode, its folded panes, and what lies on top of it.

use std::rc::Rc;

use backstitch::trace::{Figure, Picture};

#[derive(Clone, Debug, PartialEq)]
pub struct Window {
    pub mode: Mode,
    /// Indexed by [`Pane`].
    pub is_folded: [bool; 3],
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
}

impl Window {
    pub fn new(mode: Mode) -> Self {
        Self { mode, is_folded: [mode == Mode::Embed, false, false], dialog: None, notice: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Desk,
    Present,
    Embed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pane {
    Editor,
    Program,
    Tree,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Dialog {
    Examples,
    Options,
    Export,
    Help,
    Fragment,
    Values,
    Teach,
    Note,
    QrCode,
    HandIn,
    /// Text for the user to copy, where the clipboard is blocked.
    Copy(String),
    Inspect(Figure, Rc<Picture>),
}

impl Dialog {
    /// Whether it removes things, and so offers Undo and stays open for it.
    pub fn has_undo(&self) -> bool {
        matches!(self, Self::Examples | Self::Teach)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    /// Goes away by itself.
    Passing(String),
    /// The same, with a button for Undo.
    Undoable(String),
    /// Stays until it is dismissed.
    Problem(String),
}
