//! A sparse matrix as one list, line after line.

#[derive(Clone)]
pub struct Sparse {
    starts: Vec<usize>,
    entries: Vec<(u32, f64)>,
}

impl Default for Sparse {
    fn default() -> Self {
        Self { starts: vec![0], entries: Vec::new() }
    }
}

impl Sparse {
    pub fn push_line(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        self.entries.extend(entries.into_iter().map(|(index, value)| (index as u32, value)));
        self.starts.push(self.entries.len());
    }

    #[inline]
    pub fn line(&self, line: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + Clone + '_ {
        self.entries[self.starts[line]..self.starts[line + 1]].iter().map(|(index, value)| (*index as usize, *value))
    }

    /// Each line times `vector`.
    pub fn products<'a>(&'a self, vector: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        let product = |(index, entry): &(u32, f64)| entry * vector[*index as usize];
        self.starts.windows(2).map(move |line| self.entries[line[0]..line[1]].iter().map(product).sum())
    }

    pub fn lines(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn nonzeros(&self) -> usize {
        self.entries.len()
    }

    pub fn truncate(&mut self, lines: usize) {
        self.starts.truncate(lines + 1);
        self.entries.truncate(self.starts[lines]);
    }

    /// Gives each entry the index `renamed[index]`.
    pub fn rename(&mut self, renamed: &[usize]) {
        self.entries.iter_mut().for_each(|(index, _)| *index = renamed[*index as usize] as u32);
    }

    /// `width` is the number of indices, and so of the result's lines.
    pub fn transposed(&self, width: usize) -> Self {
        let mut starts = vec![0; width + 1];
        self.entries.iter().for_each(|(index, _)| starts[*index as usize + 1] += 1);
        (0..width).for_each(|index| starts[index + 1] += starts[index]);
        let (mut next, mut entries) = (starts.clone(), vec![(0, 0.0); self.entries.len()]);
        for line in 0..self.lines() {
            for (index, value) in self.line(line) {
                entries[next[index]] = (line as u32, value);
                next[index] += 1;
            }
        }
        Self { starts, entries }
    }
}
