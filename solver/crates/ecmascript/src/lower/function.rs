//! Functions: their parameters, their hidden variables such as `this`, and their closures.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::vec::Vec;

use base::Span;

use super::emit::Frame;
use super::hoisting::{Parameters, bound_names};
use super::pattern::Binding;
use super::variables::{VariableId, VariableKind};
use super::{FunctionFacts, Lowering};
use crate::ir::{self, Action, Capture, Code, Kind, Name, Operand, Operation, Register};
use crate::tree::{Function, FunctionKind, Identifier, Parameter, PatternKind, Statement};

/// The hidden variables that an arrow function shares with the function around it.
#[derive(Clone, Copy, Default)]
pub(super) struct Context {
    pub this: VariableId,
    pub new_target: VariableId,
    /// The object that a method is defined on. `super.a` looks at its prototype.
    pub home: Option<VariableId>,
    /// In a class with fields, the function that gives them to a new object.
    pub fields: Option<VariableId>,
    /// In the constructor of a derived class: the class, and whether `super(…)` has been called.
    pub derived: Option<(VariableId, VariableId)>,
}

/// A function with no parameters and no instructions yet. The box keeps it off the stack, as functions nest.
pub(super) fn empty_code(name: Option<Name>, kind: Kind, span: Span, head: Span) -> Box<Code> {
    Box::new(Code {
        name,
        kind,
        is_strict: true,
        is_async: false,
        is_generator: false,
        parameters: Vec::new(),
        sees_all_arguments: false,
        captures: Vec::new(),
        registers: 0,
        instructions: Vec::new(),
        span,
        head,
    })
}

fn plain_name(parameter: &Parameter) -> Option<&Name> {
    match &parameter.target.kind {
        PatternKind::Name(name) => Some(name),
        _ => None,
    }
}

fn describe(parameter: &Parameter) -> ir::Parameter {
    ir::Parameter {
        name: plain_name(parameter).cloned(),
        span: parameter.target.span,
        has_default: parameter.default.is_some(),
        is_rest: parameter.is_rest,
        annotation: parameter.annotation,
    }
}

fn argument(index: usize, parameter: &Parameter) -> Operation {
    if parameter.is_rest {
        Operation::Rest(index as u32)
    } else {
        Operation::Argument(index as u32)
    }
}

impl Lowering<'_> {
    /// Makes a new function the one that is being lowered.
    #[inline(never)]
    pub(super) fn start_frame(&mut self, code: &Code, context: Context) {
        let number = self.functions_met;
        self.functions_met += 1;
        if !self.is_second_walk {
            self.facts.functions.push(FunctionFacts::default());
        }
        let captures = &self.facts.functions[number].captures;
        let frame = Frame {
            number,
            is_strict: code.is_strict,
            is_derived: code.kind == Kind::DerivedClass,
            context,
            captures: captures.iter().map(|&(id, _)| id).zip(0..).collect(),
            top: captures.len() as Register,
            registers: captures.len() as Register,
            ..Frame::default()
        };
        let outer = core::mem::replace(&mut self.frame, frame);
        self.outer_frames.extend((number > 0).then_some(outer));
    }

    /// Lowers an inner function, whose instructions `body` emits, and gives a closure of it.
    pub(super) fn closure(
        &mut self,
        mut code: Box<Code>,
        context: Context,
        body: &mut dyn FnMut(&mut Self, &mut Code),
    ) -> Operand {
        self.start_frame(&code, context);
        self.scoped(|this, _| body(this, &mut code));
        self.end_frame(code)
    }

    /// Goes back to the outer function, and makes a closure there.
    #[inline(never)]
    fn end_frame(&mut self, mut code: Box<Code>) -> Operand {
        code.instructions = self.frame.take_instructions();
        code.registers = self.frame.registers;
        let number = self.frame.number;
        self.frame = self.outer_frames.pop().unwrap_or_default();

        let mut cells = Vec::new();
        if self.is_second_walk {
            for (id, is_assigned) in core::mem::take(&mut self.facts.functions[number].captures) {
                code.captures.push(Capture { name: self.variables[id].name.clone(), is_assigned });
                cells.push(self.locate(id, false));
            }
        }
        let span = code.head;
        self.compute(Operation::Closure(Rc::from(code)), &cells, span)
    }

    /// Declares `this` and `new.target`, as each function but an arrow does.
    pub(super) fn declare_receiver(&mut self, span: Span) {
        let hidden = |this: &mut Self, name: &str, operation| {
            this.declare_as(&name.into(), VariableKind::Hidden, (operation, &[]), span)
        };
        self.frame.context.new_target = hidden(self, "new.target", Operation::NewTarget);
        if self.frame.is_derived {
            let class = hidden(self, "the class", Operation::Callee);
            let has_this = self.declare_hidden("super()", Some(Operand::Bool(false)), span);
            self.frame.context.derived = Some((class, has_this));
            self.frame.context.this = self.declare_hidden("this", None, span);
        } else {
            self.frame.context.this = hidden(self, "this", Operation::This);
        }
    }

    /// Declares `arguments`, whose first items are other names for the variables `mapped`.
    pub(super) fn declare_arguments(&mut self, mapped: &[VariableId], span: Span) -> VariableId {
        let name = "arguments".into();
        if self.is_second_walk && !self.is_next_used() {
            return self.introduce(&name, VariableKind::Var, span);
        }
        let cells: Vec<_> = mapped.iter().map(|&id| self.locate(id, false)).collect();
        self.declare_as(&name, VariableKind::Var, (Operation::Arguments, &cells), span)
    }

    /// A function expression, which can call itself by its own name.
    pub(super) fn function_expression(
        &mut self,
        function: &Function,
        name: Option<Name>,
    ) -> Operand {
        let own_name = function.name.as_ref();
        let name = own_name.map(|it| it.name.clone()).or(name);
        self.function_with(function, self.code_of(function, name), self.frame.context, own_name)
    }

    /// A declaration or a method.
    pub(super) fn function(
        &mut self,
        function: &Function,
        name: Option<Name>,
        context: Context,
    ) -> Operand {
        self.function_with(function, self.code_of(function, name), context, None)
    }

    fn code_of(&self, function: &Function, name: Option<Name>) -> Box<Code> {
        let is_plain =
            function.kind == FunctionKind::Plain && !function.is_async && !function.is_generator;
        let kind = if is_plain { Kind::Plain } else { Kind::Method };
        empty_code(name, kind, function.span, function.head)
    }

    pub(super) fn function_with(
        &mut self,
        function: &Function,
        mut code: Box<Code>,
        context: Context,
        own_name: Option<&Identifier>,
    ) -> Operand {
        code.is_strict = function.is_strict;
        (code.is_async, code.is_generator) = (function.is_async, function.is_generator);
        code.parameters = function.parameters.iter().map(describe).collect();
        self.closure(code, context, &mut |this, code| {
            let has_receiver = function.kind != FunctionKind::Arrow;
            if function.is_generator {
                this.give_up("a generator", has_receiver, function.head);
            } else if function.is_async {
                this.give_up("an `async` function", has_receiver, function.head);
            } else if let Some(span) = this.facts.functions[this.frame.number].with {
                this.give_up("`with`", has_receiver, span);
            }
            if let Some(Identifier { name, span }) = own_name {
                this.declare_as(name, VariableKind::OwnName, (Operation::Callee, &[]), *span);
            }
            if has_receiver {
                this.declare_receiver(function.head);
            }
            let sees_arguments = this.parameters_and_body(function, code.kind);
            code.sees_all_arguments =
                sees_arguments || function.parameters.iter().any(|it| it.is_rest);
        })
    }

    /// Makes the function return at once, having done who knows what to all that it can reach. The rest of it is
    /// still lowered, since that finds its captures and shows which globals it uses.
    pub(super) fn give_up(&mut self, what: &'static str, has_receiver: bool, span: Span) {
        let mark = self.mark();
        let mut operands = Vec::new();
        for source in [Operation::Callee, Operation::Rest(0)] {
            operands.push(self.compute(source, &[], span));
        }
        for source in [Operation::This, Operation::NewTarget].into_iter().filter(|_| has_receiver) {
            operands.push(self.compute(source, &[], span));
        }
        let result = self.finish(mark, Operation::Unmodelled(what), &operands, span);
        self.emit(Action::Return(result), span);
        self.release(mark);
    }

    /// Gives whether the function uses its `arguments`.
    fn parameters_and_body(&mut self, function: &Function, kind: Kind) -> bool {
        let (list, span) = (&function.parameters, function.head);
        let mut names = Vec::new();
        list.iter().for_each(|it| bound_names(&it.target, &mut names));
        let has_arguments =
            function.kind != FunctionKind::Arrow && names.iter().all(|it| &*it.name != "arguments");
        let are_plain = list.iter().all(|it| plain_name(it).is_some() && it.default.is_none());

        // Fields come before the defaults of parameters, but may use TypeScript's parameter properties.
        let has_properties = list.iter().any(|it| it.is_property);
        if kind == Kind::Class && !has_properties {
            self.add_fields(span);
        }
        let first = self.variables.len();
        let mut mapped = Vec::new();
        if are_plain {
            for (index, (parameter, it)) in list.iter().zip(&names).enumerate() {
                let value = (argument(index, parameter), &[][..]);
                mapped.push(self.declare_as(&it.name, VariableKind::Var, value, it.span));
            }
        }
        if function.is_strict || list.iter().any(|it| it.is_rest) {
            mapped.clear();
        }
        let arguments = has_arguments.then(|| self.declare_arguments(&mapped, span));
        if !are_plain {
            self.bind_parameters(list, &names);
        }
        let properties = list.iter().filter(|it| it.is_property).filter_map(plain_name);
        self.frame.properties = properties.filter_map(|name| self.find(name)).collect();
        if kind == Kind::Class && has_properties {
            self.add_fields(span);
        }

        self.body(&function.body, Parameters { names, first, are_shared: are_plain });
        if self.frame.is_derived {
            self.return_from_derived(Operand::Undefined, span);
        }
        let sees_arguments = arguments.is_some_and(|id| self.facts.variables[id].is_used);
        for id in mapped {
            self.facts.variables[id].is_cell |= sees_arguments;
        }
        sees_arguments
    }

    /// A default can use the parameters before it, and those after it are not ready yet.
    fn bind_parameters(&mut self, parameters: &[Parameter], names: &[Identifier]) {
        for Identifier { name, span } in names {
            self.declare(name, VariableKind::Let, None, *span);
        }
        for (index, parameter) in parameters.iter().enumerate() {
            let (target, default) = (&parameter.target, parameter.default.as_ref());
            self.bind_element(target, default, Binding::Initialise, &mut |this| {
                this.compute(argument(index, parameter), &[], target.span)
            });
        }
    }

    pub(super) fn body(&mut self, body: &[Statement], parameters: Parameters) {
        self.declare_body(body, parameters);
        self.hoist_functions(&mut body.iter());
        self.statements(body);
    }

    /// Calls a function of ours that has these statements, and its own `var`s, with `this` as its receiver.
    pub(super) fn call_block(
        &mut self,
        (body, span): (&[Statement], Span),
        context: Context,
        receiver: Operand,
        start: &mut dyn FnMut(&mut Self),
    ) {
        let mark = self.mark();
        let code = empty_code(Some("".into()), Kind::Method, span, span);
        let block = self.closure(code, context, &mut |this, _| {
            this.declare_receiver(span);
            start(this);
            let first = this.variables.len();
            this.body(body, Parameters { names: Vec::new(), first, are_shared: true });
        });
        self.perform(Operation::Call, &[block, receiver], span);
        self.release(mark);
    }
}
