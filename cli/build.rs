//! Links release builds statically on Linux, where that works. Set `BACKSTITCH_DYNAMIC` to decline.
//!
//! Loading and relocating take a quarter of the time on a small file, and tools start a solver
//! thousands of times. Cargo cannot ask for `crt-static` for one binary, so this puts a linker
//! script that names the static C library in the place of each shared library that `std` asks for.
//!
//! Most of the time that is left goes into mapping the pages of the code, of which one check runs a little here and
//! a little there. So the functions in `hot-functions.txt` are put side by side. `cargo xtask order` writes that
//! list. A name that is out of date costs a page, and no more.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const SHARED: [&str; 7] = ["c", "dl", "gcc_s", "m", "pthread", "rt", "util"];
const STATIC: [&str; 4] = ["libc.a", "libgcc.a", "libgcc_eh.a", "libm.a"];

fn main() {
    println!("cargo::rerun-if-env-changed=BACKSTITCH_DYNAMIC");
    let setting = |name| env::var(name).unwrap_or_default();
    let is_wanted = setting("PROFILE") == "release"
        && setting("TARGET") == setting("HOST")
        && setting("TARGET").ends_with("linux-gnu")
        // Flags or a linker of the user's own may need shared libraries, and are not tried below.
        && ["BACKSTITCH_DYNAMIC", "CARGO_ENCODED_RUSTFLAGS", "RUSTC_LINKER"].map(setting).concat().is_empty();
    if is_wanted && let Some(arguments) = static_arguments(Path::new(&setting("OUT_DIR"))) {
        arguments.iter().for_each(|argument| println!("cargo::rustc-link-arg-bins={argument}"));
    }
}

/// The linker's arguments, if a small program that is built with them runs.
fn static_arguments(folder: &Path) -> Option<[String; 4]> {
    let mut archives = String::new();
    for name in STATIC {
        let found = Command::new("cc").arg(format!("-print-file-name={name}")).output().ok()?;
        let path = PathBuf::from(String::from_utf8(found.stdout).ok()?.trim());
        archives += &format!("\"{}\" ", path.canonicalize().ok()?.display());
    }
    for name in SHARED {
        fs::write(folder.join(format!("lib{name}.so")), format!("GROUP({archives})")).ok()?;
    }
    let hot: String = include_str!("hot-functions.txt")
        .lines()
        .map(|name| format!(".text._ZN{name}17h*\n"))
        .collect();
    let script = folder.join("order.ld");
    fs::write(&script, format!("SECTIONS {{ .text.hot : {{ *({hot}) }} }} INSERT BEFORE .text;"))
        .ok()?;
    let arguments = [
        format!("-L{}", folder.display()),
        format!("-T{}", script.display()),
        "-static".into(),
        "-no-pie".into(),
    ];

    let (source, program) = (folder.join("probe.rs"), folder.join("probe"));
    fs::write(&source, "fn main() { println!(\"{:?}\", std::time::Instant::now()) }").ok()?;
    let mut compile = Command::new(env::var_os("RUSTC")?);
    compile.arg(source).arg("-o").arg(&program);
    compile.args(arguments.iter().map(|argument| format!("-Clink-arg={argument}")));
    let succeeds = |command: &mut Command| command.output().is_ok_and(|o| o.status.success());
    (succeeds(&mut compile) && succeeds(&mut Command::new(program))).then_some(arguments)
}
