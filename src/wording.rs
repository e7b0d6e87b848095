//! Small pieces of English that messages share.

/// "1 face", "2 vertices".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {}", if number == 1 { noun.to_owned() } else { plural(noun) })
}

pub(crate) fn plural(noun: &str) -> String {
    match noun {
        "vertex" => "vertices".into(),
        "hypothesis" => "hypotheses".into(),
        "more branch" => "more branches".into(),
        "more leaf" => "more leaves".into(),
        _ => format!("{noun}s"),
    }
}

/// "a face", "an edge".
pub(crate) fn one(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" })
}

/// "a", "a and b", "a, b and c".
pub(crate) fn list(items: &[String]) -> String {
    match items {
        [] | [_] => items.concat(),
        [first @ .., last] => format!("{} and {last}", first.join(", ")),
    }
}

pub(crate) fn capitalized(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Users' text on one line, without anything that a terminal or a line-based format would obey.
pub(crate) fn printable(text: &str) -> String {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}');
    text.replace(is_unsafe, " ")
}

/// At most `letters` letters, with an ellipsis where some are cut.
pub(crate) fn shortened(text: &str, letters: usize) -> String {
    match text.chars().nth(letters) {
        Some(_) => text.chars().take(letters.saturating_sub(1)).chain(['…']).collect(),
        None => text.to_owned(),
    }
}
