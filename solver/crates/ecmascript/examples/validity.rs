//! Says of each text whether it parses, for `cargo xtask syntax`.
//!
//! The input has a line `LANGUAGE GOAL BYTES` before each text, such as `ts module 120`. The output has a line
//! for each: `valid`, or the offset of the error and its message.

use std::error::Error;
use std::io::{BufRead, Read, stdin};

use backstitch_ecmascript::{Dialect, syntax};
use base::Budget;
use readers::Fault;

fn main() -> Result<(), Box<dyn Error>> {
    let mut input = stdin().lock();
    while let Some(head) = input.by_ref().lines().next().transpose()? {
        let [language, goal, bytes] = head.split(' ').collect::<Vec<_>>()[..] else {
            return Err(format!("expected three words, found {head:?}").into());
        };
        let mut text = String::new();
        input.by_ref().take(bytes.parse()?).read_to_string(&mut text)?;
        let dialect = Dialect {
            is_typescript: language != "js",
            is_ambient: language == "dts",
            is_es: (goal != "either").then_some(goal == "module"),
            is_main: false,
        };
        match syntax::parse(&text, dialect, &Budget::default()) {
            Ok(_) => println!("valid"),
            Err(Fault::Bad(error)) => println!("{} {}", error.span.start, error.message),
            Err(other) => println!("0 {other:?}"),
        }
    }
    Ok(())
}
