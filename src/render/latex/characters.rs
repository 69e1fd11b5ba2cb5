//! Any text as LaTeX that needs only the standard fonts.

/// TeX reads a line at a time and cannot break a word, so a longer one is given places to break.
const LONGEST_WORD: usize = 24;
pub(super) const BREAK: &str = "\\allowbreak%\n";

/// Beyond Latin-1, the letters that LaTeX builds from its roman fonts.
const ACCENTED: &str =
    "ĀāĂăĆćĈĉĊċČčĎďĒēĔĕĖėĚěĜĝĞğĠġĤĥĪīİıĴĵĹĺĽľŁłŃńŇňŌōŎŏŐőŒœŔŕŘřŚśŜŝŞşŠšŢţŤťŪūŬŭŮůŰűŴŵŶŷŸŹźŻżŽž“”‘’–—¡¿";

/// Each word is a character and then the name of its command in mathematics.
const SYMBOLS: &str = "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa λlambda \
    μmu µmu νnu ξxi πpi ρrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda \
    ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega →rightarrow ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow \
    ⇔Leftrightarrow ↦mapsto ↑uparrow ↓downarrow ≠neq ≤leq ≥geq ≈approx ≡equiv ∼sim ≅cong ≺prec ≻succ ∗ast ·cdot ⋅cdot \
    ×times ÷div ±pm ∘circ •bullet ⋆star ⊕oplus ⊖ominus ⊗otimes ⊙odot ⊓sqcap ⊔sqcup ⊑sqsubseteq ∩cap ∪cup ∧wedge ∨vee \
    ¬neg ∀forall ∃exists ∈in ∉notin ⊂subset ⊃supset ⊆subseteq ⊇supseteq ∅emptyset ∞infty √surd ∂partial ∇nabla ∑Sigma \
    ∏Pi ⊤top ⊥bot ⊢vdash ⊨models ∥parallel ∠angle △triangle ⟨langle ⟩rangle …ldots ℓell ℵaleph ℕmathbb{N} ℤmathbb{Z} \
    ℚmathbb{Q} ℝmathbb{R} ℂmathbb{C} \\backslash |vert {lbrace }rbrace ~sim";

/// What stands for `character` in mathematics, if anything does.
pub(super) fn symbol(character: char) -> Option<String> {
    let digit = |table: &str| table.chars().position(|own| own == character);
    match character {
        '−' => Some("-".to_owned()),
        '°' => Some("{}^{\\circ}".to_owned()),
        '⁻' => Some("{}^{-}".to_owned()),
        '<' | '>' | '*' => Some(character.to_string()),
        _ if character.is_ascii_alphanumeric() => None,
        _ => (digit("⁰¹²³⁴⁵⁶⁷⁸⁹").map(|digit| format!("{{}}^{digit}")))
            .or_else(|| digit("₀₁₂₃₄₅₆₇₈₉").map(|digit| format!("{{}}_{digit}")))
            .or_else(|| Some(format!("\\{} ", SYMBOLS.split(' ').find_map(|word| word.strip_prefix(character))?))),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Face {
    Roman,
    /// It has every character of ASCII, and spaces count in it.
    Typewriter,
}

pub(super) fn escaped(text: &str, face: Face) -> String {
    let (mut out, mut length, mut previous) = (String::new(), 0, ' ');
    for character in text.chars() {
        length = if character == ' ' { 0 } else { length + 1 };
        if length > LONGEST_WORD {
            (out, length) = (out + BREAK, 0);
        }
        let by_number = format!("\\char{}{{}}", u32::from(character));
        match (character, face) {
            (' ' | '\t' | '\n' | '\u{a0}', Face::Typewriter) => out += "\\ ",
            (' ' | '\t' | '\n' | '\u{a0}', Face::Roman) => out.push(' '),
            ('\'', Face::Typewriter) => out += "\\char13{}",
            ('`', Face::Typewriter) => out += "\\char18{}",
            ('\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~', Face::Typewriter) => out += &by_number,
            ('!'..='~', Face::Typewriter) => out.push(character),
            ('&' | '#' | '%' | '$', _) => out += &by_number,
            ('_', _) => out += "\\_",
            ('^' | '"' | '`', _) => {
                out += &format!("\\texttt{{{}}}", escaped(&character.to_string(), Face::Typewriter))
            }
            // Two of these would merge into another sign.
            ('-' | '\'', _) if previous == character => out.extend(['{', '}', character]),
            ('À'..='ÿ', _) if !"ÐðÞþ×÷".contains(character) => out.push(character),
            _ if character.is_ascii_graphic() && !"\\{}|~<>*".contains(character) => out.push(character),
            _ if ACCENTED.contains(character) => out += &format!("\\textrm{{{character}}}"),
            _ => match symbol(character) {
                Some(command) => out += &format!("${command}$"),
                None => out += &format!("\\unicode{{{:04X}}}\\allowbreak{{}}", u32::from(character)),
            },
        }
        previous = character;
    }
    out
}
