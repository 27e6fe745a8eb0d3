//! What the page and the worker say to each other about inputs and exercises.

use std::rc::Rc;

use backstitch::trace::{Picture, Text};
use backstitch::{Span, Spelling};
use serde::{Deserialize, Serialize};

/// The text in an input's field. A string needs no quotes there, and has JavaScript's escapes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Given {
    /// The input's label.
    pub input: String,
    pub text: String,
    /// Whether the user has typed it. Only then does it narrow the values of the other inputs.
    pub is_fixed: bool,
}

/// What becomes of some inputs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tried {
    /// Each with the value that it had.
    pub inputs: Vec<Given>,
    /// The inputs that are strings.
    pub strings: Vec<String>,
    /// Statements, or for JavaScript calls.
    pub lines: Vec<TriedLine>,
    /// Whether they take the path, or break an `assert`.
    pub gets_through: bool,
    /// Says so, or where they stop.
    pub sentence: Text,
    /// The constraints of the step, each with whether it holds of them.
    pub constraints: Vec<(Text, bool)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TriedLine {
    pub span: Span,
    pub number: usize,
    pub code: String,
    /// The value that it gives, if it gives one.
    pub value: Option<Text>,
    /// Whether the run ends here.
    pub stops: bool,
}

/// All the values of one input.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct AllInputs {
    /// The minimal automaton, with the run of the input's own text.
    pub drawing: Drawing,
    pub is_exact: bool,
    pub spelling: Option<Spelling>,
    /// As the program's language writes them, and as a field does.
    pub shortest: Vec<(String, String)>,
    /// Some lengths from the shortest on, each with how many words have it.
    pub counts: Vec<(usize, String)>,
}

/// An automaton or a transducer, with the states of a run to light.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Drawing {
    pub caption: Text,
    pub picture: Rc<Picture>,
    pub run: Vec<u32>,
}

/// An exercise as the student sees it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Task {
    pub prompt: Text,
    pub form: Form,
    /// What is given.
    pub drawings: Vec<Drawing>,
    /// What must still hold of a mended program.
    pub examples: Vec<String>,
    /// An answer, if the solver can work one out.
    pub solution: Option<Text>,
    pub marking: Option<Marking>,
}

/// How an answer is entered, and so what its text is.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Form {
    /// A field for each of these inputs. The answer has a line for each.
    Inputs(Vec<String>),
    Language,
    /// Lines of the program, which start out as these.
    Code(String),
    /// A box for each pair of these states. The answer is pairs of indices, as `0-1 1-1`.
    Pairs(Vec<String>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Grade {
    Right,
    Wrong,
    /// It has not been checked, cannot be read, or is too hard to decide.
    #[default]
    Open,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Marking {
    pub grade: Grade,
    pub sentence: Text,
    /// What the step's function makes of the word that is wrong.
    pub reasons: Vec<Text>,
    /// The run that shows why: through automata, or through the program.
    pub drawings: Vec<Drawing>,
    pub lines: Vec<TriedLine>,
}
