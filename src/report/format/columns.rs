//! Shares out the columns of a table that is too wide.

use std::ops::Range;

/// The columns after the first `labels`, in as few parts as fit in `room` beside the labels, which each part
/// repeats. The parts are about equally wide, and each has a column even if it does not fit.
pub fn parts(widths: &[usize], labels: usize, room: usize) -> Vec<Range<usize>> {
    let fill = |room: usize| {
        let (mut parts, mut start, mut used) = (Vec::new(), labels, 0);
        for (column, width) in widths.iter().enumerate().skip(labels) {
            if column > start && used + width > room {
                parts.push(start..column);
                (start, used) = (column, 0);
            }
            used += width;
        }
        parts.push(start..widths.len());
        parts
    };
    let room = room.saturating_sub(widths[..labels].iter().sum());
    let fewest = fill(room).len();
    let least_room = (0..room).rev().take_while(|less| fill(*less).len() == fewest).last();
    fill(least_room.unwrap_or(room))
}

/// A line's labels, and its cells in one part.
pub fn pick<T: Clone>(line: &[T], labels: usize, part: &Range<usize>) -> Vec<T> {
    [&line[..labels], &line[part.clone()]].concat()
}
