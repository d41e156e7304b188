//! The many characters and spellings that stand for the same thing, and the names that are special.

/// The English words that may join statements or conditions.
const CONNECTIVES: &[&str] = &[
    "with",
    "where",
    "and",
    "for",
    "when",
    "given",
    "subject",
    "to",
    "all",
    "if",
    "else",
    "otherwise",
    "elsewhere",
];

pub(in crate::expr) fn is_connective(word: &str) -> bool {
    CONNECTIVES.contains(&word)
}

/// The letters that are nearly always variables, with or without primes.
pub(in crate::expr) fn is_usual_variable(name: &str) -> bool {
    matches!(name.trim_end_matches('′'), "x" | "t" | "s" | "τ")
}

pub(in crate::expr) fn is_greek(c: char) -> bool {
    ('Α'..='ω').contains(&c)
}

/// The Greek letter that a word spells.
pub(in crate::expr) fn greek_letter(word: &str) -> Option<char> {
    Some(match word {
        "alpha" => 'α',
        "beta" => 'β',
        "gamma" => 'γ',
        "delta" => 'δ',
        "epsilon" | "varepsilon" => 'ε',
        "zeta" => 'ζ',
        "eta" => 'η',
        "theta" | "vartheta" => 'θ',
        "iota" => 'ι',
        "kappa" => 'κ',
        "lambda" => 'λ',
        "mu" => 'μ',
        "nu" => 'ν',
        "xi" => 'ξ',
        // Mathematica's `Pi` and JavaScript's `Math.PI` are the number, not a capital letter.
        "pi" | "Pi" | "PI" => 'π',
        "rho" | "varrho" => 'ρ',
        "sigma" => 'σ',
        "tau" => 'τ',
        "upsilon" => 'υ',
        "phi" | "varphi" => 'φ',
        "chi" => 'χ',
        "psi" => 'ψ',
        "omega" => 'ω',
        "Gamma" => 'Γ',
        "Delta" => 'Δ',
        "Theta" => 'Θ',
        "Lambda" => 'Λ',
        "Xi" => 'Ξ',
        "Sigma" => 'Σ',
        "Phi" => 'Φ',
        "Psi" => 'Ψ',
        "Omega" => 'Ω',
        _ => return None,
    })
}

/// One spelling for each name: `\lambda_1`, `lambda1` and `λ₁` all become `λ1`.
pub(crate) fn canonical(name: &str) -> String {
    // Most names are one Latin letter, which has no other spelling.
    if matches!(name.as_bytes(), [letter] if letter.is_ascii_alphabetic()) {
        return name.into();
    }
    let without_latex = name.trim().chars().filter(|c| !matches!(c, '\\' | '{' | '}'));
    let name: String = without_latex.map(|c| from_subscript(c).unwrap_or(plain(c))).collect();
    let stem_length = name.find(|c: char| !c.is_alphabetic()).unwrap_or(name.len());
    let (stem, suffix) = name.split_at(stem_length);
    // `k_1` loses its underscore, and `k_on` keeps it.
    let suffix = match suffix.strip_prefix('_') {
        Some(index) if index.starts_with(|c: char| c.is_ascii_digit()) => index,
        _ => suffix,
    };
    let stem = greek_letter(stem).map_or_else(|| stem.to_owned(), String::from);
    stem + suffix
}

/// The canonical spelling of a name that could be a variable's: one letter, perhaps with an index
/// or primes. `tau` gives `τ` and `t_1` gives `t1`, but `rate` gives `None`.
pub(in crate::expr) fn variable_name(name: &str) -> Option<String> {
    let (stem, primes) = name.split_at(name.trim_end_matches('′').len());
    let name = canonical(stem) + primes;
    let after_letter = name.strip_prefix(char::is_alphabetic)?;
    after_letter.chars().all(|c| c.is_ascii_digit() || c == '′').then_some(name)
}

/// The ordinary form of a character from a word processor or a PDF.
#[inline]
pub(in crate::expr) fn plain(c: char) -> char {
    match c {
        '`' => '\'',
        '\r' => '\n',
        _ if c.is_ascii() => c,
        _ => plain_beyond_ascii(c),
    }
}

/// It stands apart so that [`plain`], which the lexer calls for every character, stays short.
fn plain_beyond_ascii(c: char) -> char {
    // For a block of Unicode that repeats another in the same order.
    let shifted = |block_start: char, plain_start: char| {
        let offset = c as u32 - block_start as u32;
        char::from_u32(plain_start as u32 + offset).unwrap_or(c)
    };
    match c {
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '·' | '×' | '⋅' | '∙' | '∗' | '•' => '*',
        '÷' | '⁄' | '∕' => '/',
        '′' | '’' | '‘' | '´' | 'ʹ' | 'ʼ' => '\'',
        // What the prime of the Symbol font becomes when it is copied.
        '¢' => '\'',
        '″' | '”' | '“' => '"',
        '\u{2028}' | '\u{2029}' | '\u{85}' => '\n',
        // Invisible marks: of byte order, of no width, of direction and of multiplication.
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2063}' => ' ',
        'µ' => 'μ',
        'ϵ' => 'ε',
        'ϕ' => 'φ',
        'ϑ' => 'θ',
        'ℎ' => 'h',
        'ⅆ' | '∂' => 'd',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        'ⅇ' => 'e',
        '∆' => 'Δ',
        // A letter and half a sign that pass for the integral sign.
        'ʃ' | '⌠' => '∫',
        // Full-width ASCII, then mathematical italics.
        '！'..='～' => shifted('！', '!'),
        '𝐴'..='𝑍' => shifted('𝐴', 'A'),
        '𝑎'..='𝑧' => shifted('𝑎', 'a'),
        '𝛼'..='𝜔' => shifted('𝛼', 'α'),
        _ => c,
    }
}

/// `2` for `²`, and `None` for a character that is not raised.
pub(in crate::expr) fn from_superscript(c: char) -> Option<char> {
    translate(c, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ˣᵗˢᵅᶜ", "0123456789+-()xtsαC")
}

/// `2` for `₂`, and `None` for a character that is not lowered.
pub(in crate::expr) fn from_subscript(c: char) -> Option<char> {
    translate(c, "₀₁₂₃₄₅₆₇₈₉₋", "0123456789-")
}

/// The letter under Newton's dots, and their number: `y` and 2 for `ÿ`.
pub(in crate::expr) fn from_dotted(c: char) -> Option<(char, usize)> {
    let with_one = translate(c, "ẋẏżẇ", "xyzw").map(|letter| (letter, 1));
    with_one.or_else(|| translate(c, "ẍÿẅ", "xyw").map(|letter| (letter, 2)))
}

/// The character of `to` at the place that `c` has in `from`, which holds no ASCII.
fn translate(c: char, from: &str, to: &str) -> Option<char> {
    if c.is_ascii() {
        return None;
    }
    let place = from.chars().position(|other| other == c)?;
    to.chars().nth(place)
}
