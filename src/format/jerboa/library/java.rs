//! The tokens of the Java-like code in Jerboa's formulas.

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    Word(String),
    /// With whether it is an integer to Java.
    Number(f64, bool),
    Sign(&'static str),
}

/// Longest first.
const SIGNS: [&str; 31] = [
    "::", "+=", "-=", "*=", "/=", "<=", ">=", "==", "!=", "&&", "||", "(", ")", "<", ">", ",", ".",
    ";", "=", "@", "+", "-", "*", "/", "%", "!", "?", ":", "#", "{", "}",
];

pub(super) fn is_blank(code: &str) -> bool {
    tokens(code).is_ok_and(|tokens| tokens.is_empty())
}

pub(super) fn tokens(mut code: &str) -> Result<Vec<Token>, String> {
    let mut tokens = Vec::new();
    while let Some(first) = code.chars().next() {
        let after = |mark: &str| code[2..].find(mark).map_or(code.len(), |at| at + 2 + mark.len());
        let is_fraction = first == '.' && code[1..].starts_with(|c: char| c.is_ascii_digit());
        let length = if first.is_whitespace() {
            first.len_utf8()
        } else if code.starts_with("//") {
            after("\n")
        } else if code.starts_with("/*") {
            after("*/")
        } else if first.is_ascii_digit() || is_fraction {
            // After `@`, the number is a label, and a point goes on to a member.
            let (token, length) = number(code, tokens.last() == Some(&Token::Sign("@")))?;
            tokens.push(token);
            length
        } else if first.is_alphabetic() || first == '_' {
            let length =
                code.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(code.len());
            tokens.push(Token::Word(code[..length].into()));
            length
        } else {
            let sign = SIGNS
                .into_iter()
                .find(|sign| code.starts_with(sign))
                .ok_or_else(|| format!("{first:?} cannot be translated"))?;
            tokens.push(Token::Sign(sign));
            sign.len()
        };
        code = &code[length..];
    }
    Ok(tokens)
}

fn number(code: &str, is_label: bool) -> Result<(Token, usize), String> {
    let digits =
        |from: usize| from + code.bytes().skip(from).take_while(u8::is_ascii_digit).count();
    let mut length = digits(0);
    if !is_label && code[length..].starts_with('.') {
        length = digits(length + 1);
    }
    if !is_label && code[length..].starts_with(['e', 'E']) {
        length = digits(length + 1 + usize::from(code[length + 1..].starts_with(['+', '-'])));
    }
    let value = code[..length]
        .parse()
        .ok()
        .filter(|it: &f64| it.is_finite())
        .ok_or_else(|| format!("`{}` is no number", &code[..length]))?;
    let is_real = code[length..].starts_with(['f', 'F', 'd', 'D']);
    let suffix = usize::from(is_real || code[length..].starts_with(['l', 'L']));
    Ok((Token::Number(value, !is_real && length == digits(0)), length + suffix))
}
