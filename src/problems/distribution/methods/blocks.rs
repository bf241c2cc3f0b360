//! The model as small blocks, such as one for each family, and the few rows that tie the blocks together.

use crate::mip::{Model, Row};
use crate::problems::distribution::formulations::Role;
use std::collections::HashMap;

pub struct Block {
    /// Where this block's columns are in the whole model.
    pub columns: Vec<usize>,
    model: Model,
    /// Each shared row that the block touches, and its terms there.
    shares: Vec<(usize, Vec<(usize, f64)>)>,
}

/// A price for each row of the whole model: 0 or more for shared rows, which all read `terms <= upper`.
pub type Prices = [f64];

/// Splits `model`, with `cuts`, where no row of these roles joins its columns. A column that is in no such row, or is
/// not `open`, is in no block.
pub fn split(model: &Model, cuts: &[Row], roles: &[Role], open: impl Fn(usize) -> bool) -> Vec<Block> {
    let narrow = |row: &Row| {
        let terms = row.terms.iter().copied().filter(|(column, _)| open(*column)).collect();
        Some(Row { terms, name: row.name.clone(), ..*row }).filter(|row| !row.terms.is_empty())
    };
    let own: Vec<Row> =
        model.rows.iter().chain(cuts).filter(|row| roles.contains(&Role::of(row))).filter_map(narrow).collect();
    let mut parents: Vec<usize> = (0..model.columns.len()).collect();
    for row in &own {
        let first = root(&mut parents, row.terms[0].0);
        for (column, _) in &row.terms {
            let other = root(&mut parents, *column);
            parents[other] = first;
        }
    }
    let (mut blocks, mut block_of) = (Vec::<Block>::new(), HashMap::new());
    let mut places = vec![None; model.columns.len()];
    for row in own {
        let index = *block_of.entry(root(&mut parents, row.terms[0].0)).or_insert_with(|| {
            blocks.push(Block { columns: Vec::new(), model: Model::default(), shares: Vec::new() });
            blocks.len() - 1
        });
        let block = &mut blocks[index];
        let terms = row.terms.iter().map(|(column, coefficient)| {
            let (_, local) = *places[*column].get_or_insert_with(|| {
                block.columns.push(*column);
                block.model.columns.push(model.columns[*column].clone());
                (index, block.columns.len() - 1)
            });
            (local, *coefficient)
        });
        let terms = terms.collect();
        block.model.rows.push(Row { terms, ..row });
    }
    for (index, row) in model.rows.iter().enumerate().filter(|(_, row)| is_shared(row)) {
        for (column, coefficient) in &row.terms {
            let Some((block, local)) = places[*column] else { continue };
            match blocks[block].shares.last_mut() {
                Some((last, terms)) if *last == index => terms.push((local, *coefficient)),
                _ => blocks[block].shares.push((index, vec![(local, *coefficient)])),
            }
        }
    }
    blocks
}

pub fn is_shared(row: &Row) -> bool {
    matches!(Role::of(row), Role::Limit | Role::Ordering)
}

fn root(parents: &mut [usize], mut column: usize) -> usize {
    while parents[column] != column {
        parents[column] = parents[parents[column]];
        column = parents[column];
    }
    column
}

impl Block {
    /// The block alone, paying for its use of the shared rows.
    pub fn priced(&self, prices: &Prices) -> Model {
        let mut model = self.model.clone();
        for (row, terms) in &self.shares {
            terms.iter().for_each(|(column, coefficient)| model.columns[*column].cost += prices[*row] * coefficient);
        }
        model
    }

    /// The block alone, in the room that the others leave at `values`.
    pub fn confined(&self, whole: &Model, values: &[f64]) -> Model {
        let mut part = self.model.clone();
        for (row, terms) in &self.shares {
            let (row, terms) = (&whole.rows[*row], terms.clone());
            let own: f64 = terms.iter().map(|(column, coefficient)| coefficient * values[self.columns[*column]]).sum();
            let upper = own + (row.upper - row.activity(values)).max(0.0);
            part.rows.push(Row { name: row.name.clone(), lower: f64::NEG_INFINITY, upper, terms });
        }
        part
    }
}
