//! Writes xlsx workbooks. Text is always stored as text, so that no name becomes a formula.

use super::view::PlanView;
use crate::input::{FINGERPRINTS, fingerprint};
use crate::support::cell::Cell;
use rust_xlsxwriter::{Color, Format, FormatBorder, Workbook, XlsxError};
use std::io;

#[derive(Default)]
pub struct Worksheet {
    pub name: String,
    /// The first is the header.
    pub rows: Vec<Vec<Cell>>,
    /// How many columns stay in view.
    frozen: usize,
    holds_shares: bool,
}

impl Worksheet {
    pub fn new(name: impl Into<String>, rows: Vec<Vec<Cell>>) -> Self {
        Self { name: name.into(), rows, ..Self::default() }
    }
}

/// A summary, grids by period, and the long tables.
pub fn plan_workbook(view: &PlanView<'_>) -> io::Result<Vec<u8>> {
    let mut sheets = vec![Worksheet::new("summary", summary(view))];
    for (pivot, grid) in view.pivots() {
        sheets.push(Worksheet { frozen: grid.by.len(), ..Worksheet::new(pivot.sheet(), grid.cells(&view.labels)) });
    }
    for load in view.loads() {
        let rows = load.shares().cells(&view.labels);
        sheets.push(Worksheet { name: load.title, rows, frozen: load.limits.by.len(), holds_shares: true });
    }
    for table in view.tables {
        let header = table.columns.iter().map(|name| Cell::from(*name)).collect();
        sheets.push(Worksheet::new(table.name, [header].into_iter().chain(table.rows.iter().cloned()).collect()));
    }
    let prints = sheets[1..].iter().map(|sheet| vec![sheet.name.as_str().into(), fingerprint(&sheet.rows).into()]);
    sheets.push(Worksheet::new(FINGERPRINTS, prints.collect()));
    workbook(&sheets)
}

fn summary(view: &PlanView<'_>) -> Vec<Vec<Cell>> {
    let (job, record, layout) = (view.job, view.record, view.layout);
    let mut rows: Vec<(&str, Cell)> = vec![
        ("instance", job.instance.as_str().into()),
        ("problem", job.problem.as_str().into()),
        ("status", view.status().into()),
        ("objective", record.objective.into()),
    ];
    rows.extend(record.costs.iter().chain(&record.measures).map(|(name, value)| (name.as_str(), (*value).into())));
    rows.extend([
        ("bound", record.bound.into()),
        ("gap (%)", record.gap().map(|gap| 100.0 * gap).into()),
        ("method", format!("{} on {}", job.method, job.task.solver.name()).into()),
        ("seconds", Cell::rounded(record.seconds)),
    ]);
    rows.extend(record.messages.iter().map(|message| ("note", message.as_str().into())));
    for decisions in
        layout.decisions.iter().filter(|decisions| !decisions.is_witness && view.table(decisions.table).is_some())
    {
        let grid = layout.pivot_for(decisions).map(|pivot| format!(", or {}", pivot.sheet())).unwrap_or_default();
        rows.push(("read back", format!("sheet {}{grid}", decisions.table).into()));
    }
    rows.push(("to try a change", "edit one of those sheets, save, and run: lotlab check INSTANCE WORKBOOK".into()));
    rows.into_iter().map(|(name, value)| vec![name.into(), value]).collect()
}

pub fn workbook(sheets: &[Worksheet]) -> io::Result<Vec<u8>> {
    let mut book = Workbook::new();
    for sheet in sheets {
        add_sheet(&mut book, sheet).map_err(|error| {
            let message =
                format!("the sheet `{}` does not fit a workbook, but would fit CSV files: {error}", sheet.name);
            io::Error::new(io::ErrorKind::InvalidInput, message)
        })?;
    }
    book.save_to_buffer().map_err(io::Error::other)
}

/// To the fifteen digits that a spreadsheet keeps, so that saving it again changes no fingerprint.
fn saved(number: f64) -> f64 {
    format!("{number:.14e}").parse().unwrap_or(number)
}

fn add_sheet(book: &mut Workbook, sheet: &Worksheet) -> Result<(), XlsxError> {
    /// Columns are as wide as the cells of these first rows, within these many characters.
    const ROWS_MEASURED: usize = 200;
    const WIDTHS: (usize, usize) = (8, 70);
    let heading =
        Format::new().set_bold().set_background_color(Color::RGB(0xE8EDF3)).set_border_bottom(FormatBorder::Thin);
    let (out, percent) = (book.add_worksheet(), Format::new().set_num_format("0%"));
    out.set_name(&sheet.name)?.set_hidden(sheet.name == FINGERPRINTS).set_freeze_panes(1, sheet.frozen as u16)?;
    for (row, cells) in (0..).zip(&sheet.rows) {
        for (column, cell) in (0..=u16::MAX).zip(cells) {
            match cell {
                Cell::Missing => continue,
                Cell::Flag(flag) => out.write_boolean(row, column, *flag)?,
                Cell::Whole(whole) => out.write_number(row, column, *whole as f64)?,
                Cell::Number(share) if sheet.holds_shares => {
                    out.write_number_with_format(row, column, saved(*share), &percent)?
                }
                Cell::Number(number) => out.write_number(row, column, saved(*number))?,
                Cell::Text(text) => out.write_string(row, column, text)?,
            };
        }
    }
    for column in 0..sheet.rows.first().map_or(0, Vec::len) {
        let texts = sheet.rows.iter().take(ROWS_MEASURED).filter_map(|row| row.get(column));
        let widest = texts.map(|cell| if let Cell::Text(text) = cell { text.chars().count() } else { 9 }).max();
        out.set_column_width(column as u16, (widest.unwrap_or(0).clamp(WIDTHS.0, WIDTHS.1) + 2) as f64)?;
        out.set_cell_format(0, column as u16, &heading)?;
    }
    Ok(())
}
