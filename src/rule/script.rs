//! The body of a script, compiled. What it can do when it runs is up to the history layer.

use std::cell::RefCell;
use std::hash::BuildHasher;
use std::sync::{Arc, LazyLock, OnceLock};

use rhai::{AST, Engine, LexError, Token};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::error::{Checked, Place};
use super::syntax::{Code, File};

/// The parser looks each name up among all that were declared before it, and each key of a map
/// among the other keys. This bounds those comparisons in one block of code.
const MAX_COMPARISONS: usize = 500_000_000;

/// Each script of a file has its own copy of the file's functions. In bytes, for all of them.
const MAX_SHARED_CODE: usize = 8 << 20;
/// Each is also parsed behind as many lines and columns as precede it, for Rhai's positions.
const MAX_PADDING: usize = 256 << 20;

#[derive(Debug)]
pub(crate) struct Script {
    ast: AST,
    runnable: OnceLock<AST>,
    /// The names of the hooks, as variables.
    pub hooks: Vec<String>,
    /// The lines of the file. Positions in `ast` count in them.
    file: Arc<[String]>,
    /// The line numbers of the script's own code and of its file's functions.
    lines: Vec<usize>,
}

impl Script {
    /// Refuses a file whose scripts would take far more to compile than its size suggests.
    pub(super) fn check_size_of(file: &File) -> Checked<()> {
        let (mut shared_code, mut padding) = (0, 0);
        for body in file.rules.iter().filter_map(|rule| rule.body.as_ref()) {
            shared_code += file.functions.as_ref().map_or(0, |functions| functions.text.len());
            for code in file.functions.iter().chain([body]) {
                padding += code.place.line + code.place.column;
            }
            if shared_code > MAX_SHARED_CODE || padding > MAX_PADDING {
                return Err(body.place.error("this file has too many scripts; split it"));
            }
        }
        Ok(())
    }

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
        Ok(Self { ast, runnable: OnceLock::new(), hooks, file: file.clone(), lines })
    }

    /// The form in which the script runs. `prepare` makes it, the first time.
    pub fn runnable(&self, prepare: impl FnOnce(&AST) -> AST) -> &AST {
        self.runnable.get_or_init(|| prepare(&self.ast))
    }

    /// The bytes that [`Self::place_of_call`] may have to read.
    pub fn length(&self) -> usize {
        self.lines.iter().map(|&line| self.file[line - 1].len() + 1).sum()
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

/// What the parser has read so far, on this thread.
#[derive(Default)]
struct Tally {
    declarations: usize,
    /// The hashes of the different words and keys.
    names: FxHashSet<u64>,
    last_text: u64,
    comparisons: usize,
}

thread_local! {
    static TALLY: RefCell<Tally> = RefCell::default();
}

impl Tally {
    /// Passes a token on to the parser, or an error once that would have too much to do.
    fn count(&mut self, token: Token) -> Token {
        match &token {
            Token::Let | Token::Const | Token::Fn | Token::Pipe => self.declarations += 1,
            Token::StringConstant(text) => self.last_text = FxBuildHasher.hash_one(text),
            Token::Identifier(name) => self.look_up(FxBuildHasher.hash_one(name)),
            Token::Colon => self.look_up(self.last_text),
            _ => {}
        }
        if self.comparisons <= MAX_COMPARISONS {
            return token;
        }
        Token::LexError(LexError::Runtime("the script has too many names".into()).into())
    }

    fn look_up(&mut self, name: u64) {
        self.names.insert(name);
        self.comparisons += self.declarations + self.names.len();
    }
}

fn parse(code: &Code) -> Checked<AST> {
    static PARSER: LazyLock<Engine> = LazyLock::new(|| {
        let mut engine = Engine::new_raw();
        engine.set_optimization_level(rhai::OptimizationLevel::None);
        engine.set_max_expr_depths(64, 64).disable_symbol("eval");
        #[expect(deprecated, reason = "Rhai marks as deprecated what may still change")]
        engine.on_parse_token(|token, _, _| TALLY.with_borrow_mut(|tally| tally.count(token)));
        engine
    });
    let Place { line, column } = code.place;
    let padded = format!("{}{}{}", "\n".repeat(line - 1), " ".repeat(column - 1), code.text);
    TALLY.take();
    PARSER.compile(padded).map_err(|rhai::ParseError(kind, at)| {
        let place =
            at.line().map_or(code.place, |line| Place { line, column: at.position().unwrap_or(1) });
        place.error(kind.to_string())
    })
}
