//! The little that we know of Node on Linux: its globals, its own modules and the console.

use alloc::format;
use alloc::rc::Rc;

use base::{Set, Word};
use readers::quoted;
use terms::Op;
use terms::functions::{Piece, Rewrite};
use terms::patterns::Scan;

use super::install::EMPTY;
use super::{Call, GLOBAL, Table, method};
use crate::formulas::{LONGEST, Range};
use crate::heap::Cell;
use crate::object::{Class, Function, Key, Object, Property};
use crate::obstacle::Site;
use crate::run::{Flow, Run};
use crate::value::Value;

const MODULES: &str = "assert async_hooks buffer child_process cluster console constants crypto dgram \
    diagnostics_channel dns domain events fs http http2 https inspector module net os path perf_hooks process \
    punycode querystring readline repl stream string_decoder timers tls tty url util v8 vm worker_threads zlib";

const FUNCTIONS: Table = Table {
    builtins: &[],
    unmodelled: "AbortController AbortSignal atob Blob btoa clearImmediate clearInterval clearTimeout \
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

const BUFFER: Table = Table {
    builtins: &[
        method("byteLength", 2, byte_length),
        // No value that is known can be one.
        method("isBuffer", 1, |run, call| {
            call.at(0).as_object().map(|it| run.object(it)).transpose().map(|_| run.bool(false))
        }),
    ],
    unmodelled: "",
};

/// The letters that take two bytes in UTF-8, the pairs that take four, and the others that take three.
const WIDE_LETTERS: &str = r"([\x80-\u07ff])|([\ud800-\udbff][\udc00-\udfff])|([\u0800-\uffff])";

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

/// The length of a string in UTF-8. It is that of a string which has a letter for each byte.
fn byte_length(run: &mut Run<'_>, call: &Call<'_>) -> Flow {
    let is_utf8 = |it: Word| ["utf8", "utf-8"].contains(&&*it.to_string_lossy().to_lowercase());
    let text = match (call.at(0), call.at(1)) {
        (Value::String(text), Value::Undefined) => text,
        (Value::String(text), name @ Value::String(_))
            if is_utf8(run.constant_text(&name, "an encoding")?) =>
        {
            text
        }
        _ => return Err(run.unsupported("`Buffer.byteLength` of anything but a string in UTF-8")),
    };
    let widths =
        [(1, "##"), (2, "####"), (3, "###")].map(|(group, bytes)| Piece::when(group, bytes.into()));
    let rewrite =
        Rewrite::replacing(run.formulas.own_pattern(WIDE_LETTERS, "")?, Scan::All, widths.into());
    let bytes = run.formulas.rewrite(rewrite, "utf8Bytes(%)", text)?;
    run.formulas
        .measure(Op::Length, &[bytes], Range(0, 3 * LONGEST))
        .map(Value::Number)
        .map_err(Into::into)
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
        let buffer = self.partly_known("`Buffer`", &[], &BUFFER)?;
        self.change(buffer, |it| {
            it.class = Class::Function(Rc::new(Function::Unmodelled("Buffer")))
        })?;
        self.add(GLOBAL, "Buffer", Value::Object(buffer))?;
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
