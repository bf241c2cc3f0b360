//! The layout of Tempelmeier and Derstroff, Management Science 42(5), 1996. The instance `abcdefgh` has its costs and
//! capacities in `abcdefgh.TMP`, its structure in `ab______.DAT`, and its demand in `a_cde___.DTh`.

use super::{LEAD_TIME_MEND, resource_name};
use crate::input::number_lines::NumberLines;
use crate::input::{InputError, read_text};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// These files state no overtime. This is its price in the one-file copies of the same instances.
const OVERTIME_COST: f64 = 10_000.0;
/// Of the numbers in a `.TMP` file.
const COLUMN_WIDTH: usize = 10;
const DECIMALS: usize = 4;

pub fn recognise(path: &Path, text: &str) -> Option<Result<Value, InputError>> {
    if is_companion(path) {
        let message = "is the structure or the demand of instances in Tempelmeier's three-file layout";
        return Some(Err(InputError::new(path, message, "give an instance's `.TMP` file, from the same folder")));
    }
    let mut lines = text.lines().filter(|line| !line.trim().is_empty()).map(str::to_lowercase);
    let has_title = lines.next()?.trim_start().starts_with("problem instance");
    let has_counts =
        lines.next().is_some_and(|line| line.trim_start().starts_with("periods ") && line.contains(" products "));
    (has_title || has_counts).then(|| read(path, &separated(text)))
}

/// Whether the file's name is that of a structure or a demand file, which many instances share.
pub fn is_companion(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_ascii_uppercase();
    matches!(
        name.as_encoded_bytes(),
        [_, _, b'_', b'_', b'_', b'_', b'_', b'_', b'.', b'D', b'A', b'T']
            | [_, b'_', _, _, _, b'_', b'_', b'_', b'.', b'D', b'T', _]
    )
}

/// Puts a space between numbers that fill their columns and so touch: `.000012500.0000`.
fn separated(text: &str) -> String {
    let mut result = String::new();
    for mut word in text.split_inclusive(char::is_whitespace) {
        while let Some(end) = word.find('.').map(|point| point + 1 + DECIMALS)
            && let Some((number, rest)) = word.split_at_checked(end)
            && rest.find('.') == Some(COLUMN_WIDTH - DECIMALS - 1)
        {
            result.extend([number, " "]);
            word = rest;
        }
        result.push_str(word);
    }
    result
}

fn read(path: &Path, text: &str) -> Result<Value, InputError> {
    let mut lines = NumberLines::new(path, text);
    let title = lines.line("the title")?;
    let what = "the number of periods, of products and of resources";
    let counts = lines.line(what)?.split_whitespace().skip(1).step_by(2);
    let [periods, products, resources] = lines.as_counts(&lines.parse(counts, 3, what)?, what)?;
    lines.heading("Setup costs")?;
    let setup_costs = lines.rows([products, resources], "the setup costs by resource of product")?;
    lines.heading("Holding costs")?;
    let holding_costs = lines.rows([products, 1], "the holding cost of product")?;
    lines.heading("Capacities")?;
    let capacities = lines.rows([resources, periods], "the capacities of resource")?;
    lines.finish(COLUMN_WIDTH)?;

    let component = |product: usize| {
        let setup_cost: f64 = setup_costs[product].iter().sum();
        json!({"name": product_name(product), "setup_cost": setup_cost, "holding_cost": holding_costs[product][0], "used_in": {}})
    };
    let mut components: Vec<Value> = (0..products).map(component).collect();
    let [structure, demand] = companions(path, title)?;
    read_structure(NumberLines::new(&structure, &read_text(&structure)?), resources, &mut components)?;
    read_demand(NumberLines::new(&demand, &read_text(&demand)?), periods, &mut components)?;
    let supply = |resource: usize| json!({"name": resource_name(resource), "capacity": capacities[resource], "overtime_cost": OVERTIME_COST});
    Ok(
        json!({"periods": periods, "components": components, "resources": (0..resources).map(supply).collect::<Value>()}),
    )
}

fn product_name(product: usize) -> String {
    format!("I{}", product + 1)
}

/// The structure and demand files. A file that was renamed still has the instance's name in its title.
fn companions(path: &Path, title: &str) -> Result<[PathBuf; 2], InputError> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let is_code =
        |name: &&str| name.len() == 8 && name.is_ascii() && name.bytes().skip(1).all(|letter| letter.is_ascii_digit());
    let code = [&stem, title.rsplit([':', ' ']).find(|word| !word.is_empty()).unwrap_or_default()]
        .into_iter()
        .find(is_code)
        .or(Some(&*stem).filter(|stem| stem.len() == 8 && stem.is_ascii()))
        .ok_or_else(|| {
            let message = "neither its name nor its title says which structure and demand files belong to it";
            InputError::new(path, message, "give it its name of eight characters again, such as G0041111.TMP")
        })?
        .to_ascii_uppercase();
    let structure = format!("{}______.DAT", &code[..2]);
    let demand = format!("{}_{}___.DT{}", &code[..1], &code[2..5], &code[7..]);
    Ok([beside(path, &structure, "structure")?, beside(path, &demand, "demand")?])
}

/// The file of this name, in any case, in the folder of `path`.
fn beside(path: &Path, name: &str, holds: &str) -> Result<PathBuf, InputError> {
    let exact = path.with_file_name(name);
    if exact.exists() {
        return Ok(exact);
    }
    let entries = std::fs::read_dir(path.with_file_name(".")).into_iter().flatten().flatten();
    let found = entries.map(|entry| entry.file_name()).filter(|other| other.eq_ignore_ascii_case(name)).min();
    found.map(|name| path.with_file_name(name)).ok_or_else(|| {
        let message = format!("its {holds} is in {name}, which is not beside it");
        InputError::new(path, message, format!("copy {name} from the same set into the same folder"))
    })
}

/// The position of the thing that has this number, of `count`.
fn position(lines: &NumberLines<'_>, number: f64, count: usize, noun: &str) -> Result<usize, InputError> {
    if number.fract() != 0.0 || !(1.0..=count as f64).contains(&number) {
        return Err(
            lines.error(format!("there is no {noun} {number}"), format!("write a whole number from 1 to {count}"))
        );
    }
    Ok(number as usize - 1)
}

fn require_row(lines: &NumberLines<'_>, found: f64, expected: usize, noun: &str) -> Result<(), InputError> {
    if found != expected as f64 {
        let message = format!("expected the row of {noun} {expected}, found that of {found}");
        return Err(lines.error(message, "restore the rows and their order from the original file"));
    }
    Ok(())
}

fn read_structure(mut lines: NumberLines<'_>, resources: usize, components: &mut [Value]) -> Result<(), InputError> {
    let [products] = lines.counts("the number of products")?;
    if products != components.len() {
        let message = format!("has {products} products, and the instance has {}", components.len());
        return Err(
            lines.error(message, "use the file from the instance's own folder: other classes have its name too")
        );
    }
    // Some files have a ninth column, which the model does not use.
    let width = lines.widths().next().unwrap_or(0).clamp(8, 9);
    for (product, component) in (1..).zip(components.iter_mut()) {
        let row = lines.numbers(width, &format!("the row of product {product}"))?;
        require_row(&lines, row[0], product, "product")?;
        let resource = position(&lines, row[5], resources, "resource")?;
        component["usage"] = json!({resource_name(resource): {"setup": row[1], "unit": row[7]}});
    }
    while lines.widths().next() != Some(1) {
        let [parent, component, units, lead_time] =
            lines.array("a parent, its component, the quantity and the lead time, or the closing 0")?;
        let parent = product_name(position(&lines, parent, products, "product")?);
        let used_in = &mut components[position(&lines, component, products, "product")?]["used_in"];
        if lead_time > 0.0 {
            let message = format!(
                "product {component} has a lead time of {lead_time}, and lotlab reads this layout without lead times"
            );
            return Err(lines.error(message, LEAD_TIME_MEND));
        }
        if used_in.get(&parent).is_some() {
            return Err(lines.error("an earlier row has the same parent and component", "keep one of the two"));
        }
        if units > 0.0 {
            used_in[parent] = json!(units);
        }
    }
    if lines.array("the closing 0")? != [0.0] {
        return Err(lines.error("expected the closing 0", "restore the line from the original file"));
    }
    lines.finish(1)
}

/// The end items are the first products. The first line has their mean demands.
fn read_demand(mut lines: NumberLines<'_>, periods: usize, components: &mut [Value]) -> Result<(), InputError> {
    let end_items = lines.widths().next().unwrap_or(0).min(components.len());
    lines.numbers(end_items, "the end items' mean demands")?;
    let mut rows = Vec::new();
    for period in 1..=periods {
        let row =
            lines.numbers(1 + end_items, &format!("the number {period}, and each end item's demand in that period"))?;
        require_row(&lines, row[0], period, "period")?;
        rows.push(row);
    }
    for (column, component) in (1..=end_items).zip(components) {
        component["demand"] = rows.iter().map(|row| row[column]).collect();
    }
    lines.finish(1)
}
