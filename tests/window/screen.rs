//! The program on a virtual display of its own, with a real pointer and keyboard.

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard};
use std::thread::sleep;
use std::time::Duration;

use crate::picture::{Picture, Point};

const PROGRAM: &str = env!("CARGO_BIN_EXE_palimpsest");

/// The part of a window of 1280 × 720 that only the model is drawn in: its corner and its size.
const VIEW: (Point, Point) = ([240, 120], [720, 560]);

/// Long enough for a frame of software OpenGL, and for two clicks not to be a double click.
const PAUSE: Duration = Duration::from_millis(350);

pub const LEFT: &str = "1";
pub const MIDDLE: &str = "2";
pub const RIGHT: &str = "3";

/// Ends with the test, however that ends.
pub struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

pub struct Screen {
    program: Option<Process>,
    _server: Process,
    display: String,
    folder: tempfile::TempDir,
    /// Software OpenGL takes all cores, so the tests take turns.
    _turn: MutexGuard<'static, ()>,
}

impl Screen {
    /// There is none where a tool is missing. In CI that is an error.
    pub fn new() -> Option<Self> {
        static TURN: Mutex<()> = Mutex::new(());
        for tool in ["Xvfb", "xdotool", "xclip", "import"] {
            if Command::new(tool).arg("-help").output().is_err() {
                assert!(std::env::var_os("CI").is_none(), "{tool} is not installed");
                eprintln!("skipped: {tool} is not installed");
                return None;
            }
        }
        let turn = TURN.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let mut server = Command::new("Xvfb");
        server.args(["-displayfd", "1", "-noreset", "-screen", "0", "1280x720x24"]);
        let mut server = Process(server.stdout(Stdio::piped()).spawn().unwrap());
        let number = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next();
        let (display, folder) = (format!(":{}", number.unwrap().unwrap()), tempfile::tempdir());
        Some(Self { program: None, _server: server, display, folder: folder.unwrap(), _turn: turn })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// With no desktop behind it, so no portal and no other file dialog either.
    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.folder.path()).env_clear().env("DISPLAY", &self.display);
        command.env("PALIMPSEST_HOME", self.path("home")).env("XDG_RUNTIME_DIR", self.path(""));
        let path = std::env::var_os("PATH").filter(|_| program != PROGRAM);
        command.env("PATH", path.unwrap_or(self.path("").into()));
        command
    }

    #[track_caller]
    pub fn run(&self, program: &str, arguments: &[&str]) -> Vec<u8> {
        let output = self.command(program).args(arguments).output().unwrap();
        assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    }

    pub fn write_model(&self, name: &str, steps: serde_json::Value) {
        let model = serde_json::json!({"format": "palimpsest", "version": 1, "steps": steps});
        std::fs::write(self.path(name), model.to_string()).unwrap();
    }

    pub fn eval(&self, file: &str) -> serde_json::Value {
        serde_json::from_slice(&self.run(PROGRAM, &["eval", file, "--json", "--faces"])).unwrap()
    }

    /// Kills the program if it is running, and starts it.
    pub fn start(&mut self, arguments: &[&str], title: &str) {
        self.start_with(&[], arguments, title);
    }

    pub fn start_with(&mut self, environment: &[(&str, &str)], arguments: &[&str], title: &str) {
        self.program = None;
        let mut command = self.command(PROGRAM);
        command.envs(environment.iter().copied()).args(arguments);
        self.program = Some(Process(command.spawn().unwrap()));
        let window = self.window(title);
        self.send(&["windowmove", &window, "0", "0", "windowfocus", "--sync", &window]);
        self.rest();
    }

    /// Waits for the window to have a title.
    #[track_caller]
    pub fn window(&self, title: &str) -> String {
        let mut search = self.command("xdotool");
        search.args(["search", "--onlyvisible", "--name", title]);
        self.wait(title, || {
            let found = String::from_utf8(search.output().unwrap().stdout).unwrap();
            found.lines().next().map(str::to_owned)
        })
    }

    #[track_caller]
    pub fn wait<T>(&self, what: &str, mut look: impl FnMut() -> Option<T>) -> T {
        for _ in 0..100 {
            match look() {
                Some(found) => return found,
                None => sleep(PAUSE),
            }
        }
        let picture = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("window.png");
        self.run("import", &["-window", "root", picture.to_str().unwrap()]);
        panic!("waited in vain for {what}: see {}", picture.display());
    }

    fn view(&self) -> Picture {
        self.part(VIEW.0, VIEW.1)
    }

    pub fn part(&self, [left, top]: Point, [width, height]: Point) -> Picture {
        let crop = format!("{width}x{height}+{left}+{top}");
        let bytes =
            self.run("import", &["-window", "root", "-crop", &crop, "-depth", "8", "rgb:-"]);
        Picture::new([left, top], width, &bytes)
    }

    /// The viewport, once nothing moves in it.
    pub fn rest(&self) -> Picture {
        let mut last = None;
        self.wait("rest", || last.replace(self.view()).filter(|old| last.as_ref() == Some(old)))
    }

    /// The viewport, once it is at rest and passes a test.
    #[track_caller]
    pub fn see(&self, what: &str, test: impl Fn(&Picture) -> bool) -> Picture {
        self.wait(what, || Some(self.rest()).filter(&test))
    }

    pub fn send(&self, arguments: &[&str]) {
        self.run("xdotool", arguments);
        sleep(PAUSE);
    }

    /// Keys, with spaces between them.
    pub fn press(&self, keys: &str) {
        keys.split(' ').for_each(|key| self.send(&["key", key]));
    }

    pub fn write(&self, text: &str) {
        self.send(&["type", "--", text]);
    }

    pub fn point_at(&self, [x, y]: Point) {
        self.send(&["mousemove", &x.to_string(), &y.to_string()]);
    }

    pub fn click(&self, at: Point) {
        self.point_at(at);
        self.send(&["click", LEFT]);
    }

    pub fn drag(&self, button: &str, from: Point, to: Point) {
        self.hold(button, from, to);
        self.send(&["mouseup", button]);
    }

    /// Drags without letting go.
    pub fn hold(&self, button: &str, from: Point, to: Point) {
        self.point_at(from);
        self.send(&["mousedown", button]);
        for part in 1..=3 {
            self.point_at([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * part / 3));
        }
    }

    /// Has another program offer some text on the clipboard, until the result is dropped.
    pub fn offer_on_clipboard(&self, text: &str) -> Process {
        std::fs::write(self.path("clipboard.txt"), text).unwrap();
        let mut xclip = self.command("xclip");
        xclip.args(["-selection", "clipboard", "-quiet", "clipboard.txt"]).stderr(Stdio::null());
        let owner = Process(xclip.spawn().unwrap());
        self.see_on_clipboard(text);
        owner
    }

    /// Waits until another program would paste this text.
    #[track_caller]
    pub fn see_on_clipboard(&self, text: &str) {
        let mut xclip = self.command("xclip");
        xclip.args(["-selection", "clipboard", "-out"]);
        self.wait(text, || (xclip.output().unwrap().stdout == text.as_bytes()).then_some(()));
    }

    /// Answers the file dialog that a shortcut opens, and waits for the file.
    pub fn save(&self, keys: &str, name: &str) {
        self.press(keys);
        self.rest();
        self.write(name);
        self.press("Return");
        self.wait(name, || self.path(name).exists().then_some(()));
    }
}
