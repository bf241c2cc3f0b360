//! Warnings about input that can be read, but perhaps not as its writer meant.
//!
//! A reader calls `Node::warn`, or `warn` on an `InputError` that it has placed. Neither needs to know who listens.

use super::InputError;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::{Mutex, OnceLock, PoisonError};

static LISTENER: OnceLock<fn(&str)> = OnceLock::new();
/// A campaign reads a file more than once.
static TOLD: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

thread_local! {
    static GATHERED: RefCell<Option<Vec<String>>> = const { RefCell::new(None) };
}

/// From now on `listener` hears each different warning of this process once, unless it is gathered.
pub fn listen_for_warnings(listener: fn(&str)) {
    LISTENER.get_or_init(|| listener);
}

/// What `read` gives, and the warnings that it gave on this thread.
pub fn gather_warnings<T>(read: impl FnOnce() -> T) -> (T, Vec<String>) {
    let outer = GATHERED.replace(Some(Vec::new()));
    let result = read();
    (result, GATHERED.replace(outer).unwrap_or_default())
}

/// What `read` gives. Its warnings go on in other words.
pub(super) fn reword_warnings<T>(read: impl FnOnce() -> T, reword: &dyn Fn(&str) -> String) -> T {
    let (result, warnings) = gather_warnings(read);
    warnings.iter().for_each(|warning| tell(reword(warning)));
    result
}

impl InputError {
    /// Tells the user, and lets the reading go on. The mend may be empty.
    pub fn warn(self) {
        tell(self.to_string());
    }
}

fn tell(text: String) {
    GATHERED.with_borrow_mut(|gathered| match (gathered, LISTENER.get()) {
        (Some(gathered), _) if gathered.contains(&text) => {}
        (Some(gathered), _) => gathered.push(text),
        (None, Some(listener)) => {
            if TOLD.lock().unwrap_or_else(PoisonError::into_inner).insert(text.clone()) {
                listener(&text);
            }
        }
        (None, None) => {}
    });
}

#[cfg(test)]
mod tests {
    use super::gather_warnings;
    use crate::input::Document;

    #[test]
    fn a_warning_has_its_place_and_is_given_once_and_only_for_a_users_file() {
        let written = Document::parse("a.yaml", "a: 1\nb: 2\n").unwrap();
        let copy = Document::from_value("a copy", written.root().value().clone());
        let ((), warnings) = gather_warnings(|| {
            for document in [&written, &written, &copy] {
                document.root().get("b").unwrap().warn("is odd", "");
            }
        });
        assert_eq!(warnings, ["a.yaml, line 2, b: is odd"]);
    }
}
