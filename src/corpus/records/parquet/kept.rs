//! The columns that are kept beside the stylesheets. They may be of any type that has one value a row.
//! It gives each value as a text from which none of it is lost.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use std::io;

use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::data_type::{
    BoolType, ByteArray, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType,
    Int32Type, Int64Type, Int96Type,
};
use parquet::file::metadata::RowGroupMetaData;
use parquet::record::Field;
use parquet::schema::types::ColumnDescPtr;

use super::column::Column;
use super::guard::guarded;
use crate::corpus::bytes::stream::Source;
use crate::corpus::records::kept::{KeptValue, ValueKind};

/// What a file has under the name of a kept field.
#[derive(Clone, Copy)]
pub enum KeptPlace {
    /// The column at this index.
    Column(usize),
    /// A list or a struct.
    Nested,
    Missing,
}

/// Gives the value in the next row, or `None` for a null.
type Next<'a> = Box<dyn FnMut(&mut dyn Source) -> io::Result<Option<KeptValue>> + 'a>;

/// The values of one kept field in one row group. It is `None` if the file has no such column.
pub struct KeptColumn<'a>(Option<Next<'a>>);

impl<'a> KeptColumn<'a> {
    pub fn new(group: &'a RowGroupMetaData, place: KeptPlace) -> KeptColumn<'a> {
        KeptColumn(match place {
            KeptPlace::Column(index) => Some(values_of_any_type(group, index)),
            KeptPlace::Nested => Some(always(ValueKind::Nested)),
            KeptPlace::Missing => None,
        })
    }

    /// The value in the next row. Damage costs the rest of the column, but no stylesheet.
    pub fn next(&mut self, file: &mut dyn Source) -> Option<KeptValue> {
        let next = self.0.as_mut()?;
        guarded(|| next(file)).unwrap_or_else(|_| {
            *next = always(ValueKind::Unreadable);
            Some(written(ValueKind::Unreadable, ""))
        })
    }
}

/// Gives a value of this `kind` without a text, in every row.
fn always<'a>(kind: ValueKind) -> Next<'a> {
    Box::new(move |_| Ok(Some(written(kind, ""))))
}

fn values_of_any_type(group: &RowGroupMetaData, index: usize) -> Next<'_> {
    fn values<T: DataType>(
        (group, index): (&RowGroupMetaData, usize),
        convert: fn(&ColumnDescPtr, T::T) -> KeptValue,
    ) -> Next<'_> {
        let chunk = group.column(index);
        let (mut column, description) = (Column::<T>::new(chunk), chunk.column_descr_ptr());
        // The crate panics at a value that it cannot write, such as a date out of range.
        let convert = move |value| {
            guarded(|| Ok(convert(&description, value)))
                .unwrap_or_else(|_| written(ValueKind::Unreadable, ""))
        };
        Box::new(move |file| Ok(column.next(file)?.map(&convert)))
    }
    let at = (group, index);
    match group.column(index).column_type() {
        Type::BOOLEAN => values::<BoolType>(at, |_, it| written(ValueKind::Boolean, it)),
        Type::INT32 => {
            values::<Int32Type>(at, |column, it| of_field(Field::convert_int32(column, it)))
        }
        Type::INT64 => values::<Int64Type>(at, of_int64),
        Type::INT96 => values::<Int96Type>(at, |_, it| timestamp(it.to_micros(), 6, true)),
        Type::FLOAT => values::<FloatType>(at, |_, it| written(ValueKind::Float, it)),
        Type::DOUBLE => values::<DoubleType>(at, |_, it| written(ValueKind::Float, it)),
        Type::BYTE_ARRAY => values::<ByteArrayType>(at, of_bytes),
        Type::FIXED_LEN_BYTE_ARRAY => {
            values::<FixedLenByteArrayType>(at, |column, it| of_bytes(column, it.into()))
        }
    }
}

fn written(kind: ValueKind, value: impl ToString) -> KeptValue {
    KeptValue { kind, text: value.to_string() }
}

fn of_int64(column: &ColumnDescPtr, value: i64) -> KeptValue {
    match (column.logical_type_ref(), column.converted_type()) {
        (Some(LogicalType::Timestamp(kind)), _) => {
            let digits = match kind.unit {
                TimeUnit::MILLIS => 3,
                TimeUnit::MICROS => 6,
                TimeUnit::NANOS => 9,
            };
            timestamp(value, digits, kind.is_adjusted_to_u_t_c)
        }
        (_, ConvertedType::TIMESTAMP_MILLIS) => timestamp(value, 3, true),
        (_, ConvertedType::TIMESTAMP_MICROS) => timestamp(value, 6, true),
        _ => of_field(Field::convert_int64(column, value)),
    }
}

/// The time that is `value` after 1970, where the last `digits` are a fraction of a second. It has the
/// form of the tables' dates, with any fraction, and without `Z` unless it `is_in_utc`.
fn timestamp(value: i64, digits: u32, is_in_utc: bool) -> KeptValue {
    let unit = 10_i64.pow(digits);
    let whole = Field::TimestampMillis(value.div_euclid(unit).saturating_mul(1000)).to_string();
    let whole = whole.split('.').next().unwrap_or_default().replace(' ', "T");
    let exact = format!("{whole}.{:01$}", value.rem_euclid(unit), digits as usize);
    let text = [without_final_zeros(&exact), if is_in_utc { "Z" } else { "" }].concat();
    KeptValue { kind: ValueKind::Text, text }
}

/// `number`, which has a point, without the zeros at its end and without a point that is last then.
fn without_final_zeros(number: &str) -> &str {
    number.trim_end_matches('0').trim_end_matches('.')
}

fn of_bytes(column: &ColumnDescPtr, bytes: ByteArray) -> KeptValue {
    let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
    let is_number = column.converted_type() == ConvertedType::DECIMAL
        || column.logical_type_ref() == Some(&LogicalType::Float16);
    if is_number && let Ok(field) = Field::convert_byte_array(column, bytes.clone()) {
        return of_field(field);
    }
    let text = match (column.logical_type_ref(), bytes.data()) {
        (Some(LogicalType::Uuid), uuid) if uuid.len() == 16 => {
            [0..4, 4..6, 6..8, 8..10, 10..16].map(|part| hex(&uuid[part])).join("-")
        }
        // Older writers do not mark their strings.
        (_, data) => str::from_utf8(data).map_or_else(|_| hex(data), String::from),
    };
    KeptValue { kind: ValueKind::Text, text }
}

fn of_field(field: Field) -> KeptValue {
    use Field::*;
    let text = field.to_string();
    match field {
        Byte(_) | Short(_) | Int(_) | Long(_) | UByte(_) | UShort(_) | UInt(_) | ULong(_) => {
            KeptValue::of_number(text)
        }
        Decimal(_) if text.contains('.') => KeptValue::of_number(without_final_zeros(&text).into()),
        Decimal(_) => KeptValue::of_number(text),
        Float16(_) => KeptValue { kind: ValueKind::Float, text },
        _ => KeptValue { kind: ValueKind::Text, text },
    }
}
