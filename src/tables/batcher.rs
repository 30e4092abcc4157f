//! Fills batches with the rows of sheets.

use core::fmt;

use super::batch::Batch;
use super::properties::property_rows;
use super::row::Cell;
use super::schema::{EVERY_TABLE, Table};
use super::sheet::{Sheet, Whereabouts};
use super::sheet_rows::skipped_row;
use super::sink::{SheetCells, Sink};
use super::tabulator::Tabulator;
use super::window::Window;
use crate::Error;
#[cfg(feature = "corpus")]
use {super::keys::Keys, crate::corpus::Item};

/// The greatest size of a batch, which keeps its codes well within 32 bits.
pub const LARGEST: usize = 1 << 30;

/// Gives the rows of a [`Tabulator`] as columns, a [`Batch`] at a time. Keep one for all the sheets
/// of a thread: it reuses its memory.
///
/// ```
/// use simdcss::tables::{Batch, Batcher, Sheet, Table, Tabulator};
///
/// let mut batcher = Batcher::new(Tabulator::new(&[Table::Rules]), 8 << 20);
/// let mut rules = 0;
/// let mut count = |batch: &Batch| {
///     rules += batch.rows();
///     Ok::<(), simdcss::Error>(())
/// };
/// batcher.add(0, Sheet::new("a.css", "a {} b {}"), &mut count)?;
/// batcher.add(1, Sheet::new("b.css", "c {}"), &mut count)?;
/// batcher.flush(&mut count)?;
/// assert_eq!(rules, 3);
/// # Ok::<(), simdcss::Error>(())
/// ```
pub struct Batcher {
    tabulator: Tabulator,
    open: OpenBatches,
}

impl Batcher {
    /// A batch is full when its rows, written out without dictionaries, have about `size` bytes.
    /// The most is 1 GiB.
    pub fn new(tabulator: Tabulator, size: usize) -> Batcher {
        Batcher { open: OpenBatches::new(&tabulator, size.min(LARGEST)), tabulator }
    }

    /// Parses `sheet` and adds its rows, whose column `sheet` holds `key`. `each` gets every batch
    /// that they fill.
    ///
    /// # Errors
    ///
    /// The first error of `each`. Or, before any row is added, that the sheet passes a limit.
    pub fn add<E: From<Error>>(
        &mut self,
        key: i64,
        sheet: Sheet<'_>,
        mut each: impl FnMut(&Batch) -> Result<(), E>,
    ) -> Result<(), E> {
        self.open.add(&mut self.tabulator, key, sheet, &mut |batch| pass_on(batch, &mut each))
    }

    /// Adds the row of `sheets` for an input that was not read or was refused. It does so even if
    /// the tabulator does not give that table, so that the caller can report the input.
    ///
    /// # Errors
    ///
    /// That of `each`, which gets the batch if this fills it.
    pub fn skip<E>(
        &mut self,
        key: i64,
        source: &str,
        reason: &str,
        mut each: impl FnMut(&Batch) -> Result<(), E>,
    ) -> Result<(), E> {
        self.open.skip(key, source, reason, &mut |batch| pass_on(batch, &mut each))
    }

    /// Adds the rows of `item`, which has taken `keys`. For a sheet it is as [`add`](Self::add), and
    /// for a skipped input as [`skip`](Self::skip).
    ///
    /// # Errors
    ///
    /// Those of `add`. For a sheet that passes a limit, call [`skip_item`](Self::skip_item) then.
    #[cfg(feature = "corpus")]
    pub fn add_item<E: From<Error>>(
        &mut self,
        keys: Keys,
        item: &Item<'_>,
        mut each: impl FnMut(&Batch) -> Result<(), E>,
    ) -> Result<(), E> {
        self.open.add_item(&mut self.tabulator, keys, item, &mut |batch| pass_on(batch, &mut each))
    }

    /// As [`skip`](Self::skip) for the sheet of `item`. Its row still says where that is from.
    ///
    /// # Errors
    ///
    /// That of `each`, which gets the batch if this fills it.
    #[cfg(feature = "corpus")]
    pub fn skip_item<E>(
        &mut self,
        keys: Keys,
        item: &Item<'_>,
        reason: &str,
        mut each: impl FnMut(&Batch) -> Result<(), E>,
    ) -> Result<(), E> {
        let empty = &mut |batch: &mut Batch| pass_on(batch, &mut each);
        self.tabulator.give_skipped(keys, item, reason, self.open.sink(empty))
    }

    /// Adds the rows of [`Table::Properties`].
    ///
    /// # Errors
    ///
    /// The first error of `each`, which gets every batch that they fill.
    pub fn add_properties<E>(
        &mut self,
        mut each: impl FnMut(&Batch) -> Result<(), E>,
    ) -> Result<(), E> {
        self.open.add_properties(&mut |batch| pass_on(batch, &mut each))
    }

    /// Gives `each` the batches that have rows but are not full.
    ///
    /// # Errors
    ///
    /// The first error of `each`.
    pub fn flush<E>(&mut self, mut each: impl FnMut(&Batch) -> Result<(), E>) -> Result<(), E> {
        let mut with_rows = self.open.iter_mut().filter(|batch| batch.rows() > 0);
        with_rows.try_for_each(|batch| pass_on(batch, &mut each))
    }
}

impl fmt::Debug for Batcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batcher").field("tabulator", &self.tabulator).finish_non_exhaustive()
    }
}

/// Gives `each` the `batch`, and empties that.
fn pass_on<E>(batch: &mut Batch, each: &mut impl FnMut(&Batch) -> Result<(), E>) -> Result<(), E> {
    let result = each(batch);
    batch.clear();
    result
}

/// Takes the rows out of a batch that is full.
type Empty<'a, E> = &'a mut dyn FnMut(&mut Batch) -> Result<(), E>;

/// The batches that are being filled.
pub struct OpenBatches {
    /// One for each table, by its number.
    batches: [Batch; EVERY_TABLE.len()],
    /// The size at which one is full.
    size: usize,
}

impl OpenBatches {
    pub fn new(tabulator: &Tabulator, size: usize) -> OpenBatches {
        let batches = EVERY_TABLE.map(|table| Batch::new(table, &tabulator.kept_columns));
        OpenBatches { batches, size }
    }

    /// The sink for rows that are not those of the text of a sheet.
    pub fn sink<'a, E>(&'a mut self, empty: Empty<'a, E>) -> impl Sink<Error = E> {
        Filling { open: self, source: &[], empty }
    }

    pub fn add<E: From<Error>>(
        &mut self,
        tabulator: &mut Tabulator,
        key: i64,
        sheet: Sheet<'_>,
        empty: Empty<'_, E>,
    ) -> Result<(), E> {
        let source = sheet.css.text().0.as_bytes();
        tabulator.give(key, sheet, Filling { open: self, source, empty })
    }

    #[cfg(feature = "corpus")]
    pub fn add_item<E: From<Error>>(
        &mut self,
        tabulator: &mut Tabulator,
        keys: Keys,
        item: &Item<'_>,
        empty: Empty<'_, E>,
    ) -> Result<(), E> {
        let decoded = tabulator.decode(item);
        let source = decoded.as_ref().map_or("", |it| it.text()).as_bytes();
        tabulator.give_item(keys, item, decoded.as_ref(), Filling { open: self, source, empty })
    }

    pub fn skip<E>(
        &mut self,
        key: i64,
        source: &str,
        reason: &str,
        empty: Empty<'_, E>,
    ) -> Result<(), E> {
        self.sink(empty).sheet_row(skipped_row(key, source, reason, &Whereabouts::default()), &[])
    }

    pub fn add_properties<E>(&mut self, empty: Empty<'_, E>) -> Result<(), E> {
        property_rows(&mut self.sink(empty))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut Batch> {
        self.batches.iter_mut()
    }
}

/// The sink for the rows of one sheet.
struct Filling<'a, E> {
    open: &'a mut OpenBatches,
    /// The text of that sheet.
    source: &'a [u8],
    empty: Empty<'a, E>,
}

impl<E> Filling<'_, E> {
    #[inline(always)]
    fn empty_if_full(&mut self, table: Table) -> Result<(), E> {
        let batch = &mut self.open.batches[table as usize];
        if batch.size >= self.open.size { (self.empty)(batch) } else { Ok(()) }
    }
}

impl<E> Sink for Filling<'_, E> {
    type Error = E;

    #[inline(always)]
    fn row<const N: usize>(&mut self, table: Table, cells: [Cell<'_>; N]) -> Result<(), E> {
        self.open.batches[table as usize].push(table, cells, self.source);
        self.empty_if_full(table)
    }

    #[inline]
    fn sheet_row(&mut self, cells: SheetCells<'_>, kept: &[Cell<'_>]) -> Result<(), E> {
        let batch = &mut self.open.batches[Table::Sheets as usize];
        batch.push(Table::Sheets, cells, self.source);
        batch.push_kept(kept);
        self.empty_if_full(Table::Sheets)
    }

    fn values(&mut self, window: Window<'_, '_>) -> Result<(), E> {
        self.open.batches[Table::Values as usize].push_values(window);
        self.empty_if_full(Table::Values)
    }
}
