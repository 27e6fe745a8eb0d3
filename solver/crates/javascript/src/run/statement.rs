//! Statements.

use super::{Exit, Flow, Run};
use crate::syntax::{Block, Catch, Declaration, Expression, Statement, Try};
use crate::value::{Content, Value};

impl Run<'_> {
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
            Statement::If(arms, otherwise) => {
                let take =
                    |run: &mut Self, arm: &Statement| run.execute(arm).map(|()| Value::Undefined);
                run.first_arm(arms, otherwise.as_deref(), take).map(drop)
            }
            Statement::Switch(subject, cases, block) => run.switch(subject, cases, block),
            Statement::Loop(it) => run.repeat(it),
            Statement::ForOf(it) => run.for_of(it),
            Statement::Return(None) => Err(Exit::Return(Value::Undefined)),
            Statement::Return(Some(value)) => Err(Exit::Return(run.evaluate(value)?)),
            Statement::Throw(value) => Err(Exit::Throw(run.evaluate(value)?, value.span)),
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

    fn catch(&mut self, catch: &Catch, thrown: Value) -> Flow<()> {
        self.with_names(&mut catch.names.iter(), &Content::Unset, |run| {
            if let Some(target) = &catch.target {
                run.bind(target, thrown, true)?;
            }
            run.block(&catch.body)
        })
    }

    fn attempt(&mut self, it: &Try) -> Flow<()> {
        let result = match (self.block(&it.body), &it.catch) {
            (Err(Exit::Throw(thrown, _)), Some(catch)) => self.catch(catch, thrown),
            (other, _) => other,
        };
        if let Ok(()) | Err(Exit::Break | Exit::Continue | Exit::Return(_) | Exit::Throw(..)) =
            result
        {
            it.finally.iter().try_for_each(|block| self.block(block))?;
        }
        result
    }
}
