//! What calamine does not tell about a workbook: hidden rows and columns, merged ranges, and pending calculation.
//!
//! calamine has read the same parts by then and refused the broken ones, so what cannot be found here is absent.

use super::sheet::{Markup, Merge};
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use std::io::Cursor;
use std::rc::Rc;

fn part(archive: &Rc<[u8]>, name: &str) -> Option<String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(Rc::clone(archive))).ok()?;
    let is_wanted = |found: &str| found.replace('\\', "/").eq_ignore_ascii_case(name);
    let index = archive.file_names().position(|found| found.is_ok_and(|found| is_wanted(&found)))?;
    std::io::read_to_string(archive.by_index(index).ok()?).ok()
}

fn tags(xml: &str) -> impl Iterator<Item = BytesStart<'_>> {
    let mut reader = quick_xml::Reader::from_str(xml);
    std::iter::from_fn(move || {
        loop {
            match reader.read_event().ok()? {
                Event::Start(tag) | Event::Empty(tag) => return Some(tag),
                Event::Eof => return None,
                _ => {}
            }
        }
    })
}

fn is(tag: &BytesStart<'_>, name: &str) -> bool {
    tag.local_name().as_ref() == name
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = tag.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn count(tag: &BytesStart<'_>, name: &str) -> Option<usize> {
    attribute(tag, name)?.parse::<u32>().ok().filter(|count| *count > 0).map(|count| count as usize)
}

fn is_set(tag: &BytesStart<'_>, name: &str) -> bool {
    attribute(tag, name).is_some_and(|flag| flag == "1" || flag == "true")
}

/// A program that writes formulas without calculating them asks the spreadsheet to do so on opening.
pub fn awaits_calculation(xlsx: &Rc<[u8]>) -> bool {
    let book = part(xlsx, "xl/workbook.xml").unwrap_or_default();
    tags(&book).any(|tag| is(&tag, "calcPr") && is_set(&tag, "fullCalcOnLoad"))
}

/// In an ods file from a spreadsheet program, a formula without a value has given an empty text.
pub fn is_from_spreadsheet(ods: &Rc<[u8]>) -> bool {
    part(ods, "meta.xml").is_some_and(|about| about.contains("Office/") || about.contains("OfficeDev/"))
}

fn worksheet(xlsx: &Rc<[u8]>, sheet: &str) -> Option<String> {
    let (book, links) = (part(xlsx, "xl/workbook.xml")?, part(xlsx, "xl/_rels/workbook.xml.rels")?);
    let entry = tags(&book).find(|tag| is(tag, "sheet") && attribute(tag, "name").as_deref() == Some(sheet))?;
    let link = tags(&links).find(|tag| attribute(tag, "Id") == attribute(&entry, "id"))?;
    let target = attribute(&link, "Target")?;
    part(xlsx, &target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned))
}

/// Also says whether the sheet may have merged ranges, which calamine would read it all again to find.
pub fn of_xlsx(xlsx: &Rc<[u8]>, sheet: &str) -> (Markup, bool) {
    let mut markup = Markup::default();
    let Some(xml) = worksheet(xlsx, sheet) else { return (markup, true) };
    let hides = ["hidden=\"1", "hidden=\"t", "hidden='"].iter().any(|sign| xml.contains(sign));
    let mut row = 0;
    for tag in tags(if hides { &xml } else { "" }) {
        if is(&tag, "row") {
            row = count(&tag, "r").unwrap_or(row + 1);
            markup.hidden_rows.extend(is_set(&tag, "hidden").then_some(row..=row));
        } else if is(&tag, "col") && is_set(&tag, "hidden") {
            let range = count(&tag, "min").zip(count(&tag, "max"));
            markup.hidden_columns.extend(range.map(|(first, last)| first - 1..=last - 1));
        }
    }
    (markup, xml.contains("mergeCell"))
}

pub fn of_ods(ods: &Rc<[u8]>, sheet: &str) -> Markup {
    let (xml, mut markup) = (part(ods, "content.xml").unwrap_or_default(), Markup::default());
    let matters = ["-spanned", ":visibility"].iter().any(|sign| xml.contains(sign));
    let is_other = |tag: &BytesStart<'_>| !is(tag, "table") || attribute(tag, "name").as_deref() != Some(sheet);
    let (mut row, mut next_row, mut column) = (0, 1, 0);
    for tag in tags(if matters { &xml } else { "" }).skip_while(is_other).skip(1).take_while(|tag| !is(tag, "table")) {
        let is_hidden = || attribute(&tag, "visibility").is_some_and(|visibility| visibility != "visible");
        let repeats = |name| count(&tag, name).unwrap_or(1);
        match tag.local_name().as_ref() {
            "table-row" => {
                (row, next_row, column) = (next_row, next_row + repeats("number-rows-repeated"), 0);
                markup.hidden_rows.extend(is_hidden().then_some(row..=next_row - 1));
            }
            "table-column" => {
                let next = column + repeats("number-columns-repeated");
                markup.hidden_columns.extend(is_hidden().then_some(column..=next - 1));
                column = next;
            }
            "table-cell" | "covered-table-cell" => {
                let (high, wide) = (repeats("number-rows-spanned"), repeats("number-columns-spanned"));
                if high > 1 || wide > 1 {
                    markup.merges.push(Merge { rows: row..=row + high - 1, columns: column..=column + wide - 1 });
                }
                column += repeats("number-columns-repeated");
            }
            _ => {}
        }
    }
    markup
}
