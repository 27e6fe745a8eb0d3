//! What JavaScript supplies: a clock and, in Node, the disk and the standard streams.

use std::alloc::System;
use std::io::{self, Write};

use backstitch::{Budget, ImportKind};
use backstitch_runner::{Disk, Kind, Request};
use cap::Cap;
use wasm_bindgen::prelude::*;

/// Counts the bytes that are allocated. It refuses none: stopping is up to the solver.
#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

#[wasm_bindgen]
extern "C" {
    /// In milliseconds.
    #[wasm_bindgen(js_namespace = performance)]
    pub fn now() -> f64;

    /// The object in `npm/ts/disk.ts`. What it throws is a reason, as a string.
    pub type NodeDisk;
    #[wasm_bindgen(method, catch, js_name = realPath)]
    fn js_real_path(this: &NodeDisk, path: &str) -> Result<String, JsValue>;
    #[wasm_bindgen(method, catch, js_name = kind)]
    fn js_kind(this: &NodeDisk, path: &str) -> Result<JsValue, JsValue>;
    #[wasm_bindgen(method, catch, js_name = list)]
    fn js_list(this: &NodeDisk, folder: &str) -> Result<Vec<String>, JsValue>;
    #[wasm_bindgen(method, catch, js_name = bytes)]
    fn js_bytes(this: &NodeDisk, path: &str) -> Result<Vec<u8>, JsValue>;
    #[wasm_bindgen(method, catch, js_name = resolve)]
    fn js_resolve(
        this: &NodeDisk,
        specifier: &str,
        condition: &str,
        folder: &str,
        tsconfig: Option<&str>,
    ) -> Result<Option<String>, JsValue>;

    /// Such as `process.stdout`.
    pub type Stream;
    #[wasm_bindgen(method, js_name = write)]
    fn js_write(this: &Stream, bytes: Vec<u8>);
}

/// A budget of so many megabytes, which ends when the clock gets to the deadline.
pub fn budget(megabytes: f64, deadline: impl Fn() -> f64 + 'static) -> Budget {
    Budget::until(move || now() >= deadline())
        .with_memory((megabytes * f64::from(1 << 20)) as u64)
        .with_memory_gauge(|| ALLOCATOR.allocated() as u64)
}

fn reason(thrown: JsValue) -> String {
    thrown.as_string().unwrap_or_else(|| format!("{thrown:?}"))
}

impl Disk for NodeDisk {
    fn real_path(&self, path: &str) -> Result<String, String> {
        self.js_real_path(path).map_err(reason)
    }

    fn kind(&self, path: &str) -> Result<Kind, String> {
        let kind = self.js_kind(path).map_err(reason)?;
        Ok(match kind.as_f64() {
            Some(size) => Kind::File { size: size as u64 },
            None if kind == "folder" => Kind::Folder,
            None => Kind::Other,
        })
    }

    fn list(&self, folder: &str) -> Result<Vec<String>, String> {
        self.js_list(folder).map_err(reason)
    }

    fn bytes(&self, path: &str) -> Result<Vec<u8>, String> {
        self.js_bytes(path).map_err(reason)
    }

    fn resolve(&self, request: &Request<'_>) -> Result<Option<String>, String> {
        let condition = if request.kind == ImportKind::Require { "require" } else { "import" };
        self.js_resolve(request.specifier, condition, request.folder, request.tsconfig)
            .map_err(reason)
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.js_write(bytes.to_vec());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
