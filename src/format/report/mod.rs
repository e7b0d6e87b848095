//! A report as one HTML page that needs no other file, and has no script: for each hypothesis its
//! views, phase plans, quantities and steps.

mod chapter;
mod steps;

use self::chapter::Chapter;
use super::markup::escaped;
use crate::cancel::Cancel;
use crate::history::{Evaluation, Specification};

const STYLE: &str = "
body { font: 15px/1.5 Inter, system-ui, sans-serif; color: #1c1c1c; background: #fff;
  max-width: 66rem; margin: 0 auto; padding: 1.5rem; overflow-wrap: break-word }
h1 { font-size: 2rem; margin-bottom: .5rem }
h2 { margin-top: 3rem; padding-top: 1rem; border-top: 2px solid #1c1c1c }
h3 { margin-top: 2rem; break-after: avoid }
p { max-width: 46rem }
a { color: #1f5c99 }
small, .void { color: #666 }
.figures { display: flex; flex-wrap: wrap; gap: 1rem; align-items: flex-start }
figure { margin: 0; max-width: 100%; break-inside: avoid; outline: 1px solid #ddd }
svg { display: block; max-width: 100%; height: auto }
.table { overflow-x: auto; margin: 1rem 0 }
table { border-collapse: collapse; font-size: .9em; font-variant-numeric: tabular-nums }
th, td { text-align: left; vertical-align: top; padding: .25em .7em; border-bottom: 1px solid #ddd }
th { border-color: #1c1c1c }
tr { break-inside: avoid }
tr:target { background: #fff6d6 }
.numbers :is(th, td):nth-last-child(-n+2) { text-align: right; white-space: nowrap }
.dates, .certainty { white-space: nowrap }
.certainty span { padding: .1em .5em; border-radius: .7em }
.attested { background: #cfe0f1 }
.inferred { background: #f8e9b5 }
.conjectural { background: #fbd9cf; font-style: italic }
.warning { border-left: 4px solid #c9701a; padding-left: .7em }
@media print { body { max-width: none; padding: 0 } h2 { break-before: page } .table { overflow: visible } }
";

/// Returns the page, and warnings. The evaluation is left at the last hypothesis.
pub(crate) fn write(
    title: &str,
    specification: &Specification,
    evaluation: &mut Evaluation,
    cancel: &Cancel,
) -> (String, Vec<String>) {
    let hypotheses = [None].into_iter().chain((0..specification.hypotheses.len()).map(Some));
    let chapters: Vec<_> = hypotheses.map(|it| Chapter::new(specification, it)).collect();
    let title = escaped(title);
    let mut html = format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="generator" content="Palimpsest">
<title>{title}</title>
<style>{STYLE}</style>
</head>
<body>
<h1 dir="auto">{title}</h1>
"#
    );
    for paragraph in specification.description.lines().filter(|line| !line.trim().is_empty()) {
        html += &format!("<p dir=\"auto\">{}</p>\n", escaped(paragraph));
    }
    if chapters.len() > 1 {
        let entries: String = chapters.iter().map(Chapter::entry).collect();
        html += &format!("<nav><ul>\n{entries}</ul></nav>\n");
    }
    let mut warnings = Vec::new();
    for chapter in &chapters {
        html += &chapter.write(evaluation, cancel, &mut warnings);
    }
    (html + "</body>\n</html>\n", warnings)
}
