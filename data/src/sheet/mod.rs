//! CSV and TSV as spreadsheets save them.

mod body;
mod column;
mod grid;
mod header;

use treeproof_vm::NodeId;

use crate::error::{Error, Result};
use crate::numeral::is_digits;
use crate::{Builder, Field, Type, encoding};
use body::Sheet;
use column::Column;
use grid::{NO_SEPARATOR, Row};

impl Builder<'_> {
    /// A list with an item for each row. A plain text file is a sheet that is known to have no
    /// header, unless its rows are records.
    pub(crate) fn sheet(&mut self, bytes: &[u8], ty: &Type, is_csv: bool) -> Result<NodeId> {
        let mut sheet = Sheet::open(bytes, self.reading)?;
        let items = match ty {
            Type::Record(fields) => {
                let rows = self.records(sheet, fields)?;
                let [only] = rows[..] else {
                    let count = rows.len();
                    return Err(Error::new(format!("a record is one row, and this has {count}")));
                };
                return Ok(only);
            }
            Type::List(item) => match &**item {
                Type::Record(fields) => self.records(sheet, fields)?,
                _ => {
                    sheet.reading.has_header =
                        sheet.reading.has_header.or((!is_csv).then_some(false));
                    self.positional(sheet, item)?
                }
            },
            _ => return Err(Error::new(format!("expected {ty}, but a sheet is a list of rows"))),
        };
        Ok(self.store.list(&items))
    }

    fn records(&mut self, mut sheet: Sheet, fields: &[Field]) -> Result<Vec<NodeId>> {
        let header = header::find(&sheet.text, fields, sheet.reading.separator)?;
        let mut rows = sheet.rows(header.separator)?;
        rows.retain(|row| row.number > header.row.number);
        sheet.leave_totals(&mut rows)?;
        let named = header.row.filled_width();
        let mut columns: Vec<Column> = (fields.iter().zip(&header.columns))
            .map(|(field, &at)| sheet.column(&field.ty, rows.iter().map(|row| row.cell(at))))
            .collect();
        let order = encoding::field_order(fields);
        let records = rows.iter().map(|row| {
            if !(named..=header.row.width()).contains(&row.width()) || row.filled_width() > named {
                return Err(uneven(row, named, "the header has"));
            }
            let cells = columns.iter_mut().zip(fields).zip(&header.columns);
            let cells = cells.map(|((column, field), &at)| {
                let place = || format!("row {}, column {} ({})", row.number, at + 1, field.name);
                column.read(self, row.cell(at)).map_err(|error| error.within(place()))
            });
            let cells = cells.collect::<Result<Vec<_>>>()?;
            let parts: Vec<NodeId> = order.iter().map(|&at| cells[at]).collect();
            Ok(encoding::tuple(self.store, &parts))
        });
        records.collect()
    }

    /// Rows that are tuples, lists or single values.
    fn positional(&mut self, mut sheet: Sheet, item: &Type) -> Result<Vec<NodeId>> {
        let is_single = !matches!(item, Type::Tuple(_) | Type::List(_));
        let is_open = sheet.reading.mark.is_none() && sheet.reading.separator.is_none();
        let held = header::SEPARATORS.into_iter().find(|&separator| {
            !is_single && grid::rows(&sheet.text, separator).take(2).any(|row| row.width() > 1)
        });
        let mut rows = sheet.rows(sheet.reading.separator.or(held).unwrap_or(NO_SEPARATOR))?;
        let types = match item {
            Type::Tuple(parts) => &parts[..],
            Type::List(cell) => std::slice::from_ref(&**cell),
            _ => std::slice::from_ref(item),
        };
        if sheet.starts_with_header(&rows, types)? {
            rows.remove(0);
        }
        if !is_single {
            sheet.leave_totals(&mut rows)?;
        } else if is_open && matches!(item, Type::Nat | Type::Int | Type::Decimal(_)) {
            refuse_items_in_a_row(&rows)?;
        }
        let mut columns: Vec<Column> = (types.iter().enumerate())
            .map(|(at, ty)| {
                let cells = rows.iter().flat_map(|row| row.cells().skip(at).step_by(types.len()));
                sheet.column(ty, cells)
            })
            .collect();
        let items = rows.iter().map(|row| {
            let is_list = matches!(item, Type::List(_));
            let is_optional = matches!(types, [Type::Option(_)]);
            let width = match (is_list, is_optional) {
                (true, true) => row.width(),
                (true, false) => row.filled_width(),
                _ => types.len(),
            };
            if row.width() < width || row.filled_width() > width {
                return Err(uneven(row, width, "its type has"));
            }
            let cells = (0..width).map(|at| {
                let place = || format!("row {}, column {}", row.number, at + 1);
                let cell = columns[at % types.len()].read(self, row.cell(at));
                cell.map_err(|error| error.within(place()))
            });
            let cells = cells.collect::<Result<Vec<_>>>()?;
            Ok(if is_list { self.store.list(&cells) } else { encoding::tuple(self.store, &cells) })
        });
        items.collect()
    }
}

/// `100,200,300` is a number, but as a list it is more likely three. So it is where a list has one
/// row, and where no row shows by a shorter group that its marks set off thousands.
fn refuse_items_in_a_row(rows: &[Row]) -> Result<()> {
    let groups = |row| Row::cell(row, 0).split([',', ' ']).filter(|group| !group.is_empty());
    let is_item = |group: &str| is_digits(group) && (rows.len() == 1 || group.len() == 3);
    let is_doubtful = rows.iter().flat_map(groups).all(is_item);
    let Some(row) = rows.iter().find(|row| is_doubtful && groups(row).count() > 1) else {
        return Ok(());
    };
    let cause = "this may be one number or several: put each on a line of its own, or write the \
                 list in brackets; --decimal-mark reads it as one";
    Err(Error::new(cause).within(format!("row {}", row.number)))
}

fn uneven(row: &Row, expected: usize, standard: &str) -> Error {
    let found = row.width();
    let plural = if found == 1 { "" } else { "s" };
    let hint = if found > expected { "; a cell that holds the separator needs quotes" } else { "" };
    Error::new(format!("it has {found} cell{plural}, and {standard} {expected}{hint}"))
        .within(format!("row {}", row.number))
}
