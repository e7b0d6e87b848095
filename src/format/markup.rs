//! Users' text in SVG and HTML.

use crate::wording::printable;

/// On one line, and safe between tags and in quoted attributes.
pub(super) fn escaped(text: &str) -> String {
    let text = printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace('"', "&quot;")
}

/// An HTML table of plain text, whose first row holds the headings.
pub(super) fn table(rows: &[Vec<String>], class: &str) -> String {
    let mut html = format!("<div class=\"table\"><table class=\"{class}\">\n");
    for (index, row) in rows.iter().enumerate() {
        let tag = if index == 0 { "th" } else { "td" };
        let cells: String =
            row.iter().map(|it| format!("<{tag}>{}</{tag}>", escaped(it))).collect();
        html += &format!("<tr>{cells}</tr>\n");
    }
    html + "</table></div>\n"
}
