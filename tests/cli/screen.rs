//! Runs the program on a pseudo-terminal, and compares what it shows with a file of tests/snapshots.

use crate::support::Scratch;
use std::fs::File;
use std::io::Read;
use std::os::fd::{FromRawFd, OwnedFd};
use std::path::Path;
use std::process::Stdio;

/// What a person sees of standard output and standard error together.
pub struct Screen {
    pub text: String,
    columns: u16,
}

impl Scratch {
    /// Runs `lotlab ARGUMENTS` on a terminal that is `columns` wide. It must exit with `code`.
    #[track_caller]
    pub fn run_on_terminal(&self, arguments: &str, columns: u16, code: i32) -> Screen {
        let (mut display, terminal) = open_terminal(columns);
        let mut command = self.command(arguments);
        command.env("TERM", "xterm").env_remove("COLUMNS").stdin(Stdio::null());
        let mut child = command.stdout(terminal.try_clone().unwrap()).stderr(terminal).spawn().unwrap();
        // The reading ends when nobody holds the terminal, and on Linux it ends with an error.
        drop(command);
        let mut bytes = Vec::new();
        let _ = display.read_to_end(&mut bytes);
        let written = console::strip_ansi_codes(str::from_utf8(&bytes).unwrap()).into_owned();
        // A progress bar is overwritten by what follows its carriage return.
        let text: String = written.lines().map(|line| line.rsplit('\r').next().unwrap().to_owned() + "\n").collect();
        assert_eq!(child.wait().unwrap().code(), Some(code), "lotlab {arguments}\n{text}");
        Screen { text, columns }
    }
}

#[allow(unsafe_code)]
fn open_terminal(columns: u16) -> (File, OwnedFd) {
    let mut size = libc::winsize { ws_row: 24, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 };
    let (mut display, mut terminal) = (0, 0);
    // SAFETY: the pointers are valid or null, and on success both descriptors are new and ours.
    let ends = unsafe {
        let status =
            libc::openpty(&mut display, &mut terminal, std::ptr::null_mut(), std::ptr::null_mut(), &raw mut size);
        assert_eq!(status, 0, "no pseudo-terminal: {}", std::io::Error::last_os_error());
        (File::from_raw_fd(display), OwnedFd::from_raw_fd(terminal))
    };
    // Unlike the originals, the copies are not inherited by the programs that other tests start.
    (ends.0.try_clone().unwrap(), ends.1.try_clone().unwrap())
}

impl Screen {
    /// No line is wider than the terminal.
    #[track_caller]
    pub fn fits(&self) -> &Self {
        for line in self.text.lines() {
            let width = console::measure_text_width(line);
            assert!(width <= usize::from(self.columns), "{width} columns of {}: {line}\n\n{}", self.columns, self.text);
        }
        self
    }

    #[track_caller]
    pub fn matches(&self, snapshot: &str) {
        assert_snapshot(snapshot, &self.text);
    }
}

/// `text` must be that of tests/snapshots/NAME.txt, which LOTLAB_UPDATE_SNAPSHOTS=1 writes instead.
#[track_caller]
pub fn assert_snapshot(name: &str, text: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/snapshots/{name}.txt"));
    if std::env::var("LOTLAB_UPDATE_SNAPSHOTS").as_deref() == Ok("1") {
        return std::fs::write(path, text).unwrap();
    }
    let expected = std::fs::read_to_string(&path).unwrap_or_default();
    assert!(
        text == expected,
        "{} holds:\n{expected}\nbut lotlab showed:\n{text}\nIf that is right, run again with LOTLAB_UPDATE_SNAPSHOTS=1.",
        path.display()
    );
}
