//! Names in scripts that run from right to left. egui shapes each such word rightly, but sets the
//! words from left to right.

use std::borrow::Cow;

use unicode_bidi::ParagraphBidiInfo;

/// One line of text with its words in the order in which they are to stand, from the left.
pub(super) fn in_visual_order(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let line = ParagraphBidiInfo::new(text, None);
    if !line.has_rtl() {
        return text.into();
    }
    let (levels, runs) = line.visual_runs(0..text.len());
    let mut ordered = String::new();
    for run in runs {
        if levels[run.start].is_rtl() {
            ordered += &with_words_reversed(&text[run]);
        } else {
            ordered += &text[run];
        }
    }
    ordered.into()
}

fn with_words_reversed(run: &str) -> String {
    let mut pieces = Vec::new();
    let mut word = String::new();
    for letter in run.chars() {
        if is_in_word(letter) {
            word.push(letter);
        } else {
            pieces.push(std::mem::take(&mut word));
            pieces.push(mirrored(letter).into());
        }
    }
    pieces.push(word);
    pieces.reverse();
    pieces.concat()
}

/// Spaces and common signs come from the window's own font, which ends a word for the shaper.
fn is_in_word(letter: char) -> bool {
    let is_joiner = matches!(letter, '\u{200c}' | '\u{200d}');
    let is_common = matches!(letter, ..'\u{590}' | '\u{2000}'..='\u{2bff}');
    is_joiner || !is_common
}

fn mirrored(sign: char) -> char {
    for (opening, closing) in [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>'), ('«', '»')] {
        if sign == opening {
            return closing;
        }
        if sign == closing {
            return opening;
        }
    }
    sign
}

#[cfg(test)]
mod tests {
    use super::in_visual_order;

    #[test]
    fn the_first_word_of_a_hebrew_name_stands_on_the_right() {
        let (tower, church) = ("מגדל", "הכנסייה");
        for (typed, shown) in [
            (format!("{tower} {church}"), format!("{church} {tower}")),
            (format!("{tower} ({church}) 12"), format!("12 ({church}) {tower}")),
            (format!("Old {tower} {church} wall"), format!("Old {church} {tower} wall")),
            ("Πύργος 法隆寺".into(), "Πύργος 法隆寺".into()),
        ] {
            assert_eq!(in_visual_order(&typed), shown);
        }
    }
}
