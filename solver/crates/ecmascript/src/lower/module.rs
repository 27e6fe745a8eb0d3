//! The top level of a file, with its imports and exports.
//!
//! An ES module sets up all that others may see before it runs any import: its variables, its functions, and a
//! getter for each export. So a module that imports it in turn finds them. An imported name has no variable.
//! Each use of it reads the namespace object, and so sees what the other module has assigned since.

use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;

use base::{Set, Span};
use readers::{Diagnostic, Fault, span};

use super::function::{Context, empty_code};
use super::hoisting::{DEFAULT, Parameters, declared_names, name_or_default};
use super::outline::{possible_functions, top_level_functions};
use super::variables::{VariableId, VariableKind};
use super::{Lowering, string};
use crate::ir::{Action, Kind, Module, Name, Operand, Operation, Request};
use crate::tree::{
    Export, Expression, ExpressionKind, Identifier, Import, Program, Specifier, Statement,
    StatementKind,
};

const COMMON_JS_PARAMETERS: [&str; 5] = ["exports", "require", "module", "__filename", "__dirname"];

/// A module that an `import` or an `export … from` names.
struct Dependency<'t> {
    request: usize,
    namespace: VariableId,
    span: Span,
    /// Whether it is in `export * from`.
    is_passed_on: bool,
    /// The names that it must export.
    required: Vec<&'t Identifier>,
}

/// The name of an export, and the variable that it reads.
type Exported = (Identifier, VariableId);

fn export_of(statement: &Statement) -> Option<&Export> {
    if let StatementKind::Export(export) = &statement.kind { Some(export) } else { None }
}

/// The exports that are the file's own variables or imports, each with its local name.
fn local_exports(body: &[Statement]) -> Vec<(Identifier, Name)> {
    let mut exports = Vec::new();
    for statement in body {
        let names = declared_names(statement).into_iter();
        match export_of(statement) {
            Some(Export::Declaration(_)) => exports.extend(names.map(|it| (it.clone(), it.name))),
            Some(Export::Default(_)) => exports.extend(
                names.map(|it| (Identifier { name: DEFAULT.into(), span: it.span }, it.name)),
            ),
            Some(Export::Names(names, None)) => {
                exports.extend(names.iter().map(|it| (it.to.clone(), it.from.name.clone())));
            }
            _ => {}
        }
    }
    exports
}

impl Lowering<'_> {
    pub(super) fn module(&mut self, program: &Program) -> Result<Module, Fault> {
        let (body, head) = (&program.body, Span::default());
        let mut code = empty_code(Some("".into()), Kind::Method, span(0, self.text.len()), head);
        code.is_strict = program.is_strict;
        self.start_frame(&code, Context::default());
        if let Some(span) = self.facts.functions[0].with {
            if self.dialect.is_main {
                let error = Diagnostic::error(span, "`with` is not supported at the top level");
                return Err(error.with_help("name the object at each use").into());
            }
            self.give_up("`with`", true, span);
        }
        self.declare_receiver(head);
        let parameters = self.declare_wrapper(program.is_es);
        self.gather_namespaces(body, "");

        let (mut exports, locals) = (Vec::new(), local_exports(body));
        let dependencies = self.declare_imports(body, &locals, &mut exports);
        let first = self.variables.len();
        let vars = self.declare_body(body, parameters);
        if self.dialect.is_main {
            self.expose(first, &vars.into_iter().collect(), program.is_es)?;
        }
        self.hoist_functions(&mut body.iter());
        exports.extend(locals.into_iter().filter_map(|(to, from)| Some((to, self.find(&from)?))));
        self.define_exports(exports);
        if program.is_es {
            self.run_imports(&dependencies);
        }
        self.statements(body);

        if let Some(stop) = self.stop {
            return Err(stop.into());
        }
        (code.instructions, code.registers) =
            (self.frame.take_instructions(), self.frame.registers);
        let (functions, requests) =
            (top_level_functions(body, &code), core::mem::take(&mut self.requests));
        let imports = core::mem::take(&mut self.imports);
        let possible_functions = possible_functions(body);
        Ok(Module {
            code: Rc::from(code),
            is_es: program.is_es,
            requests,
            functions,
            possible_functions,
            imports,
        })
    }

    /// Declares what Node hands to a CommonJS file.
    fn declare_wrapper(&mut self, is_es: bool) -> Parameters {
        let (first, span, mut names) = (self.variables.len(), Span::default(), Vec::new());
        if !is_es {
            for (name, index) in COMMON_JS_PARAMETERS.map(Name::from).into_iter().zip(0..) {
                self.declare_as(&name, VariableKind::Var, (Operation::Argument(index), &[]), span);
                names.push(Identifier { name, span });
            }
            self.declare_arguments(&[], span);
        }
        Parameters { names, first, are_shared: false }
    }

    /// Tells the host of the variables from `first` on, which the main file declares.
    fn expose(
        &mut self,
        first: VariableId,
        vars: &Set<VariableId>,
        is_es: bool,
    ) -> Result<(), Fault> {
        for id in first..self.variables.len() {
            let (name, span) = (self.variables[id].name.clone(), self.variables[id].span);
            if !is_es && matches!(&*name, "undefined" | "NaN" | "Infinity") {
                let message = format!("a script cannot change `{name}`, but a module could");
                return Err(Diagnostic::error(span, message).with_help("use another name").into());
            }
            if &*name != DEFAULT {
                self.facts.variables[id].is_cell = true;
                let cell = Operand::Register(self.variables[id].register);
                self.perform(Operation::Expose { is_var: vars.contains(&id) }, &[cell], span);
            }
        }
        Ok(())
    }

    /// Declares the imported names, and adds what is exported straight from another module to `exports`.
    fn declare_imports<'t>(
        &mut self,
        body: &'t [Statement],
        locals: &[(Identifier, Name)],
        exports: &mut Vec<Exported>,
    ) -> Vec<Dependency<'t>> {
        let exported: Set<&Name> = locals.iter().map(|(_, local)| local).collect();
        let mut dependencies = Vec::new();
        for statement in body {
            let mut pass_on = |this: &mut Self, to: &Identifier, namespace, key| {
                exports.push((to.clone(), this.nameless_import(namespace, key)));
            };
            match (&statement.kind, export_of(statement)) {
                (StatementKind::Import(import), _) => {
                    dependencies.extend(self.declare_import(import, &exported));
                }
                (_, Some(Export::Names(names, Some(from)))) => {
                    let mut dependency = self.dependency(from);
                    for it in names {
                        pass_on(self, &it.to, dependency.namespace, Some(it.from.name.clone()));
                        // In TypeScript it may be a type, which is not there.
                        dependency
                            .required
                            .extend((!self.dialect.is_typescript).then_some(&it.from));
                    }
                    dependencies.push(dependency);
                }
                (_, Some(Export::All(name, from))) => {
                    let dependency =
                        Dependency { is_passed_on: name.is_none(), ..self.dependency(from) };
                    if let Some(name) = name {
                        pass_on(self, name, dependency.namespace, None);
                    }
                    dependencies.push(dependency);
                }
                _ => {}
            }
        }
        dependencies
    }

    fn nameless_import(&mut self, namespace: VariableId, key: Option<Name>) -> VariableId {
        self.introduce(&"".into(), VariableKind::Import { namespace, key }, Span::default())
    }

    fn dependency<'t>(&mut self, from: &Specifier) -> Dependency<'t> {
        let (request, span) = (self.requests.len(), from.span);
        self.requests.push(Request { specifier: from.text.clone(), is_require: false, span });
        let (name, value) = (from.text.as_str().into(), (Operation::Namespace(request), &[][..]));
        let namespace = self.declare_as(&name, VariableKind::Hidden, value, span);
        Dependency { request, namespace, span, is_passed_on: false, required: Vec::new() }
    }

    /// TypeScript drops the names that are not used as values, and an import that has only such names.
    fn declare_import<'t>(
        &mut self,
        import: &'t Import,
        exported: &Set<&Name>,
    ) -> Option<Dependency<'t>> {
        let is_typescript = self.dialect.is_typescript;
        let mut dependency = self.dependency(&import.from);
        let namespace = dependency.namespace;
        for it in &import.names {
            // One that is exported again may be a type too.
            if !is_typescript || (self.is_next_used() && !exported.contains(&it.to.name)) {
                dependency.required.push(&it.from);
            }
            let key = Some(it.from.name.clone());
            self.introduce(&it.to.name, VariableKind::Import { namespace, key }, it.to.span);
        }
        if let Some(it) = &import.namespace {
            self.introduce(&it.name, VariableKind::Import { namespace, key: None }, it.span);
        }
        let has_names = !import.names.is_empty() || import.namespace.is_some();
        if is_typescript && has_names && !self.facts.variables[namespace].is_used {
            self.requests.pop();
            return None;
        }
        let named = import.names.iter().map(|it| (&it.to, Some(it.from.name.clone())));
        let all = named.chain(import.namespace.iter().map(|it| (it, None)));
        self.imports.extend(all.map(|(local, key)| (local.name.clone(), dependency.request, key)));
        Some(dependency)
    }

    /// A namespace object lists its keys in the order of their code units.
    fn define_exports(&mut self, mut exports: Vec<Exported>) {
        exports.sort_by(|(a, _), (b, _)| a.name.encode_utf16().cmp(b.name.encode_utf16()));
        exports.dedup_by(|(a, _), (b, _)| a.name == b.name);
        for (Identifier { name, span }, id) in exports {
            let mark = self.mark();
            let code = empty_code(Some(name.clone()), Kind::Method, span, span);
            let getter = self.closure(code, Context::default(), &mut |this, _| {
                let value = this.read(id, span);
                this.emit(Action::Return(value), span);
            });
            let operands = [self.compute(Operation::Argument(0), &[], span), string(&name), getter];
            self.perform(Operation::Export, &operands, span);
            self.release(mark);
        }
    }

    fn run_imports(&mut self, dependencies: &[Dependency<'_>]) {
        // The exports end as early as they can, since a module in a cycle may look at them.
        let (mark, nowhere) = (self.mark(), Span::default());
        let last = dependencies.iter().rposition(|it| it.is_passed_on);
        let (before, after) = dependencies.split_at(last.map_or(0, |last| last + 1));
        let mut namespaces = alloc::vec![self.compute(Operation::Argument(0), &[], nowhere)];
        for &Dependency { request, span, is_passed_on, .. } in before {
            self.perform(Operation::Import(request), &[], span);
            if is_passed_on {
                let other = self.compute(Operation::Namespace(request), &[], span);
                self.perform(Operation::ExportAll, &[namespaces[0].clone(), other.clone()], span);
                namespaces.push(other);
            }
        }
        self.perform(Operation::EndExports, &namespaces, nowhere);
        self.release(mark);
        after.iter().for_each(|it| self.perform(Operation::Import(it.request), &[], it.span));
        for &Dependency { request, ref required, .. } in dependencies {
            for Identifier { name, span } in required {
                let operands =
                    [self.compute(Operation::Namespace(request), &[], *span), string(name)];
                self.perform(Operation::RequireExport(request), &operands, *span);
                self.release(mark);
            }
        }
    }

    /// What is left of an export to do where it stands.
    pub(super) fn export(&mut self, export: &Export, span: Span) {
        match export {
            Export::Default(Statement { kind: StatementKind::Expression(expression), .. }) => {
                let value = self.named_value(expression, Some(name_or_default(None)));
                self.initialise_name(DEFAULT, value, span);
            }
            Export::Declaration(statement) | Export::Default(statement) => {
                self.statement(statement);
                self.export_from_namespace(statement);
            }
            Export::Assign(expression) => {
                let module = self.read_name(&"module".into(), false, span);
                let operands = [module, string("exports"), self.value(expression)];
                self.perform(Operation::Set, &operands, span);
            }
            Export::Names(..) | Export::All(..) => {}
        }
    }

    /// Lists what a call of `require` asks for, if that is a constant.
    pub(super) fn note_require(&mut self, arguments: &[Expression]) {
        let [Expression { kind, span, .. }] = arguments else { return };
        let word = match kind {
            ExpressionKind::String(word) => word,
            ExpressionKind::Template(texts, _) if texts.len() == 1 => &texts[0],
            _ => return,
        };
        let units: Vec<_> = word.iter().map(|&unit| unit as u16).collect();
        let specifier = alloc::string::String::from_utf16_lossy(&units);
        self.requests.push(Request { specifier, is_require: true, span: *span });
    }
}
