//! Inputs that are large, deep or explosive, at any size.
//!
//! Each is a template. A part in `«…»` is repeated until the text has the size asked for, with `%`
//! as the number of the copy and `@` as the next number. Outside such a part, `$` is the number of
//! copies. So three copies make `«x@ := x% + "a"; »assert x$ == ""` a chain from `x0` to `x3`.

const DECLARATIONS: &str = "(declare-const x String)(declare-const y String)\
    (declare-const z String)(declare-const n Int)(declare-const p Bool)\n";

/// Just under the limit on nesting.
const DEEP: usize = 49_000;
/// Enough doublings to fill any memory.
const DOUBLINGS: usize = 64;
/// The limit on a numeral.
const DIGITS: usize = 100_000;

/// Formulas of SMT-LIB. Each is tried with a huge literal for `L`, and so is its negation.
const WITH_A_LITERAL: &[(&str, &str)] = &[
    ("equal", "(= x L)"),
    ("concat", "(= (str.++ x y) L)"),
    ("concat-part", "(= (str.++ x L y) (str.++ z z))"),
    ("length", "(and (= (str.++ x L) y) (> (str.len y) (* 2 (str.len x))))"),
    ("contains-1", "(str.contains L x)"),
    ("contains-2", "(str.contains x L)"),
    ("prefix-1", "(str.prefixof L x)"),
    ("prefix-2", "(str.prefixof x L)"),
    ("suffix-1", "(str.suffixof L x)"),
    ("suffix-2", "(str.suffixof x L)"),
    ("order-1", "(str.<= L x)"),
    ("order-2", "(str.< x L)"),
    ("at", r#"(= (str.at L n) "c")"#),
    ("substr", "(= (str.substr L n (str.len y)) x)"),
    ("index-1", "(= (str.indexof L x n) 5)"),
    ("index-2", "(= (str.indexof x L n) 5)"),
    ("replace-1", r#"(= (str.replace L x y) "c")"#),
    ("replace-2", r#"(= (str.replace x L y) "c")"#),
    ("replace-3", r#"(str.contains (str.replace x "c" L) "bb")"#),
    ("replace-all-1", r#"(str.contains (str.replace_all L "a" y) "cc")"#),
    ("replace-all-2", r#"(= (str.replace_all x L "d") "c")"#),
    ("replace-all-3", r#"(str.contains (str.replace_all x "c" L) "bb")"#),
    ("replace-all-ground", r#"(= (str.replace_all L "a" L) x)"#),
    ("replace-re-1", r#"(= (str.replace_re_all L (re.++ re.all (str.to_re "c")) y) x)"#),
    ("replace-re-2", r#"(= (str.replace_re x (re.+ (str.to_re L)) y) "c")"#),
    ("reverse", "(= (str.reverse x) L)"),
    ("reverse-ground", "(= (str.reverse L) x)"),
    ("ite", "(= (str.++ x x) (ite p L y))"),
    ("member", r#"(str.in_re L (re.* (re.union (re.range "0" "9") (re.range "a" "b"))))"#),
    ("member-varying", "(str.in_re L (re.* (str.to_re x)))"),
    ("star", "(and (str.in_re x (re.+ (str.to_re L))) (> (str.len x) n 5))"),
    ("range", r#"(str.in_re x (re.range L "z"))"#),
    ("regex-equal", "(= (re.* (str.to_re L)) (re.+ (str.to_re L)))"),
    ("from-int", "(= (str.from_int n) L)"),
    ("from-code", "(= (str.from_code n) L)"),
];

/// Whole scripts, but for the declarations and the last check.
const SCRIPTS: &[(&str, &str)] = &[
    ("escapes", r#"(assert (= x "«\u{2ffff}»"))"#),
    ("many-letters", r#"(assert (str.contains "«\u{%}»" x))(assert (> (str.len x) 9))"#),
    ("to-int", r#"(assert (= n (str.to_int "«12»")))"#),
    ("from-int-digits", r#"(assert (= (str.from_int n) "«12»"))"#),
    ("long-name", "(declare-const «v» String)"),
    ("comment", ";«comment »\n"),
    ("echo", r#"(echo "«ab»")"#),
    ("info", "(set-info :source («(a) »))"),
    ("variables", "«(declare-const v% String)»"),
    ("constrained-variables", r#"«(declare-const v% String)(assert (str.contains v% "a%"))»"#),
    ("assertions", r#"«(assert (not (= x "%")))»"#),
    ("same-assertion", "«(assert p)»"),
    ("named", "«(assert (! (> n %) :named a%))»(assert (< n 0))(check-sat)(get-unsat-core)"),
    ("memberships", r#"«(assert (str.contains x "a%"))»"#),
    ("definitions", r#"«(define-fun f% ((s String)) String (str.++ s "%"))»"#),
    ("pushes", "«(push 1)(assert p)»"),
    ("errors", "«(assert q%)»"),
    ("stray-brackets", "«)»"),
    ("conjunction", "(assert (and «(> n %) »))"),
    ("disjunction", r#"(assert (or «(= x "%") »))(assert (> (str.len x) 9))"#),
    ("same-argument", "(assert (or «p »))"),
    ("xor", "(assert (xor «p »))"),
    ("implication", "(assert (=> «(> n %) »p))"),
    ("distinct", "(assert (distinct n «% »))"),
    ("chained-equality", "(assert (= «x y »))"),
    ("chained-order", "(assert (< n «% »))"),
    ("sum", "«(declare-const v% Int)»(assert (= 1 (+ «v% »)))"),
    ("difference", "(assert (= 1 (- «n »)))"),
    ("product", "(assert (= n (* «99 »)))"),
    ("concatenation", r#"(assert (= (str.++ «x y ») (str.++ z "a")))"#),
    ("concatenated-literals", r#"(assert (= (str.++ x «"%" » y) (str.++ z z)))"#),
    ("let", "(assert (let («(v% %)») (= n v0)))"),
    ("values", "(check-sat)(get-value («x »))"),
    ("assumptions", "(check-sat-assuming («(> n %) »))"),
    ("union", r#"(assert (str.in_re x (re.union «(str.to_re "a%") »)))"#),
    ("complement", r#"(assert (str.in_re x (re.comp (re.* (re.union «(str.to_re "%") »)))))"#),
    ("sequence", "(assert (str.in_re x (re.++ «re.allchar »)))"),
    ("optional-parts", r#"(assert (str.in_re x (re.++ «(re.opt (str.to_re "%")) »re.allchar)))"#),
    (
        "intersection",
        r#"(assert (str.in_re x (re.inter «(re.++ re.all (str.to_re "%") re.all)»)))"#,
    ),
    (
        "chain",
        r#"(declare-const v0 String)«(declare-const v@ String)(assert (= v@ (str.++ v% "a")))»(assert (str.contains v$ "b"))"#,
    ),
    (
        "replacements",
        r#"(declare-const v0 String)«(declare-const v@ String)(assert (= v@ (str.replace_all v% "%" "a")))»(assert (str.contains v$ "b"))"#,
    ),
    (
        "inequalities",
        "(declare-const v0 Int)«(declare-const v@ Int)(assert (< v% v@))»(assert (< v$ v0))",
    ),
    ("clauses", "(declare-const v0 Bool)«(declare-const v@ Bool)(assert (xor v% v@))»"),
    ("substrings", r#"«(assert (= (str.at x %) "a"))»"#),
    ("indices", r#"«(assert (> (str.indexof x y %) n))»"#),
    ("long-model", "(assert (= (str.len x) 20000000))(assert (= y (str.++ x x)))"),
    ("longer-model", "(assert (> (str.len x) 4000000000))"),
    ("far-letter", r#"(assert (= (str.at x 50000000) "b"))"#),
    ("loop", r#"(assert (str.in_re x ((_ re.^ 1000000000) (str.to_re "ab"))))"#),
    (
        "subsets",
        r#"(assert (= (re.++ re.all (str.to_re "a") ((_ re.^ 40) re.allchar)) (re.++ re.all re.all (str.to_re "a") ((_ re.^ 39) re.allchar) re.allchar)))"#,
    ),
    (
        "states",
        r#"(define-funs-rec («(t% ((a String) (b String)) Bool)»(t$ ((a String) (b String)) Bool)) («(and (not (= a "")) (t@ (str.tail a) b))»(and (= a "") (= b ""))))(assert (t0 x y))"#,
    ),
];

/// Scripts with a fixed number of copies.
const COUNTED_SCRIPTS: &[(&str, usize, &str)] = &[
    ("deep-ite", DEEP, r#"(assert (= x «(ite (> n %) "%" »y«)»))"#),
    ("deep-replace", DEEP, r#"(assert (= "b" «(str.replace »x« "%" y)»))"#),
    ("deep-substr", DEEP, r#"(assert (= "b" «(str.substr »x« 1 n)»))"#),
    ("deep-sum", DEEP, "«(declare-const v% Int)»(assert (= 1 «(+ v% »n«)»))"),
    (
        "deep-star",
        DEEP / 2,
        r#"(assert (str.in_re x «(re.+ (re.++ (str.to_re "%") »re.allchar«))»))"#,
    ),
    (
        "deep-complement",
        DEEP / 2,
        r#"(assert (str.in_re x «(re.comp (re.++ re.allchar »re.allchar«))»))"#,
    ),
    (
        "deep-union",
        DEEP / 2,
        r#"(assert (str.in_re x «(re.opt (re.union (str.to_re "a%") »re.none«))»))"#,
    ),
    (
        "doubled-literal",
        DOUBLINGS,
        r#"(define-const v0 String "ab")«(define-const v@ String (str.++ v% v%))»(assert (str.contains v$ x))"#,
    ),
    (
        "doubled-variable",
        DOUBLINGS,
        r#"(define-const v0 String x)«(define-const v@ String (str.++ v% v%))»(assert (str.contains v$ "ab"))"#,
    ),
    (
        "doubled-regex",
        DOUBLINGS,
        "(define-const v0 RegLan re.allchar)«(define-const v@ RegLan (re.++ v% v%))»(assert (str.in_re x v$))",
    ),
    (
        "doubled-function",
        DOUBLINGS,
        r#"(define-fun f0 ((s String)) String (str.replace s "a" y))«(define-fun f@ ((s String)) String (f% (f% s)))»(assert (= z (f$ x)))"#,
    ),
    (
        "doubled-replacement",
        DOUBLINGS,
        r#"(define-const v0 String "aa")«(define-const v@ String (str.replace_all v% "a" v%))»(assert (= x v$))"#,
    ),
    (
        "squared-numeral",
        DOUBLINGS,
        "(define-const v0 Int 99)«(define-const v@ Int (* v% v%))»(assert (= n v$))",
    ),
    (
        "squared-24-times",
        24,
        "(define-const v0 Int 99)«(define-const v@ Int (* v% v%))»(assert (= n v$))",
    ),
    (
        "squared-coefficient",
        22,
        "(define-const v0 Int 99)«(define-const v@ Int (* v% v%))»(assert (= (* (+ v$ 2) n) (+ 1 (* v21 (str.len x)))))",
    ),
    (
        "squared-variable",
        DOUBLINGS,
        "(define-const v0 Int n)«(define-const v@ Int (* v% v%))»(assert (> v$ n 1))",
    ),
    ("numeral-length", DIGITS, "(assert (= (str.len x) «7»))"),
    ("numeral-digits", DIGITS, "(assert (= (str.to_int x) «7»))"),
    (
        "numeral-coefficients",
        DIGITS / 2,
        "(assert (= (* «71» n) (+ 1 (* «35» (str.len x)) (mod n «97»))))",
    ),
];

const PROGRAMS: &[(&str, &str)] = &[
    ("literal", r#"assert x == "«ab»""#),
    ("contains", r#"assert contains("«ab»", x)"#),
    ("concat", r#"y := x + "«ab»" + z; assert y in /(ab)*c/"#),
    ("pattern", r#"y := replaceAll(x, "«ab»", "c"); assert y in /c+/"#),
    ("replacement", r#"y := replaceAll(x, "c", "«ab»"); assert y in /(ab)+c/"#),
    ("reverse", r#"y := reverse(x); assert y == "«ab»""#),
    ("transduced", r#"y := htmlEscape("«a<»"); assert y in /a.*/"#),
    ("transducer-result", r#"y := htmlEscape(x); assert y == "«ab»""#),
    ("split", r#"y := split("«a%-»", "-"); assert y in /b.*/"#),
    ("count", r#"assert count(x + "«ab»", "a") == 2 * len(x)"#),
    ("regex", "assert x in /«ab»/"),
    ("regex-classes", r"assert x in /«[a-c]\d.»/"),
    ("regex-choices", "assert x in /«a%|»b/"),
    ("regex-stars", "assert x in /«a*b?»c/"),
    ("regex-pattern", r#"y := replaceAll(x, /«a%|»b/, z); assert y in /c+/"#),
    ("class", "assert x in /[«a-z»]/"),
    ("languages", r#"assert x in «"a%" | »"b""#),
    ("concatenation", "y := «x + »x; assert y in /a+/"),
    ("inputs", "y := «v% + »x; assert y in /a+/"),
    ("conjunction", r#"assert «x != "%" and »true"#),
    ("disjunction", r#"assert «x == "%" or »false"#),
    ("sum", "assert «len(v%) + »1 == 7"),
    ("assertions", "«assert v% in /a+/\n»"),
    ("assignments", "«x := x + \"a\"\n»assert x in /b.*/"),
    ("sanitisers", "«x := htmlEscape(x)\n»assert x in /.*<.*/"),
    ("misspellings", "«assert value% == valeu%\n»"),
    ("errors", "«assert ?\n»"),
    ("empty-statements", "«;»assert true"),
    (
        "automaton",
        "automaton A { start q0; accept q$\n«q% -> q@ on [ab]; q% -> q0 on \"a\"\n»}\nassert x + y in A",
    ),
    (
        "transducer",
        "transducer T { start q0; accept q$\n«q% -> q@ on [ab] emit same\n»}\nassert T(x) in /a*/",
    ),
    (
        "silent-moves",
        "transducer T { start q0; accept q$\n«q% -> q@ on \"\"; q% -> q% on any emit \"%\"\n»}\nassert T(x) in /1+/",
    ),
    (
        "emission",
        "transducer T { start q; accept q; q -> q on any emit \"«ab»\" }\nassert T(x) in /(ab)+/",
    ),
    (
        "two-way",
        "twoway T { start q0; accept q$; q0 -> q0 on begin move right\n«q% -> q@ on any emit same move right; q@ -> q% on \"a\" move left\n»}\nassert T(x) in /a+/",
    ),
    ("machines", "«automaton A% { start q; accept q; q -> q on any }\n»assert x in A0"),
    ("long-model", "assert len(x) == 20000000; y := reverse(x)"),
];

const COUNTED_PROGRAMS: &[(&str, usize, &str)] = &[
    ("deep-calls", DEEP, "y := «trim(»x«)»; assert y in /a+/"),
    ("deep-regex", DEEP, "assert x in /«(a»«)*b»/"),
    ("deep-complement", DEEP / 2, "assert x in «~(/a%.*/ | »/b/«)»"),
    ("doubled-variable", DOUBLINGS, "«x := x + x\n»assert x in /a+/"),
    ("doubled-literal", DOUBLINGS, "x := \"ab\"\n«x := x + x\n»assert x in /(ab)+/"),
    (
        "doubled-function",
        DOUBLINGS,
        "function f0(s) = trim(s)\n«function f@(s) = f%(f%(s))\n»y := f$(x)",
    ),
    ("doubled-language", DOUBLINGS, "let L0 = /a/\n«let L@ = ~L% | (L% & /.*%/)\n»assert x in L$"),
    (
        "doubled-output",
        DOUBLINGS,
        "transducer T { start q; accept q; q -> q on any emit same same }\n«x := T(x)\n»assert x in /a+/",
    ),
    (
        "dense-automaton",
        300,
        "automaton A { start q0; accept q$\n«q% -> q@ on \"a\"; q@ -> q% on \"b\"; q% -> q1% on \"c\"; q1% -> q@ on \"d\"; q% -> q0 on \"e\"\n»}\ny := replaceAll(x, \"a\", z); assert y in A",
    ),
];

/// Bodies of a `check` in JavaScript, with the number of copies if it is fixed.
const CHECKS: &[(&str, Option<usize>, &str)] = &[
    ("literal", None, r#"assert(x !== "«ab»");"#),
    ("subject", None, r#"assert("«ab»".replace(/(a|b)*c/g, "-") !== x);"#),
    ("converted", None, r#"assert(encodeURI("«aé»".toUpperCase()) !== x);"#),
    ("pieces", None, r#"assert(!"«a,»".split(",").includes(x));"#),
    ("template", None, "assert(`«${x}a»` !== y);"),
    ("regex", None, "assert(!/«ab»/i.test(x));"),
    ("alternatives", None, r#"assert(x.replace(/«a%|»b/g, "") !== "c");"#),
    ("groups", None, "assert(!/«(a?)»/.exec(x)[9]);"),
    ("joined-groups", Some(20_000), r#"assert(/«(a)»/.exec(x).join() !== y);"#),
    ("split-groups", Some(20_000), "assert(x.split(/«(a)»/).length < 9);"),
    (
        "named-groups",
        Some(3_000),
        r#"assert(x.replace(/«(?<g%>a)»/, "«$<g%>»".repeat(20)) !== y);"#,
    ),
    ("references", Some(20_000), r"assert(!/«(?<g%>a)»«\k<g%>»/.test(x));"),
    (
        "callback-groups",
        Some(20_000),
        r#"assert(x.replace(/«(a)»/, («g%, ») => g1.trim()) !== y);"#,
    ),
    ("reused-regex", None, "for (;;) /«(a)»/.test(x);"),
    ("reused-literal", None, r#"for (;;) parseInt(`«ab»`);"#),
    ("reused-test", None, r#"const is = [«"a%", »].includes(x); for (;;) if (is) y += "a";"#),
    ("numeral", None, "assert(x.length !== 0b«0»1);"),
    ("variables", None, "«var v%; » assert(x);"),
    ("parameters", None, "(function («p%, ») { «var p%; » })(); assert(x);"),
    ("targets", None, "let [«v% = x, »] = []; assert(v0);"),
    ("choices", None, r#"assert(«x === "a%" ? % : »0);"#),
    ("replacement", None, r#"assert(x.replace(/a/g, "«ab»") !== "c");"#),
    ("array", None, r#"assert(![«"a%", »].includes(x));"#),
    ("declarations", None, r#"«const v% = x + "a";» assert(v0 !== y);"#),
    ("replacements", None, r#"«x = x.replace(/a%/g, "b");» assert(!x.includes("a1"));"#),
    ("branches", None, r#"«if (x.includes("a%")) y += "b";» assert(y.length < 9);"#),
    ("chain", None, "assert(x«.trim()» === x);"),
    ("sum", None, "assert(x« + y» === x);"),
    ("comment", None, "/*«check »*/ assert(x);"),
    ("deep-parentheses", Some(DEEP), "assert(«(»x«)»);"),
    ("deep-groups", Some(DEEP), "assert(/«(»a«)»/.test(x));"),
    ("doubled-literal", Some(DOUBLINGS), r#"let v = "ab"; «v += v;» assert(v !== x);"#),
    ("doubled-input", Some(DOUBLINGS), r#"«x += x;» assert(!x.includes("ab"));"#),
    (
        "doubled-calls",
        Some(DOUBLINGS),
        "const f0 = (s) => s; «const f@ = (s) => f%(f%(s));» assert(f$(x));",
    ),
    ("doubled-array", Some(DOUBLINGS), "let v = [x]; «v = [v, v];» assert(`${v}` !== y);"),
    ("endless-loop", Some(0), "for (let i = 0; i >= 0; i++) {} assert(x);"),
    ("repeat", Some(0), r#"assert("ab".repeat(200000000) !== x.padStart(200000000));"#),
    ("count", Some(0), r#"assert(x.replace(/(a{9999}){9999}/, "") !== "b" + x);"#),
    ("backtracking", Some(DOUBLINGS), r#"assert(/(a*)*(a*)\1\2b/.test("«aaa»") || x);"#),
];

pub struct Input {
    /// A file name, such as `union.smt2`.
    pub name: String,
    template: String,
    /// Without a number, there are as many copies as fit.
    copies: Option<usize>,
}

pub fn all() -> Vec<Input> {
    let script = |name: &str, copies, commands: &str| Input {
        name: format!("{name}.smt2"),
        template: format!("{DECLARATIONS}{commands}(check-sat)\n"),
        copies,
    };
    let program = |name: &str, copies, text: &str| Input {
        name: format!("{name}.sl"),
        template: text.into(),
        copies,
    };
    let mut inputs = Vec::new();
    for (name, formula) in WITH_A_LITERAL {
        let formula = formula.replace('L', "\"«ab»\"");
        inputs.push(script(name, None, &format!("(assert {formula})")));
        inputs.push(script(&format!("not-{name}"), None, &format!("(assert (not {formula}))")));
    }
    inputs.extend(SCRIPTS.iter().map(|(name, text)| script(name, None, text)));
    inputs.extend(COUNTED_SCRIPTS.iter().map(|(name, n, text)| script(name, Some(*n), text)));
    inputs.extend(PROGRAMS.iter().map(|(name, text)| program(name, None, text)));
    inputs.extend(COUNTED_PROGRAMS.iter().map(|(name, n, text)| program(name, Some(*n), text)));
    inputs.extend(CHECKS.iter().map(|(name, copies, body)| Input {
        name: format!("{name}.js"),
        template: format!("function check(x, y) {{ {body} }}"),
        copies: *copies,
    }));
    inputs
}

impl Input {
    /// The text, in at most `size` bytes unless its number of copies is fixed.
    pub fn text(&self, size: usize) -> String {
        // Fixed and repeated parts take turns, starting with a fixed one.
        let parts: Vec<&str> = self.template.split(['«', '»']).collect();
        let copies = self.copies.unwrap_or_else(|| copies_that_fit(&parts, size));
        let mut text = String::new();
        for pair in parts.chunks(2) {
            text += &pair[0].replace('$', &copies.to_string());
            match pair.get(1) {
                Some(part) if part.contains(['%', '@']) => text.extend((0..copies).map(|copy| {
                    part.replace('%', &copy.to_string()).replace('@', &(copy + 1).to_string())
                })),
                Some(part) => text += &part.repeat(copies),
                None => {}
            }
        }
        text
    }
}

fn copies_that_fit(parts: &[&str], size: usize) -> usize {
    // No copy has a number with more digits than the size has.
    let digits = size.to_string().len();
    let length = |part: &&str| part.len() + (digits - 1) * part.matches(['%', '@', '$']).count();
    let fixed: usize = parts.iter().step_by(2).map(length).sum();
    let repeated: usize = parts.iter().skip(1).step_by(2).map(length).sum();
    size.saturating_sub(fixed).checked_div(repeated).unwrap_or(0)
}
