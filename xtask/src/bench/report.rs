//! Statistics, and their form in the manual.

use anyhow::{Context, Result};

use crate::shell::{command, output};

/// A Markdown table whose columns after the first hold figures.
pub fn table(header: &[impl AsRef<str>], rows: &[Vec<String>]) -> String {
    let header: Vec<&str> = header.iter().map(AsRef::as_ref).collect();
    let rows: String = rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
    format!("| {} |\n|---|{}\n{rows}", header.join(" | "), "--:|".repeat(header.len() - 1))
}

pub fn time(seconds: f64) -> String {
    match seconds {
        ..0.1 => format!("{:.1} ms", 1000.0 * seconds),
        ..1.0 => format!("{:.0} ms", 1000.0 * seconds),
        _ => format!("{seconds:.1} s"),
    }
}

pub fn megabytes(bytes: u64) -> String {
    format!("{:.0} MB", bytes as f64 / 1e6)
}

pub fn ratio(value: f64) -> String {
    if value < 20.0 { format!("{value:.1}×") } else { format!("{value:.0}×") }
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}

pub fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let logarithms: Vec<f64> = values.map(f64::ln).collect();
    let count = logarithms.len() as f64;
    (count > 0.0).then(|| (logarithms.iter().sum::<f64>() / count).exp())
}

/// The processor, system and compiler.
pub fn machine() -> String {
    let linux = std::fs::read_to_string("/proc/cpuinfo").ok().and_then(|text| {
        let line = text.lines().find(|line| line.starts_with("model name"))?;
        Some(line.split_once(':')?.1.trim().to_owned())
    });
    let processor = linux.or_else(|| output(&mut command("sysctl -n machdep.cpu.brand_string")));
    let processor = processor.unwrap_or(std::env::consts::ARCH.into());
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let compiler = output(&mut command("rustc --version")).unwrap_or_default();
    let compiler = compiler.split(" (").next().unwrap_or_default();
    format!("{processor}, {cores} cores, {}, {compiler}", std::env::consts::OS)
}

/// A warning, if the last minute's load shows that other work has shared the processors.
pub fn caveat() -> Option<String> {
    let averages = std::fs::read_to_string("/proc/loadavg").ok()?;
    let load: f64 = averages.split(' ').next()?.parse().ok()?;
    let cores = std::thread::available_parallelism().ok()?.get() as f64;
    (load > cores).then(|| format!("\nThe machine was busy (load {load:.0}), so times run high.\n"))
}

/// Replaces what stands between `<!-- name -->` and `<!-- end -->`.
pub fn replace_part(page: &str, name: &str, text: &str) -> Result<String> {
    let (open, close) = (format!("<!-- {name} -->"), "<!-- end -->");
    let parts =
        page.split_once(&open).and_then(|(head, rest)| Some((head, rest.split_once(close)?.1)));
    let (head, tail) = parts.with_context(|| format!("the page has no {open} … {close}"))?;
    Ok(format!("{head}{open}\n\n{text}\n{close}{tail}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_named_part_is_replaced() {
        let page = "<!-- a -->1<!-- end --> <!-- b -->2<!-- end --> <!-- c -->3<!-- end -->";
        let replaced = replace_part(page, "b", "new\n").unwrap();
        assert_eq!(replaced, page.replace('2', "\n\nnew\n\n"));
        assert!(replace_part(page, "d", "").is_err());
    }
}
