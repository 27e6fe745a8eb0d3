//! Statements, and the scopes that they run in.

use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;

use super::{Exit, Flow, Run};
use crate::javascript::library::{global, global_names};
use crate::javascript::syntax::{Block, Declaration, Expression, Name, Statement, Try};
use crate::javascript::value::{Cell, Closure, Content, Declared, Scope, Value};
use crate::syntax::{closest, quoted};

impl Run<'_> {
    /// Runs `job` with some more names in scope. Each starts with the same content.
    pub(super) fn with_names<T>(
        &mut self,
        names: &mut dyn Iterator<Item = (&Name, bool)>,
        content: &Content,
        job: impl FnOnce(&mut Self) -> Flow<T>,
    ) -> Flow<T> {
        let declare = |(name, is_const): (&Name, bool)| Declared {
            name: name.clone(),
            cell: self.allocate(content.clone()),
            is_const,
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
        let declared =
            block.declared.iter().map(|(name, kind)| (name, *kind == Declaration::Const));
        let mut names = block.functions.iter().map(|it| (&it.0, false)).chain(declared);
        self.with_names(&mut names, &Content::Unset, |run| {
            let scope = run.scope.clone();
            for ((_, function), declared) in block.functions.iter().zip(&scope.names) {
                let closure = Closure { function: function.clone(), scope: scope.clone() };
                run.cells[declared.cell.0] = Content::Value(Value::Function(Rc::new(closure)));
            }
            job(run)
        })
    }

    pub(super) fn name_of(&self, cell: Cell) -> Option<Name> {
        self.scope.visible().find(|it| it.cell == cell).map(|it| it.name.clone())
    }

    fn declared(&mut self, name: &str) -> Flow<Option<Declared>> {
        let mut passed = 0;
        let found =
            self.scope.visible().inspect(|_| passed += 1).find(|it| *it.name == *name).cloned();
        self.step(passed / 32)?;
        Ok(found)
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
        match self.declared(name)?.map(|it| self.read(it.cell)) {
            Some(Content::Value(value)) => Ok(value),
            Some(_) => Err(self.too_early(name)),
            None => global(name).ok_or_else(|| self.unknown_name(name)),
        }
    }

    pub(super) fn set_variable(&mut self, name: &Name, value: Value, is_first: bool) -> Flow<()> {
        let Some(declared) = self.declared(name)? else {
            let error = self.error(format!("{} is not declared", quoted(name)));
            return Err(error.with_help("declare it with `let`").into());
        };
        if !is_first && declared.is_const {
            let error = self.error(format!("{} is a constant", quoted(name)));
            return Err(error.with_help("declare it with `let`").into());
        } else if !is_first && matches!(self.read(declared.cell), Content::Unset) {
            return Err(self.too_early(name));
        }
        if let Value::String(term) = value {
            self.formulas.name(term, name);
        }
        self.write(declared.cell, Content::Value(value))
    }

    pub(super) fn execute_all(&mut self, statements: &[Statement]) -> Flow<()> {
        statements.iter().try_for_each(|statement| self.execute(statement))
    }

    fn block(&mut self, block: &Block) -> Flow<()> {
        self.within(block, |run| run.execute_all(&block.statements))
    }

    pub(super) fn execute(&mut self, statement: &Statement) -> Flow<()> {
        self.nested(|run| match statement {
            Statement::Expression(expression) => run.evaluate(expression).map(drop),
            Statement::Declare(kind, targets) => targets
                .iter()
                .try_for_each(|(target, value)| run.declare(*kind, target, value.as_ref())),
            Statement::Block(block) => run.block(block),
            Statement::If(arms, otherwise) => run.conditional(arms, otherwise.as_deref()),
            Statement::Switch(subject, cases, block) => run.switch(subject, cases, block),
            Statement::Loop(it) => run.repeat(it),
            Statement::ForOf(it) => run.for_of(it),
            Statement::Return(None) => Err(Exit::Return(Value::Undefined)),
            Statement::Return(Some(value)) => Err(Exit::Return(run.evaluate(value)?)),
            Statement::Throw(value) => Err(Exit::Throw(run.evaluate(value)?)),
            Statement::Try(it) => run.attempt(it),
            Statement::Break => Err(Exit::Break),
            Statement::Continue => Err(Exit::Continue),
        })
    }

    fn declare(
        &mut self,
        kind: Declaration,
        target: &Expression,
        value: Option<&Expression>,
    ) -> Flow<()> {
        let value = match value {
            Some(value) => self.evaluate(value)?,
            None if kind == Declaration::Var => return Ok(()),
            None => Value::Undefined,
        };
        self.bind(target, value, true)
    }

    fn conditional(
        &mut self,
        mut arms: &[(Expression, Statement)],
        otherwise: Option<&Statement>,
    ) -> Flow<()> {
        while let Some(((test, then), rest)) = arms.split_first() {
            let condition = self.condition(test)?;
            if self.known(condition) != Some(false) {
                let arm = |run: &mut Self, truth| {
                    match truth {
                        true => run.execute(then)?,
                        false => run.nested(|run| run.conditional(rest, otherwise))?,
                    }
                    Ok(Value::Undefined)
                };
                return self.branch(condition, &arm).map(drop);
            }
            arms = rest;
        }
        otherwise.map_or(Ok(()), |otherwise| self.execute(otherwise))
    }

    fn switch(
        &mut self,
        subject: &Expression,
        cases: &[(Option<Expression>, usize)],
        block: &Block,
    ) -> Flow<()> {
        let subject = self.evaluate(subject)?;
        self.within(block, |run| {
            let mut start = cases.iter().find(|case| case.0.is_none()).map(|case| case.1);
            for (test, place) in cases {
                let Some(test) = test else { continue };
                let value = run.evaluate(test)?;
                run.at(test.span);
                let is_equal = run.strictly_equal(&subject, &value)?;
                if run.decide(is_equal)? {
                    start = Some(*place);
                    break;
                }
            }
            match run.execute_all(start.map_or(&[], |start| &block.statements[start..])) {
                Err(Exit::Break) => Ok(()),
                other => other,
            }
        })
    }

    fn attempt(&mut self, it: &Try) -> Flow<()> {
        let result = match (self.block(&it.body), &it.catch) {
            (Err(Exit::Throw(thrown)), Some((target, block))) => self.within(block, |run| {
                target.iter().try_for_each(|target| run.bind(target, thrown.clone(), true))?;
                run.execute_all(&block.statements)
            }),
            (other, _) => other,
        };
        if let Ok(()) | Err(Exit::Break | Exit::Continue | Exit::Return(_) | Exit::Throw(_)) =
            result
        {
            it.finally.iter().try_for_each(|block| self.block(block))?;
        }
        result
    }
}
