//! Warns of input that is read and can have no effect on any plan.

use crate::input::{Fields, Node};

/// More warnings of one kind would bury the others.
const MOST_OF_A_KIND: usize = 5;

/// Warns of the first few cases of one kind, each at its place, and counts the rest.
pub fn warn_of<'a>(cases: impl IntoIterator<Item = (Node<'a>, String)>, mend: &str) {
    warn_of_first(&mut cases.into_iter(), mend);
}

fn warn_of_first(cases: &mut dyn Iterator<Item = (Node<'_>, String)>, mend: &str) {
    cases.take(MOST_OF_A_KIND).for_each(|(place, message)| place.warn(message, mend));
    if let Some((place, message)) = cases.next() {
        match cases.count() {
            0 => place.warn(message, mend),
            more => place.warn(format!("{message}; likewise in {more} more places"), mend),
        }
    }
}

/// Likewise, where all cases have one message.
pub fn warn_at<'a>(places: impl IntoIterator<Item = Node<'a>>, message: &str, mend: &str) {
    warn_of(places.into_iter().map(|place| (place, message.to_owned())), mend);
}

/// The entries of a list that a file may leave out.
pub fn entries<'a>(file: &Fields<'a>, key: &str) -> Vec<Node<'a>> {
    file.list(key).unwrap_or_default()
}
