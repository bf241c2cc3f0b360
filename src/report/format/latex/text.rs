//! Any text as LaTeX that pdflatex sets in its default fonts.

use crate::report::format::printable;
use unicode_normalization::UnicodeNormalization;

/// Beyond ASCII, what pdflatex reads as it is. Any other letter would stop it.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
                        ĀāĂăĆćČčĎďĒēĖėĚěĞğĢģĪīİıĶķĹĺĻļĽľŁłŃńŅņŇňŌōŐőŒœŔŕŘřŚśŞşŠšȘșŢţŤťȚțŪūŮůŰűŹźŻżŽž–—‘’“”…";

/// Each letter, and then its form in a formula.
const SYMBOLS: &str = r"α\alpha β\beta γ\gamma δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda
    μ\mu µ\mu ν\nu ξ\xi π\pi ρ\rho σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta
    Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega ≤\le ≥\ge ≠\ne ≈\approx ±\pm ×\times ÷\div ·\cdot −- ∞\infty
    →\to °^\circ ²^2 ³^3";

/// Takes letters that the default fonts lack, and their codes. It shows the codes, unless the paper has defined it.
const FOREIGN: &str = r"\lotlabtext";

/// Whether `latex` shows some letters as codes.
pub fn has_codes(latex: &str) -> bool {
    latex.contains(FOREIGN)
}

/// What `latex` needs defined before it.
pub fn definitions(latex: &str) -> String {
    if !has_codes(latex) {
        return String::new();
    }
    format!(
        "% Some letters show as codes. With a font that has them, put \\newcommand{{{FOREIGN}}}[2]{{#1}} in the preamble.\n\
         \\providecommand{{{FOREIGN}}}[2]{{#2}}%\n"
    )
}

pub fn escape(text: &str) -> String {
    if let Some(size) = text.strip_prefix('-').filter(|size| size.starts_with(|digit: char| digit.is_ascii_digit())) {
        return format!("$-${}", escape(size));
    }
    let letters: Vec<(char, Option<String>)> = printable(text).nfc().map(|letter| (letter, set(letter))).collect();
    let stretch = |letters: &[(char, Option<String>)]| -> String {
        if letters[0].1.is_some() {
            return letters.iter().filter_map(|(_, latex)| latex.as_deref()).collect();
        }
        let codes: Vec<String> = letters.iter().map(|(letter, _)| format!("U+{:04X}", u32::from(*letter))).collect();
        let word: String = letters.iter().map(|(letter, _)| letter).collect();
        format!("{FOREIGN}{{{word}}}{{({})}}", codes.join(" "))
    };
    let stretches = letters.chunk_by(|first, second| first.1.is_some() == second.1.is_some());
    stretches.map(stretch).collect::<String>().replace("--", "-{}-")
}

/// About how many letters the text takes on the page.
pub fn length(text: &str) -> usize {
    text.chars().map(|letter| if set(letter).is_some() { 1 } else { "U+0000 ".len() }).sum()
}

/// None if the default fonts lack the letter.
fn set(letter: char) -> Option<String> {
    let command = match letter {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => return Some(format!("\\{letter}")),
        // At the start of a row, `\\` would take the first three for its arguments. The last makes ligatures.
        '[' | ']' | '*' | '`' => return Some(format!("{{{letter}}}")),
        '\\' => r"\textbackslash{}",
        '^' => r"\textasciicircum{}",
        '~' => r"\textasciitilde{}",
        '<' => r"\textless{}",
        '>' => r"\textgreater{}",
        '|' => r"\textbar{}",
        '€' => r"\texteuro{}",
        '£' => r"\pounds{}",
        '\u{a0}' => "~",
        '\u{202f}' => r"\,",
        _ if letter.is_ascii() || ACCENTED.contains(letter) => return Some(letter.to_string()),
        _ => {
            let formula = SYMBOLS.split_whitespace().find_map(|entry| entry.strip_prefix(letter))?;
            return Some(format!("\\ensuremath{{{formula}}}"));
        }
    };
    Some(command.to_owned())
}
