//! The files of a program that has several: opening them together, and the row that lists them.

use yew::prelude::*;

use super::Store;
use super::files::{Purpose, chooser};
use super::widgets::{Button, all, each, tag, when};
use crate::model::files::{FileChange, label, program_of, sift};
use crate::model::opening::Opening;
use crate::model::reducer::Action;
use crate::protocol::folder::SourceFile;
use crate::text::shorten;

/// Opens files as one program, or adds them to the one on screen.
pub fn take(store: &Store, files: Vec<SourceFile>, purpose: Purpose) {
    let (files, left_out) = sift(files);
    let action = match purpose {
        Purpose::Add => (!files.is_empty()).then(|| FileChange::Add(files).action()),
        Purpose::Open => program_of(files)
            .map(|document| Action::Open(Opening::File { name: String::new(), document })),
    };
    let rule = "files of JavaScript, TypeScript and JSON go together, one of each name";
    match action {
        None => store.complain(format!("Nothing was opened: only {rule}.")),
        Some(action) => {
            store.send(action);
            if !left_out.is_empty() {
                let names = shorten(&left_out.join(", "), 200);
                store.complain(format!("Left out: {names}. Only {rule}."));
            }
        }
    }
}

pub fn row(store: &Store) -> Html {
    let folder = &store.document.folder;
    let mut names: Vec<&str> = folder.others.iter().map(|it| &*it.name).collect();
    names.insert(names.partition_point(|&it| it < &*folder.main), &folder.main);
    let entry = |name: &str| {
        let is_main = name == folder.main;
        let turn = Button::text(label(name)).class("name").pressed(is_main);
        let remove = Button::icon("close", &format!("Remove {}", label(name)));
        let parts = [
            turn.on(store.on(FileChange::TurnTo(name.into()).action())),
            when(!is_main, || remove.on(store.on(FileChange::Remove(name.into()).action()))),
        ];
        tag("li", "", all(parts))
    };
    when(names != [""], || {
        let add = tag("li", "", chooser(store, "Add files", Purpose::Add));
        html! { <ul class="files" aria-label="Files" data-testid="files">{ each(names.iter().copied(), entry) }{ add }</ul> }
    })
}
