//! The little that we know of Node on Linux: its globals, its own modules and the console.

use alloc::format;

use base::Set;
use readers::quoted;

use super::install::EMPTY;
use super::{Call, GLOBAL, Table, method};
use crate::heap::Cell;
use crate::object::{Class, Key, Object, Property};
use crate::obstacle::Site;
use crate::run::{Flow, Run};
use crate::value::Value;

const MODULES: &str = "assert async_hooks buffer child_process cluster console constants crypto dgram \
    diagnostics_channel dns domain events fs http http2 https inspector module net os path perf_hooks process \
    punycode querystring readline repl stream string_decoder timers tls tty url util v8 vm worker_threads zlib";

const FUNCTIONS: Table = Table {
    builtins: &[],
    unmodelled: "AbortController AbortSignal atob Blob btoa Buffer clearImmediate clearInterval clearTimeout \
        DOMException Event EventTarget fetch FormData Headers MessageChannel queueMicrotask ReadableStream Request \
        Response setImmediate setInterval setTimeout structuredClone TextDecoder TextEncoder TransformStream URL \
        URLSearchParams WritableStream",
};

/// Globals that are no functions, or that only some versions have.
const OBJECTS: &str =
    "Atomics crypto File Intl localStorage navigator performance WebAssembly WebSocket";

const CONSOLE: Table = Table {
    builtins: &[
        method("debug", 0, log).resolving(1),
        method("error", 0, log).resolving(1),
        method("info", 0, log).resolving(1),
        method("log", 0, log).resolving(1),
        method("warn", 0, log).resolving(1),
    ],
    unmodelled: "",
};

const UTIL: Table = Table {
    builtins: &[method("inherits", 2, |run, call| {
        let [own, parent] =
            [run.get_named(&call.at(0), "prototype")?, run.get_named(&call.at(1), "prototype")?];
        run.boxed(&call.at(0)).and_then(|class| run.add(class, "super_", call.at(1)))?;
        run.set_prototype(&own, &parent).map(|()| Value::Undefined)
    })],
    unmodelled: "",
};

/// Whether a specifier means one of Node's own modules, such as `fs` or `node:fs/promises`.
pub(crate) fn is_node_module(specifier: &str) -> bool {
    let (name, part) = specifier.split_once('/').unwrap_or((specifier, "strict"));
    let is_known_part = matches!(part, "strict" | "promises" | "posix" | "win32" | "types" | "web");
    specifier.starts_with("node:")
        || is_known_part && MODULES.split_whitespace().any(|it| it == name)
}

/// The line is never seen. But a format such as `"%s"` converts the values after it, which may run code.
fn log(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let Value::String(format) = call.at(0) else { return Ok(Value::Undefined) };
    let format = run.formulas.as_word(format);
    run.formulas.spend(format.as_ref().map_or(0, |it| it.len() / 16))?;
    let mut pending = if format.is_none_or(|it| it.contains(&'%'.into())) {
        call.after(1).to_vec()
    } else {
        [].into()
    };
    let (hooks, mut seen) =
        (["toString", "valueOf", "toJSON"].map(|name| run.key(name)), Set::default());
    while let Some(value) = pending.pop() {
        run.step(1)?;
        let Some(cell) = run.resolve(&value)?.as_object().filter(|&it| seen.insert(it)) else {
            continue;
        };
        let object = run.object(cell)?;
        let is_usual = object.prototype.is_some_and(|it| it.0 < run.memory.builtins);
        if !is_usual
            || object
                .properties()
                .any(|(key, _)| hooks.contains(&key) || matches!(key, Key::Symbol(_)))
        {
            return Err(run.unsupported("formatting an object that has methods of its own"));
        } else if matches!(object.class, Class::Plain | Class::Array(_)) {
            pending.extend(object.values());
        }
    }
    Ok(Value::Undefined)
}

impl Run<'_> {
    pub(super) fn install_node(&mut self) -> Flow<()> {
        self.install(GLOBAL, &FUNCTIONS)?;
        for name in OBJECTS.split(' ') {
            let unknown = self.unknown(&quoted(name));
            self.add(GLOBAL, name, unknown)?;
        }
        let process = self.partly_known("`process`", &[("platform", "linux")], &EMPTY)?;
        self.add(GLOBAL, "process", Value::Object(process))?;
        let console = self.partly_known("`console`", &[], &CONSOLE)?;
        self.add(GLOBAL, "console", Value::Object(console))?;
        self.add(GLOBAL, "global", Value::Object(GLOBAL))
    }

    /// An object with these members, whose others are not known.
    fn partly_known(&mut self, what: &str, texts: &[(&str, &str)], table: &Table) -> Flow<Cell> {
        let mut rest = Object::new(Class::Plain, None);
        rest.lost = Some(self.not_modelled(&format!("this part of {what}")));
        let mut object = Object::new(Class::Plain, Some(self.allocate(rest)?));
        for &(name, text) in texts {
            object.insert(self.key(name), Property::plain(self.string(text)));
        }
        let cell = self.allocate(object)?;
        self.install(cell, table).map(|()| cell)
    }

    pub fn node_module(&mut self, specifier: &str) -> Flow {
        let name = specifier.strip_prefix("node:").unwrap_or(specifier);
        let (key, what) = (self.formulas.word(name), quoted(&format!("node:{name}")));
        self.singleton((key, Site { file: usize::MAX, ..Site::default() }), &mut |run| {
            let (texts, table): (&[_], _) = match name {
                "assert" | "assert/strict" => return run.assert_module(name != "assert"),
                "process" | "console" => return run.get_named(&Value::Object(GLOBAL), name),
                "os" => (&[("EOL", "\n")], &EMPTY),
                "path" | "path/posix" => (&[("sep", "/"), ("delimiter", ":")], &EMPTY),
                "util" => (&[], &UTIL),
                _ => (&[], &EMPTY),
            };
            run.partly_known(&what, texts, table).map(Value::Object)
        })
    }
}
