//! Letters as pdflatex can set them, with no package and no font but LaTeX's own.

/// The Greek letters from α to ω, and from Α to Ω. Those that look like Latin ones have no command.
const SMALL_GREEK: &str = r"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o \pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega";
const CAPITAL_GREEK: &str = r"A B \Gamma \Delta E Z H \Theta I K \Lambda M N \Xi O \Pi P \Sigma \Sigma T \Upsilon \Phi X \Psi \Omega";

/// How a letter beyond ASCII is set, if there is a way.
pub fn letter(c: char) -> Option<String> {
    let greek =
        |names: &'static str, first: char| names.split(' ').nth(c as usize - first as usize);
    Some(match c {
        'α'..='ω' => format!("\\ensuremath{{{}}}", greek(SMALL_GREEK, 'α')?),
        'Α'..='Ω' => format!("\\ensuremath{{\\mathrm{{{}}}}}", greek(CAPITAL_GREEK, 'Α')?),
        '₀'..='₉' => format!("\\ensuremath{{_{}}}", u32::from(c) - u32::from('₀')),
        '␣' => "\\textvisiblespace{}".into(),
        // The typewriter font has other letters in the places of these.
        '–' | '—' | '‘' | '’' | '“' | '”' | 'Ł' | 'ł' | 'Ő' | 'ő' | 'Ű' | 'ű' | 'Ċ' | 'ċ' | 'Ė'
        | 'ė' | 'Ġ' | 'ġ' | 'İ' | 'Ż' | 'ż' => format!("\\textsf{{{c}}}"),
        _ => match (math_symbol(c), t1_command(c)) {
            (Some(symbol), _) => format!("\\ensuremath{{{symbol}}}"),
            (_, Some(command)) => format!("{{\\fontencoding{{T1}}\\selectfont{command}}}"),
            _ if is_read_as_it_is(c) => c.into(),
            _ => return None,
        },
    })
}

/// Whether LaTeX's usual fonts have the letter, or can put it together.
fn is_read_as_it_is(c: char) -> bool {
    matches!(c, '¡'..='¬' | '®'..='ž' | '€' | '•' | '‰' | '™' | '№') && !"ĦħĸĿŀŉŦŧ".contains(c)
}

pub fn is_missing(c: char) -> bool {
    !(c.is_ascii_graphic() || c == ' ' || letter(c).is_some())
}

/// The path language's escape, which stands in for a letter that is missing.
pub fn escape(c: char) -> String {
    format!("\\u{{{:x}}}", u32::from(c))
}

/// Typewriter text. A letter that is missing becomes `?`.
pub fn text(label: &str) -> String {
    let mut tex = String::from("\\texttt{");
    for c in label.chars() {
        match c {
            ' ' => tex += "\\ ",
            // Braces keep two characters from forming a ligature.
            '-' | ',' | '\'' | '`' | '<' | '>' | '!' | '?' => tex += &format!("{{{c}}}"),
            '\\' | '{' | '}' | '%' | '$' | '&' | '#' | '_' | '^' | '~' | '"' => {
                tex += &format!("\\symbol{{{}}}", u32::from(c));
            }
            _ if c.is_ascii_graphic() => tex.push(c),
            _ => tex += letter(c).as_deref().unwrap_or("{?}"),
        }
    }
    tex + "}"
}

/// The letters that only the fonts of the encoding T1 have.
fn t1_command(c: char) -> Option<&'static str> {
    Some(match c {
        '«' => "\\guillemotleft",
        '»' => "\\guillemotright",
        '‹' => "\\guilsinglleft",
        '›' => "\\guilsinglright",
        '„' => "\\quotedblbase",
        '‚' => "\\quotesinglbase",
        'Ð' => "\\DH",
        'ð' => "\\dh",
        'Þ' => "\\TH",
        'þ' => "\\th",
        'Đ' => "\\DJ",
        'đ' => "\\dj",
        'Ŋ' => "\\NG",
        'ŋ' => "\\ng",
        'Ą' => "\\k{A}",
        'ą' => "\\k{a}",
        'Ę' => "\\k{E}",
        'ę' => "\\k{e}",
        'Į' => "\\k{I}",
        'į' => "\\k{i}",
        'Ų' => "\\k{U}",
        'ų' => "\\k{u}",
        _ => return None,
    })
}

fn math_symbol(c: char) -> Option<&'static str> {
    Some(match c {
        '∖' => "\\setminus",
        '∅' => "\\emptyset",
        '⟦' => "[\\![",
        '⟧' => "]\\!]",
        '⊢' => "\\vdash",
        '⊣' => "\\dashv",
        '▷' => "\\triangleright",
        '◁' => "\\triangleleft",
        '→' => "\\rightarrow",
        '←' => "\\leftarrow",
        '…' => "\\ldots",
        '·' => "\\cdot",
        '∘' => "\\circ",
        '−' => "-",
        '′' => "'",
        '†' => "\\dagger",
        '‡' => "\\ddagger",
        '∈' => "\\in",
        '∉' => "\\notin",
        '∩' => "\\cap",
        '∪' => "\\cup",
        '⊆' => "\\subseteq",
        '≤' => "\\leq",
        '≥' => "\\geq",
        '≠' => "\\neq",
        '×' => "\\times",
        '¬' => "\\neg",
        '∧' => "\\wedge",
        '∨' => "\\vee",
        '∀' => "\\forall",
        '∃' => "\\exists",
        '⇒' => "\\Rightarrow",
        '↦' => "\\mapsto",
        '◆' => "\\diamond",
        '⊂' => "\\subset",
        '⊇' => "\\supseteq",
        '⇔' => "\\Leftrightarrow",
        '↔' => "\\leftrightarrow",
        '≡' => "\\equiv",
        '≈' => "\\approx",
        '∞' => "\\infty",
        '⊤' => "\\top",
        '⊥' => "\\bot",
        '⊨' => "\\models",
        '⟨' => "\\langle",
        '⟩' => "\\rangle",
        '✓' => "\\surd",
        '✗' => "\\times",
        'ϵ' => "\\epsilon",
        'ϕ' => "\\phi",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn greek_letters_keep_their_places_in_the_alphabet() {
        for (c, name) in
            [('α', "alpha"), ('λ', "lambda"), ('ω', "omega"), ('Σ', "Sigma"), ('Ω', "Omega")]
        {
            assert!(letter(c).unwrap().contains(&format!("\\{name}}}")), "{c}");
        }
    }
}
