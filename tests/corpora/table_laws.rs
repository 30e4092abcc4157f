//! What holds for the tables of any sheets. A property test and a fuzz target both check it.
//!
//! The rows that a `Tabulator` gives one at a time are the standard. The `parquet` crate must read
//! them back from our file, and a plain reader from our Arrow buffers. Those of `values` and
//! `selectors` must be what a recursive walk finds.

use std::collections::HashMap;
use std::error::Error;

use parquet::file::reader::SerializedFileReader;
use parquet::record::Field;
use parquet::record::reader::RowIter;
use simdcss::grammar::{Component, SelectorList, SelectorParser};
use simdcss::tables::store::{ParquetEncoder, ParquetFile, RowGroup};
use simdcss::tables::{Batch, Batcher, Cell, ColumnType, Row, Sheet, Table, Tabulator};
use simdcss::{Arena, Block, ComponentValue, Item, Parser, Rule, Text, Values};

/// A cell that owns its text. A float is its bits, so that 0 and -0 differ.
#[derive(Clone, Debug, PartialEq)]
enum Owned {
    Null,
    Boolean(bool),
    Integer(i64),
    Float(u64),
    Text(String),
    List(Vec<Owned>),
}

type Rows = Vec<Vec<Owned>>;
type Outcome = Result<(), Box<dyn Error>>;

/// Checks the tables of `sheets`, each with its key, in batches of `size` bytes. One whose key is
/// odd is read as a `style` attribute.
pub fn check(sheets: &[(i64, &str)], size: usize) {
    // The walk recurses, and this limit also has some sheets refused.
    let parser = Parser::new().max_depth(64);
    let tabulator = || Tabulator::new(Table::OF_INPUTS).parser(parser);
    let (mut plain, mut batcher) = (tabulator(), Batcher::new(tabulator(), size));

    let (mut rows, mut arrow) = (HashMap::<_, Rows>::new(), HashMap::<_, Rows>::new());
    let mut add_row = |row: Row<'_>| -> Outcome {
        rows.entry(row.table()).or_default().push(row.cells().iter().map(of_cell).collect());
        Ok(())
    };
    let file = |&table| (table, ParquetFile::new(table, Vec::new()).unwrap());
    let mut files: HashMap<_, _> = Table::OF_INPUTS.iter().map(file).collect();
    let mut encoder = ParquetEncoder::new(tabulator(), 4 * size);
    let mut add_group =
        |group: RowGroup| -> Outcome { Ok(files.get_mut(&group.table()).unwrap().append(group)?) };
    let mut add_batch = |batch: &Batch| -> Outcome {
        arrow.entry(batch.table()).or_default().extend(of_arrow(batch));
        Ok(())
    };
    let mut walked = Rows::new();
    for &(key, css) in sheets {
        let sheet = Sheet::new("a.css", css).url("http://a/b").attribute(key % 2 != 0);
        let is_refused = plain.rows(key, sheet, &mut add_row).is_err();
        assert_eq!(batcher.add(key, sheet, &mut add_batch).is_err(), is_refused);
        assert_eq!(encoder.add(key, sheet, &mut add_group).is_err(), is_refused);
        if is_refused {
            encoder.skip(key, "b.css", "too deep", &mut add_group).unwrap();
            plain.skipped(key, "b.css", "too deep", &mut add_row).unwrap();
            batcher.skip(key, "b.css", "too deep", &mut add_batch).unwrap();
        } else {
            walked.extend(Walk::of(parser, key, css));
        }
    }
    encoder.flush(&mut add_group).unwrap();
    batcher.flush(&mut add_batch).unwrap();

    for (table, file) in files {
        let rows = rows.remove(&table).unwrap_or_default();
        assert_eq!(of_parquet(file.finish().unwrap()), rows, "{table:?} in Parquet");
        assert_eq!(arrow.remove(&table).unwrap_or_default(), rows, "{table:?} in Arrow");
        if table == Table::Values {
            assert_eq!(rows.iter().map(|row| &row[..6]).collect::<Vec<_>>(), walked);
        }
        if table == Table::Selectors {
            rows.iter().for_each(|row| assert_eq!(row[7..12], names_in(&row[3]), "{row:?}"));
        }
    }
}

fn of_cell(cell: &Cell<'_>) -> Owned {
    match *cell {
        Cell::Null => Owned::Null,
        Cell::Boolean(value) => Owned::Boolean(value),
        Cell::Integer(value) => Owned::Integer(value),
        Cell::Float(value) if value.is_finite() => Owned::Float(value.to_bits()),
        Cell::Text(text) => Owned::Text(text.into()),
        Cell::TextList(list) => Owned::List(list.iter().map(|it| Owned::Text(it.into())).collect()),
        other => panic!("{other:?}"),
    }
}

fn of_parquet(file: Vec<u8>) -> Rows {
    fn cell(field: &Field) -> Owned {
        match field {
            Field::Null => Owned::Null,
            Field::Bool(value) => Owned::Boolean(*value),
            Field::Long(value) => Owned::Integer(*value),
            Field::Double(value) => Owned::Float(value.to_bits()),
            Field::Str(text) => Owned::Text(text.clone()),
            Field::ListInternal(list) => Owned::List(list.elements().iter().map(cell).collect()),
            other => panic!("{other:?}"),
        }
    }
    let file = SerializedFileReader::new(bytes::Bytes::from(file)).unwrap();
    let rows = RowIter::from_file_into(Box::new(file));
    rows.map(|row| row.unwrap().get_column_iter().map(|(_, it)| cell(it)).collect()).collect()
}

fn of_arrow(batch: &Batch) -> Rows {
    let bit = |bits: &[u8], index: usize| bits[index / 8] >> (index % 8) & 1 == 1;
    let eight = |bytes: &[u8], index: usize| bytes.as_chunks::<8>().0[index];
    let range = |offsets: &[u8], index: usize| {
        let offset = |index: usize| i32::from_ne_bytes(offsets.as_chunks().0[index]) as usize;
        offset(index)..offset(index + 1)
    };
    let text = |offsets: &[u8], bytes: &[u8], index| {
        Owned::Text(str::from_utf8(&bytes[range(offsets, index)]).unwrap().into())
    };
    let mut rows = vec![Vec::new(); batch.rows()];
    for (index, column) in batch.table().columns().iter().enumerate() {
        let buffers = batch.arrow_buffers(index).unwrap();
        assert_eq!(buffers[0].is_some(), column.is_nullable());
        let buffers: Vec<_> = buffers.into_iter().map(Option::unwrap_or_default).collect();
        for (row, cells) in rows.iter_mut().enumerate() {
            cells.push(match (column.kind(), &buffers[..]) {
                (_, [valid, ..]) if column.is_nullable() && !bit(valid, row) => Owned::Null,
                (ColumnType::Boolean, [_, bits]) => Owned::Boolean(bit(bits, row)),
                (ColumnType::Integer, [_, all]) => {
                    Owned::Integer(i64::from_ne_bytes(eight(all, row)))
                }
                (ColumnType::Float, [_, all]) => Owned::Float(u64::from_ne_bytes(eight(all, row))),
                (ColumnType::Text, [_, offsets, bytes]) => text(offsets, bytes, row),
                (ColumnType::TextList, [_, lists, _, offsets, bytes]) => {
                    Owned::List(range(lists, row).map(|item| text(offsets, bytes, item)).collect())
                }
                _ => panic!("{column:?} has {} buffers", buffers.len()),
            });
        }
    }
    rows
}

/// Finds the columns of `values` from `sheet` to `function` in the plainest way.
#[derive(Default)]
struct Walk {
    sheet: i64,
    rules: i64,
    declarations: i64,
    rows: Rows,
}

impl Walk {
    fn of(parser: Parser, sheet: i64, css: &str) -> Rows {
        let (arena, mut walk) = (Arena::new(), Walk { sheet, ..Walk::default() });
        let contents = match sheet % 2 {
            0 => parser.parse_stylesheet(&arena, css).unwrap().contents(),
            _ => parser.parse_block_contents(&arena, css).unwrap().value(),
        };
        walk.block(contents, &Owned::Null);
        walk.rows
    }

    fn block(&mut self, block: Block<'_>, around: &Owned) {
        use Owned::{Integer, Null};
        for item in block.items() {
            match item {
                Item::Declaration(declaration) => {
                    let place = [around.clone(), Integer(self.declarations), Null, Null];
                    self.declarations += 1;
                    self.values(declaration.values(), &place);
                }
                Item::Rule(rule) => {
                    let key = Integer(self.rules);
                    self.rules += 1;
                    if let Rule::At(rule) = rule {
                        self.values(rule.prelude(), &[key.clone(), Null, Null, Null]);
                    }
                    rule.block().into_iter().for_each(|block| self.block(block, &key));
                }
                _ => {}
            }
        }
    }

    /// `place` has the cells `rule`, `declaration`, `parent` and `function`.
    fn values(&mut self, values: Values<'_>, place: &[Owned; 4]) {
        for value in values.iter().skip_whitespace() {
            let key = Owned::Integer(self.rows.len() as i64);
            self.rows.push([&[Owned::Integer(self.sheet), key.clone()], &place[..]].concat());
            let [rule, declaration, _, around] = place.clone();
            let (inside, function) = match value {
                ComponentValue::Token(_) => continue,
                ComponentValue::Function(function) => {
                    let name = folded(function.name()).chars().take(64).collect();
                    (function.values(), Owned::Text(name))
                }
                ComponentValue::Block(block) => (block.values(), around),
            };
            self.values(inside, &[rule, declaration, key, function]);
        }
    }
}

/// The columns from `classes` to `pseudos` for the `text` of a selector.
fn names_in(text: &Owned) -> [Owned; 5] {
    fn add(list: SelectorList<'_>, names: &mut [Vec<Owned>; 5]) {
        for component in list.iter().flat_map(|selector| selector.components()) {
            let (column, name) = match component {
                Component::Class(name) => (0, name.to_string()),
                Component::Id(name) => (1, name.to_string()),
                Component::Type(_, name) => (2, folded(name)),
                Component::Universal(_) => (2, "*".into()),
                Component::Attribute(test) => (3, folded(test.name())),
                Component::PseudoClass(pseudo) => (4, format!(":{}", folded(pseudo.name()))),
                Component::PseudoElement(pseudo) => (4, format!("::{}", folded(pseudo.name()))),
                _ => continue,
            };
            names[column].push(Owned::Text(name));
            if let Component::PseudoClass(pseudo) | Component::PseudoElement(pseudo) = component {
                add(pseudo.selectors(), names);
            }
        }
    }
    let Owned::Text(text) = text else { panic!("{text:?}") };
    let (arena, mut parser, mut names) = (Arena::new(), SelectorParser::new(), Default::default());
    let values = Parser::new().parse_component_values(&arena, text).unwrap().value();
    add(parser.parse_nested(values, Default::default()).unwrap(), &mut names);
    names.map(Owned::List)
}

fn folded(name: Text<'_>) -> String {
    let name = name.to_string();
    if name.starts_with("--") { name } else { name.to_ascii_lowercase() }
}
