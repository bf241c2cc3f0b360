//! Puts each cell of a table where the YAML would have it.

use super::layout::{Kind, Owner, PERIOD, Table, own_name};
use super::loaded::Loaded;
use super::origins::{Origin, OriginTree, Origins};
use super::place::Place;
use super::reading::{Path, Reading, add};
use super::sheet::MOST_CELLS;
use crate::input::locate::Step;
use crate::input::{InputError, Names, Node, suggest};
use indexmap::IndexMap;
use serde_json::{Value, json};
use std::collections::HashMap;

pub struct Expansion<'a> {
    root: Node<'a>,
    value: Value,
    tree: OriginTree,
    places: Vec<Place>,
    /// List entries made for the periods that rows pass over.
    padding: usize,
}

/// What becomes of a value whose place is taken.
#[derive(Clone, Copy, PartialEq)]
enum Joining {
    /// A value that does not vary over all of a table's keys comes once for each row, and must agree.
    Agree,
    Sum,
    Append,
}

impl<'a> Expansion<'a> {
    pub fn new<'k>(root: Node<'a>, references: impl Iterator<Item = &'k str>) -> Self {
        let mut value = root.value().clone();
        if let Some(map) = value.as_object_mut() {
            references.for_each(|key| drop(map.shift_remove(key)));
        }
        Self { root, value, tree: OriginTree::default(), places: Vec::new(), padding: 0 }
    }

    pub fn finish(self) -> (Value, Origins) {
        let origins = Origins::new(self.places, &self.value, self.tree);
        (self.value, origins)
    }

    pub fn add(&mut self, loaded: Loaded<'_>) -> Result<(), InputError> {
        let (table, whole) = (loaded.table, Origin { table: self.places.len(), ..Origin::default() });
        let (keys, mut records, mut seen) =
            (Vec::from_iter(table.row_keys()), self.open(table, whole)?, HashMap::new());
        for row in &loaded.sheet.rows {
            let reading = Reading { loaded: &loaded, row, origin: Origin { row: Some(row.number), ..whole } };
            let names = keys.iter().map(|key| reading.key(key)).collect::<Result<Vec<_>, _>>()?;
            let owner = self.owner(&reading, &names[..table.identity.len()], &mut records)?;
            let earlier = seen.insert(names, row.number);
            if let Some(earlier) = earlier.filter(|_| !loaded.sums_repeats) {
                return Err(repeat(&reading, earlier));
            }
            for column in table.columns {
                let joining = match column.kind {
                    Kind::Member => Joining::Append,
                    _ if earlier.is_some() => Joining::Sum,
                    _ => Joining::Agree,
                };
                if let Some(value) = reading.value(column)? {
                    self.put(&reading, column.heading, reading.path(&owner, column)?, value, joining)?;
                }
            }
        }
        self.places.push(loaded.sheet.place);
        Ok(())
    }

    /// Makes the table's own empty value, or else returns the entries that it adds to.
    fn open(&mut self, table: &Table, origin: Origin) -> Result<IndexMap<Vec<Option<String>>, usize>, InputError> {
        let Owner::EntriesOf(list) = table.owner else {
            self.value[table.key] = if table.owner == Owner::Records { json!([]) } else { json!({}) };
            self.tree.children.entry(Step::Key(table.key.to_owned())).or_default().origin = Some(origin);
            return Ok(IndexMap::new());
        };
        let names: Vec<String> = if self.root.get(list).is_some_and(|list| list.is_map()) && self.value[list].is_array()
        {
            let entries = self.value[list].as_array().into_iter().flatten();
            entries.map(|entry| entry["name"].as_str().unwrap_or_default().to_owned()).collect()
        } else {
            let missing = || self.root.error(format!("`{list}` is missing"), format!("add `{list}:` and its value"));
            let names = Names::<usize>::read(own_name(table.identity[0]), self.root.require(list, missing)?)?;
            names.iter().map(|(_, name)| name.to_owned()).collect()
        };
        let records = names.into_iter().enumerate().filter(|(index, _)| self.value[list][index].is_object());
        Ok(records.map(|(index, name)| (vec![Some(name)], index)).collect())
    }

    /// The way to the map that holds the row's fields. A new record is made, with its identity.
    fn owner(
        &mut self,
        reading: &Reading<'_>,
        identity: &[Option<String>],
        records: &mut IndexMap<Vec<Option<String>>, usize>,
    ) -> Result<Path, InputError> {
        let table = reading.loaded.table;
        let way = |list: &str, index| {
            vec![(Step::Key(list.to_owned()), reading.origin), (Step::Index(index), reading.origin)]
        };
        match (table.owner, records.get(identity)) {
            (Owner::Root, _) => Ok(Vec::new()),
            (Owner::Records, Some(index)) => Ok(way(table.key, *index)),
            (Owner::EntriesOf(list), Some(index)) => Ok(way(list, *index)),
            (Owner::EntriesOf(_), None) => {
                let (column, name) = (table.identity[0], identity[0].as_deref().unwrap_or_default());
                let mend = suggest(name, records.keys().flatten().flatten());
                Err(reading.error(column, format!("unknown {} `{name}`", own_name(column)), mend))
            }
            (Owner::Records, None) => {
                let owner = way(table.key, records.len());
                records.insert(identity.to_vec(), records.len());
                for (column, name) in table.identity.iter().zip(identity).filter(|(_, name)| name.is_some()) {
                    let origin = Origin { column: reading.position(column), ..reading.origin };
                    let path = [&owner[..], &[(Step::Key(own_name(column).to_owned()), origin)]].concat();
                    self.put(reading, column, path, json!(name), Joining::Agree)?;
                }
                Ok(owner)
            }
        }
    }

    fn put(
        &mut self,
        reading: &Reading<'_>,
        column: &str,
        path: Path,
        value: Value,
        joining: Joining,
    ) -> Result<(), InputError> {
        let (is_member, clash) = (joining == Joining::Append, |earlier| clash(reading, column, earlier));
        let (mut here, mut tree, mut last) = (&mut self.value, &mut self.tree, reading.origin);
        for (depth, (step, origin)) in path.into_iter().enumerate() {
            if here.is_null() || (matches!(step, Step::Index(_)) && *here == json!({})) {
                *here = if matches!(step, Step::Key(_)) { json!({}) } else { json!([]) };
                tree.origin = Some(last);
            } else if depth > 2 && tree.origin.is_none_or(|known| known.table != origin.table) {
                return Err(clash(None));
            }
            here = match (here, &step) {
                (Value::Object(map), Step::Key(key)) => map.entry(key).or_insert(Value::Null),
                (Value::Array(list), Step::Index(index)) => {
                    self.padding += index.saturating_sub(list.len());
                    if self.padding > MOST_CELLS {
                        return Err(reading.error(PERIOD, "spans too many periods in all", "count the periods from 1"));
                    }
                    list.resize(list.len().max(index + 1), Value::Null);
                    &mut list[*index]
                }
                _ => return Err(clash(tree.origin)),
            };
            (tree, last) = (tree.children.entry(step).or_default(), origin);
        }
        let is_vacant =
            here.is_null() || (*here == json!({}) && tree.origin.is_some_and(|origin| origin.row.is_none()));
        if is_vacant && last.is_across {
            (*here, tree.origin) = (value, Some(last));
            return Ok(());
        }
        if is_vacant {
            (*here, tree.origin) = (if is_member { json!([]) } else { value.clone() }, Some(last));
        }
        let mut mark = |index| {
            drop(tree.children.insert(Step::Index(index), OriginTree { origin: Some(last), ..Default::default() }))
        };
        match here {
            Value::Array(list) if is_member => {
                mark(list.len());
                list.push(value);
            }
            Value::Array(list) if is_vacant => (0..list.len()).for_each(mark),
            known if joining == Joining::Sum && !known.is_object() && known.is_array() == value.is_array() => {
                add(known, value)
            }
            known if *known != value => return Err(clash(tree.origin)),
            _ => {}
        }
        Ok(())
    }
}

/// The error for a row with the same names and period as the row `earlier`.
fn repeat(reading: &Reading<'_>, earlier: usize) -> InputError {
    let Loaded { table, header, sheet, .. } = reading.loaded;
    let (row, earlier) = (reading.row.number, sheet.place.row(earlier));
    let lacks_periods = table.holds_quantities() && header.spread.is_none() && reading.is_blank(PERIOD);
    let mend = match table.can_sum() {
        _ if lacks_periods => "give each row its `period`; a row without one holds for every period",
        true => "to add such rows up, write `repeats: sum` beside `table:`; or keep one of the two",
        false => "keep one of the two, or tell them apart by a further name or a period",
    };
    if let Some((_, column)) = sheet.filled.iter().find(|(filled, _)| *filled == row) {
        let message = format!("is blank, and with the name above it repeats {earlier}");
        return sheet.place.error(Some(row), Some(*column), message, format!("fill in the name; or {mend}"));
    }
    let column = table.row_keys().filter_map(|key| header.position(key)).last();
    sheet.place.error(Some(row), column, format!("repeats {earlier}"), mend)
}

/// The error for a value whose place holds another, which came from `earlier`.
fn clash(reading: &Reading<'_>, column: &str, earlier: Option<Origin>) -> InputError {
    let Some(earlier) = earlier.filter(|origin| origin.table == reading.origin.table) else {
        return reading.error(column, "is given outside this table too", "keep one of the two");
    };
    let keys = reading.loaded.header.keys(reading.loaded.table);
    match (earlier.row, keys.iter().find(|(position, _)| reading.row.cell(*position).is_none())) {
        (Some(row), _) => reading.error(
            column,
            format!("contradicts {}", reading.loaded.sheet.place.row(row)),
            "give it one value, or where it may vary one for each name or period, and not both",
        ),
        (None, Some((_, blank))) => reading.error(blank, "is blank, unlike in the rows above", "fill it in"),
        (None, None) => reading.error(column, "contradicts a row with a blank name or period", "fill that in"),
    }
}
