//! Variables, and the scopes that hold them.

use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;

use readers::{closest, quoted};

use super::{Exit, Flow, Run};
use crate::library::{global, global_names};
use crate::syntax::{Binding, Block, Declaration, Name};
use crate::value::{Cell, Closure, Content, Declared, Scope, Value};

impl Run<'_> {
    /// Runs `job` with some more names in scope. Each starts with the same content.
    pub(super) fn with_names<T>(
        &mut self,
        names: &mut dyn Iterator<Item = &Binding>,
        content: &Content,
        job: impl FnOnce(&mut Self) -> Flow<T>,
    ) -> Flow<T> {
        let declare = |binding: &Binding| Declared {
            name: binding.name.clone(),
            cell: self.allocate(content.clone()),
            kind: binding.kind,
        };
        let names: Vec<Declared> = names.map(declare).collect();
        self.step(names.len())?;
        let outer = self.scope.clone();
        self.scope = Rc::new(Scope { names, outer: Some(outer.clone()) });
        let result = job(self);
        self.scope = outer;
        result
    }

    /// Runs `job` in the scope of a block, whose functions are there from the start.
    pub(super) fn within<T>(
        &mut self,
        block: &Block,
        job: impl FnOnce(&mut Self) -> Flow<T>,
    ) -> Flow<T> {
        let mut names = block.function_names.iter().chain(&block.declared);
        self.with_names(&mut names, &Content::Unset, |run| {
            let scope = run.scope.clone();
            for (function, declared) in block.functions.iter().zip(&scope.names) {
                let closure = Closure { function: function.clone(), scope: scope.clone() };
                run.cells[declared.cell.0] = Content::Value(Value::Function(Rc::new(closure)));
            }
            job(run)
        })
    }

    /// The innermost variable in sight that passes a test.
    fn visible(&self, test: impl Fn(&Declared) -> bool) -> Option<Declared> {
        let mut passed = 0;
        let found = self.scope.visible().inspect(|_| passed += 1).find(|it| test(it)).cloned();
        self.formulas.owe(passed / 32);
        found
    }

    pub(super) fn name_of(&self, cell: Cell) -> Option<Name> {
        self.visible(|it| it.cell == cell).map(|it| it.name)
    }

    pub(super) fn declared(&self, name: &str) -> Option<Declared> {
        self.formulas.owe(name.len() / 64);
        self.visible(|it| *it.name == *name)
    }

    fn unknown_name(&self, name: &str) -> Exit {
        let known = self.scope.visible().map(|it| &*it.name).chain(global_names());
        let error = self.error(format!("{} is not declared, or not supported", quoted(name)));
        error.suggesting(closest(name, known)).into()
    }

    fn too_early(&self, name: &str) -> Exit {
        self.error(format!("{} is used before its declaration", quoted(name))).into()
    }

    pub fn variable(&mut self, name: &str) -> Flow {
        match self.declared(name).map(|it| self.read(it.cell)) {
            Some(Content::Value(value)) => Ok(value),
            Some(_) => Err(self.too_early(name)),
            None => global(name).ok_or_else(|| self.unknown_name(name)),
        }
    }

    pub(super) fn set_variable(&mut self, name: &Name, value: Value, is_first: bool) -> Flow<()> {
        let Some(declared) = self.declared(name) else {
            let error = self.error(format!("{} is not declared", quoted(name)));
            return Err(error.with_help("declare it with `let`").into());
        };
        let is_unset = matches!(self.cells[declared.cell.0], Content::Unset);
        if !is_first && declared.kind == Declaration::Const {
            let error = self.error(format!("{} is a constant", quoted(name)));
            return Err(error.with_help("declare it with `let`").into());
        } else if !is_first && is_unset && declared.kind == Declaration::Let {
            return Err(self.too_early(name));
        }
        if let Value::String(term) = value {
            self.formulas.name(term, name);
        }
        self.write(declared.cell, Content::Value(value))
    }
}
