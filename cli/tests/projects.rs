//! Runs the command in small projects of JavaScript. `projects/README.md` says how they are written.

#![cfg(unix)]

use std::fs::{self, File};
use std::io::{Write, pipe};
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

fn backstitch(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_backstitch"));
    command.current_dir(folder).stdin(Stdio::null());
    command
}

/// The words of each section's first line, and the lines below it.
fn sections(project: &str) -> impl Iterator<Item = (Vec<&str>, &str)> {
    project.split("\n=== ").skip(1).map(|section| {
        let (head, body) = section.split_once('\n').unwrap_or((section, ""));
        (head.split(' ').collect(), body)
    })
}

fn text_of(name: &str) -> String {
    fs::read_to_string(format!("{}/tests/projects/{name}.txt", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Writes a project's files into a fresh folder.
fn unpack(project: &str, folder: &str) -> PathBuf {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("projects").join(folder);
    _ = fs::remove_dir_all(&root);
    for (head, body) in sections(project).filter(|(head, _)| head[0] != "exit") {
        let path = root.join(head[1]);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        match head[0] {
            "file" => fs::write(path, body).unwrap(),
            "link" => symlink(head[2], path).unwrap(),
            "pipe" => assert!(Command::new("mkfifo").arg(path).status().unwrap().success()),
            "huge" => File::create(path).unwrap().set_len(40 << 20).unwrap(),
            "latin1" => fs::write(path, b"// caf\xe9").unwrap(),
            other => panic!("there is no section `{other}`"),
        }
    }
    root
}

fn check(name: &str) {
    let project = text_of(name);
    let root = unpack(&project, name);
    let mut faults = String::new();
    for (head, parts) in sections(&project).filter(|(head, _)| head[0] == "exit") {
        let output = backstitch(&root).args(&head[2..]).output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        let mut rest = &*printed;
        let wrong = parts.lines().find(|part| match part.strip_prefix('!') {
            Some(unwanted) => printed.contains(unwanted),
            None => rest.split_once(part).map(|(_, after)| rest = after).is_none(),
        });
        if wrong.is_some() || output.status.code() != head[1].parse().ok() {
            faults += &format!("\n{head:?} ended with {}, at {wrong:?}:\n{printed}", output.status);
        }
        assert!(!printed.contains(root.to_str().unwrap()), "a name is absolute in:\n{printed}");
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn only_a_proof_that_is_not_empty_passes() {
    check("grades");
}

#[test]
fn check_files_are_found_once_each() {
    check("folders");
}

#[test]
fn a_file_gets_the_errors_of_its_language() {
    check("languages");
}

#[test]
fn imports_are_resolved_as_a_bundler_would() {
    check("modules");
}

#[test]
fn a_module_that_cannot_be_had_is_named() {
    check("bad-modules");
}

#[test]
fn standard_input_imports_from_the_working_folder() {
    let root = unpack(&text_of("modules"), "piped");
    let (input, mut writer) = pipe().unwrap();
    let text = r#"import own from "./own.js"; function check(s: string) { assert(s !== own); }"#;
    writer.write_all(text.as_bytes()).unwrap();
    drop(writer);
    let output = backstitch(&root.join("src")).arg("--model").stdin(input).output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), "sat\ns = \"own\"\n");
}

#[test]
fn each_line_of_a_report_in_json_is_an_object_with_its_file() {
    let root = unpack(&text_of("grades"), "json");
    let output = backstitch(&root).args(["--json", "--test"]).output().unwrap();
    let lines = String::from_utf8(output.stdout).unwrap();
    let rows: Vec<serde_json::Value> = lines.lines().map(|it| it.parse().unwrap()).collect();
    assert!(rows.iter().all(|row| root.join(row["file"].as_str().unwrap()).is_file()));
    assert_eq!((rows.len(), rows.iter().filter(|row| row["passed"] == true).count()), (9, 3));
}

#[test]
fn a_report_that_nobody_reads_does_not_pass() {
    let root = unpack(&text_of("grades"), "unread");
    let (_, output) = pipe().unwrap();
    let run = backstitch(&root).args(["--test", "src"]).stdout(output).output().unwrap();
    assert_eq!(run.status.code(), Some(1));
}
