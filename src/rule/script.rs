//! The body of a script, compiled. What it can do when it runs is up to the history layer.

use std::sync::{Arc, LazyLock};

use rhai::{AST, Engine};

use super::error::{Checked, Place};
use super::syntax::Code;

#[derive(Debug)]
pub(crate) struct Script {
    pub ast: AST,
    /// The names of the hooks, as variables.
    pub hooks: Vec<String>,
    /// The lines of the file. Positions in `ast` count in them.
    file: Arc<[String]>,
    /// The line numbers of the script's own code and of its file's functions.
    lines: Vec<usize>,
}

impl Script {
    pub(super) fn compile(
        body: &Code,
        functions: Option<&Code>,
        hooks: Vec<String>,
        file: &Arc<[String]>,
    ) -> Checked<Self> {
        let mut ast = parse(body)?;
        if let Some(functions) = functions {
            ast = parse(functions)?.clone_functions_only().merge(&ast);
        }
        let lines = functions.into_iter().chain([body]).flat_map(Code::lines).collect();
        Ok(Self { ast, hooks, file: file.clone(), lines })
    }

    /// Stands for the place of a call: its line's text, how many lines like it come before, and
    /// how far into the line it is. Edits to other lines, and to white space, leave it alone.
    pub fn place_of_call(&self, line: usize, column: usize) -> String {
        let text = |line: usize| self.file.get(line.wrapping_sub(1)).map_or("", String::as_str);
        let squeezed = |text: &str| text.split_whitespace().collect::<String>();
        let own = squeezed(text(line));
        let twins = self
            .lines
            .iter()
            .take_while(|&&at| at != line)
            .filter(|&&at| squeezed(text(at)) == own);
        let before = text(line).chars().take(column).filter(|c| !c.is_whitespace()).count();
        super::fingerprint(&format!("{own} {} {before}", twins.count()))
    }

    /// The texts in double quotes, among which are the names of the operations that it calls.
    pub(super) fn quoted_words(&self) -> impl Iterator<Item = &str> {
        self.lines.iter().flat_map(|&line| self.file[line - 1].split('"').skip(1).step_by(2))
    }
}

fn parse(code: &Code) -> Checked<AST> {
    static PARSER: LazyLock<Engine> = LazyLock::new(|| {
        let mut engine = Engine::new_raw();
        engine.set_optimization_level(rhai::OptimizationLevel::None);
        engine.set_max_expr_depths(64, 64).disable_symbol("eval");
        engine
    });
    let Place { line, column } = code.place;
    let padded = format!("{}{}{}", "\n".repeat(line - 1), " ".repeat(column - 1), code.text);
    PARSER.compile(padded).map_err(|rhai::ParseError(kind, at)| {
        let place =
            at.line().map_or(code.place, |line| Place { line, column: at.position().unwrap_or(1) });
        place.error(kind.to_string())
    })
}
