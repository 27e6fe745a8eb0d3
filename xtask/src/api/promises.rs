//! Lists what the crate `backstitch` promises to a program that uses it.
//!
//! `pub struct Span { pub start: usize }` promises that `backstitch::Span` is a struct, that
//! `backstitch::Span::start` is a `usize`, that there is no other field, and that it is `Send`. A later
//! version is compatible if it makes each of these promises too.
//!
//! The types are defined in several crates, and only re-exported by `backstitch`. cargo-semver-checks
//! does not follow such a re-export, which is why it is not used here.

use std::collections::BTreeMap;

use anyhow::{Context, Result};
use serde_json::{Value, json};

use super::rustdoc::{Docs, Item, list, text};

/// The compiler implements these by itself, and no stable program can name them.
const UNSTABLE_TRAITS: [&str; 3] = ["Freeze", "UnsafeUnpin", "TrivialClone"];

/// What each promise is about, with what it says of that.
pub struct Promises(BTreeMap<String, Value>);

impl Promises {
    pub fn of(docs: &Docs) -> Result<Self> {
        let root = docs.root().context("rustdoc's JSON has no crate `backstitch`")?;
        let mut reader = Reader { docs, items: Vec::new(), promises: BTreeMap::new() };
        reader.find_items("backstitch", root);
        reader.items.sort_by_key(|(path, _)| (path.matches("::").count(), path.clone()));
        // The list grows when a signature has a type of ours that is exported nowhere.
        let mut next = 0;
        while let Some((path, item)) = reader.items.get(next).cloned() {
            reader.describe(&path, item, &path);
            next += 1;
        }
        Ok(Self(reader.promises))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// A line for each promise that a later version does not make.
    pub fn broken_by(&self, later: &Self) -> Vec<String> {
        let complaint = |(subject, promise): (&String, &Value)| match later.0.get(subject) {
            None => Some(format!("gone: {subject}")),
            Some(now) => (now != promise).then(|| format!("changed: {subject}")),
        };
        self.0.iter().filter_map(complaint).collect()
    }
}

struct Reader<'a> {
    docs: &'a Docs,
    /// Each public path, with its item. Signatures call an item by its first path.
    items: Vec<(String, Item<'a>)>,
    promises: BTreeMap<String, Value>,
}

impl<'a> Reader<'a> {
    /// Notes all that a module exports, under the module's public path.
    fn find_items(&mut self, path: &str, module: Item<'a>) {
        for member in self.docs.follow_all(module, &module.kind().1["items"]) {
            let (name, item) = match member.kind() {
                ("use", link) => match self.docs.follow(member, &link["id"]) {
                    Some(module) if link["is_glob"] == true => {
                        self.find_items(path, module);
                        continue;
                    }
                    Some(item) => (text(&link["name"]), item),
                    None => (text(&link["name"]), member),
                },
                _ => (member.name(), member),
            };
            let path = format!("{path}::{name}");
            if item.kind().0 == "module" {
                self.find_items(&path, item);
            }
            self.items.push((path, item));
        }
    }

    /// Notes the promises of an item and of its members. `owner` is what `Self` stands for.
    fn describe(&mut self, path: &str, item: Item<'a>, owner: &str) {
        let (kind, details) = item.kind();
        let signature = match kind {
            "struct_field" => details.clone(),
            "function" => {
                let Value::Object(header) = &details["header"] else { return };
                if header["is_const"] == true {
                    self.promises.insert(format!("{path} as a const fn"), Value::Null);
                }
                // A caller cannot see the names of parameters, except `self`.
                let inputs = list(&details["sig"]["inputs"]).iter();
                let inputs: Vec<_> = inputs.map(|it| json!([it[0] == "self", it[1]])).collect();
                json!([inputs, details["sig"]["output"], header["is_unsafe"], header["is_async"]])
            }
            _ => json!([details["type"], details["bounds"]]),
        };
        let promise = self.plain(&json!([kind, details["generics"], signature]), item, owner);
        self.promises.insert(path.into(), promise);
        match kind {
            "struct" | "variant" => self.describe_fields(path, item, owner),
            "enum" => self.describe_variants(path, item),
            "trait" => self.describe_trait(path, item),
            _ => {}
        }
        for block in self.docs.follow_all(item, &details["impls"]) {
            self.describe_impl(path, block);
        }
    }

    fn describe_fields(&mut self, path: &str, item: Item<'a>, owner: &str) {
        let shape = &item.kind().1["kind"];
        let named = shape.get("plain").or(shape.get("struct")).unwrap_or(&Value::Null);
        let ids = shape.get("tuple").unwrap_or(&named["fields"]);
        let fields = self.docs.follow_all(item, ids);
        let has_private = named["has_stripped_fields"] == true || fields.len() < list(ids).len();
        if !has_private && !item.is_non_exhaustive() {
            // A program may write the value out, so even one more field would break it.
            let mut names: Vec<_> = fields.iter().map(|field| field.name()).collect();
            names.sort_unstable();
            let promise = json!([names, named.is_null(), ids.is_null()]);
            self.promises.insert(format!("the full list of fields of {path}"), promise);
        }
        for field in fields {
            self.describe(&format!("{path}::{}", field.name()), field, owner);
        }
    }

    fn describe_variants(&mut self, path: &str, item: Item<'a>) {
        let details = item.kind().1;
        let variants = self.docs.follow_all(item, &details["variants"]);
        if details["has_stripped_variants"] == false && !item.is_non_exhaustive() {
            // A program may match on them all, so even one more variant would break it.
            let names = variants.iter().map(|variant| variant.name()).collect();
            self.promises.insert(format!("the full list of variants of {path}"), names);
        }
        let can_be_cast = variants.iter().all(|variant| variant.kind().1["kind"] == "plain");
        for (index, variant) in variants.into_iter().enumerate() {
            let own_path = format!("{path}::{}", variant.name());
            self.describe(&own_path, variant, path);
            if can_be_cast {
                let number = json!([index, variant.kind().1["discriminant"]["value"]]);
                self.promises.insert(format!("{own_path} as a number"), number);
            }
        }
    }

    fn describe_trait(&mut self, path: &str, item: Item<'a>) {
        let details = item.kind().1;
        let mut required = Vec::new();
        for member in self.docs.follow_all(item, &details["items"]) {
            self.describe(&format!("{path}::{}", member.name()), member, path);
            let has_default = match member.kind() {
                ("function", function) => function["has_body"] == true,
                ("assoc_const", constant) => !constant["value"].is_null(),
                (_, alias) => !alias["type"].is_null(),
            };
            required.extend((!has_default).then(|| member.name()));
        }
        required.sort_unstable();
        self.promises.insert(format!("what an impl of {path} must have"), json!(required));
        if details["is_dyn_compatible"] == true {
            self.promises.insert(format!("dyn {path}"), Value::Null);
        }
        for block in self.docs.follow_all(item, &details["implementations"]) {
            self.describe_impl(path, block);
        }
    }

    fn describe_impl(&mut self, owner: &str, block: Item<'a>) {
        let details = block.kind().1;
        let members = self.docs.follow_all(block, &details["items"]);
        if details["trait"].is_null() {
            for member in members {
                self.describe(&format!("{owner}::{}", member.name()), member, owner);
            }
            return;
        }
        let is_unstable = UNSTABLE_TRAITS.iter().any(|it| details["trait"]["path"] == *it);
        if is_unstable || details["is_negative"] == true || !details["blanket_impl"].is_null() {
            return;
        }
        // The trait fixes the signatures of the functions, so only the types are left to compare.
        let types = members.iter().filter(|member| member.kind().0 == "assoc_type");
        let types: BTreeMap<_, _> = types.map(|it| (it.name(), &it.kind().1["type"])).collect();
        let [name, target, promise] =
            [&details["trait"], &details["for"], &json!([details["generics"], types])]
                .map(|part| self.plain(part, block, owner));
        self.promises.insert(format!("impl {} for {}", words(&name), words(&target)), promise);
    }

    /// A signature without what a user cannot see: the numbers of items, the spelling of their paths,
    /// aliases, and the names of lifetimes.
    fn plain(&mut self, json: &Value, item: Item<'a>, owner: &str) -> Value {
        match json {
            Value::Array(parts) => {
                let parts = parts.iter().filter(|part| !is_lifetime(part));
                parts.map(|part| self.plain(part, item, owner)).collect()
            }
            Value::Object(_) if json["generic"] == "Self" => json!([self.first_path(owner)]),
            Value::Object(parts) if parts.contains_key("resolved_path") => {
                self.plain(&json["resolved_path"], item, owner)
            }
            Value::Object(parts) if parts.contains_key("id") => self.plain_path(json, item, owner),
            Value::Object(parts) => {
                let parts = parts.iter().filter(|(key, it)| *key != "lifetime" || *it == "'static");
                parts.map(|(key, part)| (key.clone(), self.plain(part, item, owner))).collect()
            }
            _ => json.clone(),
        }
    }

    /// A type or a trait, as its public path and then its arguments.
    fn plain_path(&mut self, link: &Value, item: Item<'a>, owner: &str) -> Value {
        let arguments = self.plain(&link["args"], item, owner);
        let has_arguments = !words(&arguments).is_empty() || arguments["parenthesized"].is_object();
        let name = match self.docs.follow(item, &link["id"]) {
            Some(alias) if alias.kind().0 == "type_alias" && !has_arguments => {
                return self.plain(&alias.kind().1["type"], alias, owner);
            }
            Some(ours) => self.path_of(ours),
            None => list(&item.definition(&link["id"])["path"]).last().map_or("", text).into(),
        };
        if has_arguments { json!([name, arguments]) } else { json!([name]) }
    }

    fn path_of(&mut self, item: Item<'a>) -> String {
        if let Some((path, _)) = self.items.iter().find(|(_, known)| known.is(item)) {
            return path.clone();
        }
        self.items.push((item.name().into(), item));
        item.name().into()
    }

    fn first_path(&mut self, path: &str) -> String {
        let item = self.items.iter().find(|(known, _)| known == path).map(|&(_, item)| item);
        item.map_or(path.into(), |item| self.path_of(item))
    }
}

/// Whether this is a parameter or an argument such as `'a`.
fn is_lifetime(json: &Value) -> bool {
    json["kind"]["lifetime"].is_object()
        || json["lifetime"].as_str().is_some_and(|name| name != "'static")
}

/// The names in a plain signature, such as `From & str`.
fn words(json: &Value) -> String {
    let parts: Vec<String> = match json {
        Value::String(word) => return word.clone(),
        Value::Array(parts) => parts.iter().map(words).collect(),
        Value::Object(parts) => {
            let marks = [("borrowed_ref", "&"), ("slice", "[]"), ("tuple", "()")].into_iter();
            let marks = marks.filter(|(key, _)| parts.contains_key(*key)).map(|it| it.1.into());
            marks.chain(parts.values().map(words)).collect()
        }
        _ => Vec::new(),
    };
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}
