//! The instructions that a text is compiled to.
//!
//! A function is a list of instructions over numbered registers. `return s ? s + "!" : ""` becomes:
//!
//! ```text
//! 0  r0 = Argument(0)
//! 1  unless r0 jump to 4
//! 2  r1 = Binary(Add) r0, "!"
//! 3  jump to 5
//! 4  r1 = Copy ""
//! 5  return r1
//! ```
//!
//! Every jump goes forwards, and a loop is a range that is run again and again. So whoever follows the list
//! from top to bottom has seen every way into an instruction before it runs, and can merge them there.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use base::{Span, Word};

pub type Name = Rc<str>;

/// A register of the running function. Each starts as `undefined`.
pub type Register = u32;

/// The index of an instruction. The length of the list is one too, and there the function returns `undefined`.
pub type Label = usize;

/// One file.
pub struct Module {
    /// Its top level, as a function.
    ///
    /// For CommonJS, `this` and the arguments are as in Node: `exports`, `require`, `module`, `__filename`
    /// and `__dirname`. For an ES module, the one argument is its namespace object. The code first gives
    /// that a getter for each export, so that bindings are live, and a cycle of imports finds them.
    pub code: Rc<Code>,
    /// Whether it has an `import`, an `export` or `import.meta`, or its name says so.
    pub is_es: bool,
    /// What it imports, and the text in each call `require("…")`, in order.
    pub requests: Vec<Request>,
    /// The functions that its top level declares, or starts a variable with, in order.
    pub functions: Vec<(Name, Rc<Code>)>,
    /// Its variables and exports that may hold a function, whether or not they are among those.
    pub possible_functions: Vec<(Name, Span)>,
    /// The names that it imports, each with its request and with the export, unless it is the namespace.
    pub imports: Vec<(Name, usize, Option<Name>)>,
}

pub struct Request {
    pub specifier: String,
    /// Whether it is a call of `require`, and no `import`.
    pub is_require: bool,
    pub span: Span,
}

/// A function.
pub struct Code {
    /// What its property `name` holds, unless that takes a computed key.
    pub name: Option<Name>,
    pub kind: Kind,
    pub is_strict: bool,
    pub is_async: bool,
    pub is_generator: bool,
    pub parameters: Vec<Parameter>,
    /// Whether it can see more arguments than it has parameters, by `...rest` or `arguments`.
    pub sees_all_arguments: bool,
    /// The variables that it takes from the functions around it. Their cells are in its first registers.
    pub captures: Vec<Capture>,
    pub registers: u32,
    pub instructions: Vec<Instruction>,
    /// All of it, and the part before its body.
    pub span: Span,
    pub head: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Written with `function`. It can be called, and used with `new`.
    Plain,
    /// An arrow, a method, an accessor, a generator, an `async` function or a top level: `new` throws.
    Method,
    /// A class, which only `new` can call.
    Class,
    /// A class with `extends`. It is given no `this`, and gets one from `super(…)`.
    DerivedClass,
}

pub struct Parameter {
    /// A pattern such as `{ a }` has none.
    pub name: Option<Name>,
    pub span: Span,
    pub has_default: bool,
    pub is_rest: bool,
    /// Its type as TypeScript's text has it, such as `string`.
    pub annotation: Option<Span>,
}

pub struct Capture {
    pub name: Name,
    /// Whether this function, or one within it, assigns to the variable.
    pub is_assigned: bool,
}

pub struct Instruction {
    pub action: Action,
    pub span: Span,
    /// Where the run goes on if this throws. Without one, the function throws.
    pub handler: Option<Handler>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Handler {
    pub label: Label,
    /// It gets what was thrown.
    pub register: Register,
}

pub enum Action {
    /// `to = operation(operands…)`.
    Compute {
        to: Option<Register>,
        operation: Operation,
        operands: Vec<Operand>,
    },
    Jump(Label),
    /// Jumps if the truthiness of `test` is `when`.
    Branch {
        test: Operand,
        when: bool,
        label: Label,
    },
    Loop(Loop),
    Return(Operand),
    Throw(Operand),
    /// Throws on what a handler caught only to clean up, as `finally` does. Its place is still the first one.
    Rethrow(Register),
}

/// Runs the instructions between itself and `end`, round after round. Coming to `end` starts the next round.
/// The loop is left by a jump to a later label, or by a return or a throw.
pub struct Loop {
    /// The index of the loop's last instruction, a jump to the next one, which is never run.
    pub end: Label,
    /// The instructions that decide whether there is another round. It is empty for `while (true)`.
    pub test: Range<Label>,
    /// For `for…of` and `for…in`, the register with the iterator.
    pub iterator: Option<Register>,
    /// The registers from this one on hold nothing that a later round, or the code after the loop, reads.
    pub first_scratch: Register,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Operand {
    Register(Register),
    Undefined,
    Null,
    Bool(bool),
    Number(f64),
    /// In UTF-16 code units.
    String(Word),
}

/// Each is shown with its operands. It gives `undefined` unless it says otherwise.
#[derive(Clone)]
#[cfg_attr(test, derive(Debug))]
pub enum Operation {
    /// `value`: gives it.
    Copy,
    /// `value`: gives it, for the register of this variable.
    Assign(Name),

    /// `value?`: gives a new cell for a variable that a function captures, or that may be used too early.
    /// Without a value, its declaration has not run yet. That is so of `this` before `super(…)` too.
    NewCell(Name),
    /// `cell`: gives what it holds. It must hold something.
    Read,
    /// `cell, value`: an assignment. The cell must hold something.
    Write,
    /// `cell, value`: a declaration, or a write to a `var`.
    Initialise,
    /// `cell`: tells the host of a variable at the top level of the main file, each of which has a cell.
    /// These come before the first statement and the first import.
    Expose {
        is_var: bool,
    },
    /// An assignment to a constant or an import, which throws.
    AssignConstant(Name),
    /// Gives the global of this name. Under `typeof` it need not exist.
    Global {
        name: Name,
        may_be_missing: bool,
    },
    /// `value`.
    SetGlobal(Name),

    /// Gives an argument, or `undefined`.
    Argument(u32),
    /// Gives an array of the arguments from this one on.
    Rest(u32),
    /// `cells…`: gives the `arguments` object. The first items are other names for these cells, which a
    /// function that is not strict passes if it has plain parameters only.
    Arguments,
    /// Gives the receiver: boxed, or the global object for none, unless the function is strict.
    This,
    NewTarget,
    /// Gives the running function.
    Callee,

    /// `value`.
    Unary(Unary),
    /// `left, right`.
    Binary(Binary),

    /// `object, key, receiver?`: gives a property. `super.a` has a receiver of its own.
    Get,
    /// `object, key, value, receiver?`.
    Set,
    /// `object, key`: gives a Boolean.
    Delete,
    /// `object, key, value`: adds an own property, with no regard to setters.
    Define {
        part: Part,
        is_enumerable: bool,
    },
    /// `object, source, keys…`: defines the source's own enumerable properties, but for these keys.
    CopyProperties,
    /// `object`: gives its prototype.
    PrototypeOf,
    /// `object, prototype`: `{ __proto__: prototype }`.
    SetPrototype,
    /// `class, parent`: links the two, and their prototypes, as `extends` does.
    Inherit,
    /// Gives a new key for a private name such as `#a`.
    PrivateKey(Name),

    /// Gives `{}`.
    Object,
    /// `items…`: gives an array.
    Array,
    /// `array, item?`: adds an item, or a hole.
    Push,
    /// `array, iterable`: adds all its items.
    Append,
    /// Gives a new regex. The source has not been checked.
    Regex {
        source: Word,
        flags: Name,
    },
    /// `cells…`: gives a function that has captured these. A plain one or a class has its `prototype`.
    Closure(Rc<Code>),
    /// `strings, raw strings`: gives the frozen first argument of a tag, the same for each run of this
    /// instruction.
    TemplateObject,
    /// `parts…`: gives these strings as one.
    Concat,

    /// `function, this, arguments…`.
    Call,
    /// `function, this, array`.
    Apply,
    /// `class, new.target, arguments…`.
    New,
    /// `class, new.target, array`.
    Construct,

    /// `iterable`: gives an iterator.
    Iterate,
    /// `object`: gives an iterator over the keys that `for…in` takes.
    IterateKeys,
    /// `iterator`: moves on, and gives whether there was an item. Once there was none, there never is.
    Step,
    /// `iterator`: gives the item that it has moved to, or `undefined` if there was none.
    Current,
    /// `iterator`: gives an array of the items that are left.
    Remaining,
    /// `iterator`: calls its `return`, unless it has ended or its own `next` has thrown. On the way out of
    /// a `throw`, whatever that gives or throws is ignored.
    Close {
        is_throwing: bool,
    },

    /// Gives the namespace object of this request. What that holds is not known until its module starts.
    Namespace(usize),
    /// Runs the module of this request if it has not started.
    Import(usize),
    /// `namespace, key`: the export of that name must exist, unless that module is still running its own
    /// imports. `usize` is the request.
    RequireExport(usize),
    /// `namespace, key, getter`: adds an export.
    Export,
    /// `namespace, other`: `export * from`.
    ExportAll,
    /// `namespace, others…`: it gets no more exports. The others are those of its `export * from`.
    EndExports,

    /// `operands…`: what is not modelled, as a noun such as "a generator". It may do anything to its
    /// operands, and gives a value that is not known.
    Unmodelled(&'static str),
}

/// What [`Operation::Define`] is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Value,
    Getter,
    Setter,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    Not,
    Minus,
    Plus,
    /// `~`.
    Invert,
    TypeOf,
    /// Whether it is `null` or `undefined`.
    IsNullish,
    /// The conversion in a template.
    ToString,
    /// The conversion of a computed key. It may leave any primitive as it is, since no one can tell.
    ToKey,
    /// Throws for `null` and `undefined`, as `{} = value` does.
    RequireObject,
    /// Whether it is an object or a function.
    IsObject,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Equal { is_strict: bool, is_negated: bool },
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    InstanceOf,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
}
