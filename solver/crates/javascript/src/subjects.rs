//! Finds the functions of a text that a question can be asked about, and what each returns when it is run.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use base::{Budget, Set, Stop};
use ecmascript::ir::Kind;
use readers::Diagnostic;
use terms::Sort;

use crate::explore::{Exploration, Goal};
use crate::heap::Cell;
use crate::link::{self, MAIN};
use crate::load::{Ending, World};
use crate::object::{Class, Closure, Function, Key};
use crate::run::{Exit, Flow, Mode, Run};
use crate::value::Value;
use crate::{Input, as_error};

const MOST_SUBJECTS: usize = 200;
/// The work for a call of a function on a variable.
const FUEL: u64 = 100_000;
/// A call on a sample seldom needs more, but compiling one regex with the flag `i` may.
const SAMPLE_FUEL: u64 = 5_000_000;
/// A function is run on these as well, since its loops and obstacles may hide what it returns on a variable.
const SAMPLES: [&str; 4] = ["", "a", "<b>a & b</b>", "https://a@example.com/1"];

/// A function that a question can be asked about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Subject {
    /// How code at the end of the text can name it, such as `utils.escape` or `new Cleaner().run`.
    pub expression: String,
    /// The names of its parameters.
    pub parameters: Vec<String>,
    /// How many of them come before the first that has a default.
    pub required: usize,
    /// What it gives for strings.
    pub returns: Returns,
}

/// What kind of value a function has been seen to return.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Returns {
    /// Always a string.
    Text,
    /// Something that is used as true or false: a Boolean, or a match or `null`.
    Truth,
    /// Anything else, or it could not be run.
    Other,
}

/// A way to a function: a variable, perhaps with `new`, and some keys.
#[derive(Clone)]
struct Route {
    expression: String,
    start: Value,
    is_new: bool,
    keys: Vec<Key>,
}

/// The functions of the top level, the methods of its objects and classes, and what it imports or exports.
pub fn subjects(input: Input<'_>, budget: &Budget) -> Result<Vec<Subject>, Diagnostic> {
    let world = link::link(input, budget)
        .and_then(|program| World::load(program, budget))
        .map_err(as_error)?;
    match &world.ending {
        Ending::Done => {}
        Ending::Blocked(obstacle) => return Err(world.program.error(obstacle)),
        _ => return Ok(Vec::new()),
    }
    let (mut formulas, mut exploration) = (world.formulas(budget), Exploration::default());
    let found = world.run(&mut formulas, &mut exploration, Mode::Concrete).functions();
    let mut subjects = Vec::new();
    for (route, mut subject) in found {
        let mut results = Vec::new();
        for sample in [None].into_iter().chain(SAMPLES.map(Some)) {
            let (mut exploration, count) =
                (Exploration::new(Goal::Failure, 1), subject.required.max(1));
            let input = |run: &mut Run<'_>, index| match sample {
                Some(text) => run.string(text),
                None => Value::String(run.formulas.unknown("input", index, Sort::String)),
            };
            let mut run = world.run(&mut formulas, &mut exploration, Mode::Symbolic);
            let inputs: Vec<Value> = (0..count).map(|index| input(&mut run, index)).collect();
            let call = || match run.cases(&mut |run| run.call_along(&route, &inputs)) {
                Err(Exit::Stopped(stop)) => Err::<_, Stop>(stop),
                result => Ok(result.ok()),
            };
            let fuel = if sample.is_some() { SAMPLE_FUEL } else { FUEL };
            match budget.attempt(fuel, call).map_err(|stop| as_error(stop.into()))?.flatten() {
                Some(Value::Choice(choice)) => results.extend(choice.iter().map(|it| it.1.clone())),
                result => results.extend(result),
            }
        }
        subject.returns = Returns::of(&results);
        subjects.push(subject);
    }
    Ok(subjects)
}

impl Returns {
    fn of(results: &[Value]) -> Self {
        let any = |test: fn(&Value) -> bool| results.iter().any(test);
        let is_a_match_or_none = any(|it| matches!(it, Value::Object(_)))
            && any(|it| matches!(it, Value::Null | Value::Undefined));
        if any(|it| matches!(it, Value::Bool(_))) || is_a_match_or_none {
            Self::Truth
        } else if !results.is_empty() && !any(|it| !matches!(it, Value::String(_))) {
            Self::Text
        } else {
            Self::Other
        }
    }
}

impl Run<'_> {
    /// Gives the last object on a route, and the value that it leads to.
    fn follow(&mut self, route: &Route) -> Flow<[Value; 2]> {
        let start = if route.is_new {
            self.construct(&route.start, &[], &route.start)?
        } else {
            route.start.clone()
        };
        let step = |[_, owner]: [Value; 2], key: &Key| {
            self.get(&owner, &key.value()).map(|it| [owner, it])
        };
        route.keys.iter().try_fold([Value::Undefined, start], step)
    }

    fn call_along(&mut self, route: &Route, inputs: &[Value]) -> Flow {
        let [owner, function] = self.follow(route)?;
        self.call(&function, &owner, inputs)
    }

    /// Each function once, by its shortest route.
    fn functions(&mut self) -> Vec<(Route, Subject)> {
        let (mut routes, mut seen, mut found) = (self.starts(), Set::default(), Vec::new());
        let mut done = 0;
        while let Some(route) = routes.get(done).cloned().filter(|_| found.len() < MOST_SUBJECTS) {
            done += 1;
            // What goes wrong on one route must not touch the others.
            self.restart();
            let Ok([_, Value::Object(cell)]) = self.follow(&route) else { continue };
            if cell.0 < self.memory.builtins || !seen.insert(cell) {
                continue;
            }
            if let Some(Function::Closure(Closure { code, .. })) =
                self.function(&Value::Object(cell)).as_deref()
            {
                if matches!(code.kind, Kind::Class | Kind::DerivedClass) && route.keys.is_empty() {
                    let expression = format!("new {}()", route.expression);
                    routes.push(Route { expression, is_new: true, ..route.clone() });
                } else if !code.parameters.is_empty()
                    && code.name.as_ref().is_none_or(|it| **it != *"check")
                {
                    let name = |(index, it): (usize, &ecmascript::ir::Parameter)| {
                        it.name.as_deref().map_or(format!("argument {}", index + 1), String::from)
                    };
                    let parameters = code.parameters.iter().enumerate().map(name).collect();
                    let required = code
                        .parameters
                        .iter()
                        .take_while(|it| !it.has_default && !it.is_rest)
                        .count();
                    let expression = route.expression.clone();
                    found.push((
                        route.clone(),
                        Subject { expression, parameters, required, returns: Returns::Other },
                    ));
                }
            }
            if route.keys.len() < 2
                && matches!(
                    self.any_version(cell).class,
                    Class::Plain | Class::Function(_) | Class::Namespace
                )
            {
                routes.extend(self.members(cell, &route));
            }
        }
        found
    }

    /// The variables of the top level, the imports, and `module.exports`.
    fn starts(&mut self) -> Vec<Route> {
        let route = |name: &str, start| Route {
            expression: name.into(),
            start,
            is_new: false,
            keys: Vec::new(),
        };
        let exposed = self.memory.exposed.clone();
        let mut routes: Vec<Route> =
            exposed.iter().map(|(name, cell)| route(name, self.peek(*cell))).collect();
        for (name, request, export) in &self.program.main().imports {
            let keys = export.iter().map(|it| self.key(it)).collect();
            routes
                .extend(self.namespace(MAIN, *request).map(|it| Route { keys, ..route(name, it) }));
        }
        if !self.program.main().is_es {
            routes.extend(self.exports_of(MAIN).map(|it| route("module.exports", it)));
        }
        routes
    }

    /// The routes to the members of an object that a dot can name, with those that its class gives it.
    fn members(&mut self, cell: Cell, route: &Route) -> Vec<Route> {
        let mut keys = self.own_keys(cell).unwrap_or_default();
        if let Some(prototype) =
            self.any_version(cell).prototype.filter(|it| it.0 >= self.memory.builtins)
        {
            keys.extend(self.own_keys(prototype).unwrap_or_default());
        }
        let is_plain = |name: &String| {
            name.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '$'))
                && name.starts_with(|c: char| !c.is_numeric())
                && !matches!(&**name, "prototype" | "constructor")
        };
        let member = |key| {
            let expression =
                format!("{}.{}", route.expression, self.key_name(key).filter(is_plain)?);
            Some(Route { expression, keys: [&route.keys[..], &[key]].concat(), ..route.clone() })
        };
        keys.into_iter().take(MOST_SUBJECTS).filter_map(member).collect()
    }
}
