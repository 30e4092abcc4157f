//! The columns that are kept beside the stylesheets. They may be of any type that has one value a row.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use std::io;

use parquet::basic::Type;
use parquet::data_type::{
    BoolType, ByteArray, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType,
    Int32Type, Int64Type, Int96Type,
};
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::record::Field;
use parquet::schema::types::ColumnDescPtr;

use super::column::Column;
use super::guard::guarded;
use crate::corpus::bytes::stream::Source;
use crate::corpus::records::kept::{KeptValue, ValueKind};

/// Gives the value in the next row, or `None` for a null.
type Next<'a> = Box<dyn FnMut(&mut dyn Source) -> io::Result<Option<Field>> + 'a>;

/// The values of one such column in one row group. It is `None` if the file has no such column, and
/// after damage, which must not cost the stylesheets.
pub struct KeptColumn<'a>(Option<Next<'a>>);

impl<'a> KeptColumn<'a> {
    pub fn new(chunk: Option<&'a ColumnChunkMetaData>) -> KeptColumn<'a> {
        KeptColumn(chunk.map(|chunk| match chunk.column_type() {
            Type::BOOLEAN => values::<BoolType>(chunk, Field::convert_bool),
            Type::INT32 => values::<Int32Type>(chunk, Field::convert_int32),
            Type::INT64 => values::<Int64Type>(chunk, Field::convert_int64),
            Type::INT96 => values::<Int96Type>(chunk, Field::convert_int96),
            Type::FLOAT => values::<FloatType>(chunk, Field::convert_float),
            Type::DOUBLE => values::<DoubleType>(chunk, Field::convert_double),
            Type::BYTE_ARRAY => values::<ByteArrayType>(chunk, of_bytes),
            Type::FIXED_LEN_BYTE_ARRAY => {
                values::<FixedLenByteArrayType>(chunk, |column, it| of_bytes(column, it.into()))
            }
        }))
    }

    /// The value in the next row.
    pub fn next(&mut self, file: &mut dyn Source) -> Option<KeptValue> {
        let next = self.0.as_mut()?;
        // The crate also panics at a value that it cannot write, such as a date out of range.
        guarded(|| Ok(next(file)?.map(kept_value))).inspect_err(|_| self.0 = None).ok()?
    }
}

fn values<'a, T: DataType>(
    chunk: &'a ColumnChunkMetaData,
    convert: fn(&ColumnDescPtr, T::T) -> Field,
) -> Next<'a> {
    let (mut column, description) = (Column::<T>::new(chunk), chunk.column_descr_ptr());
    Box::new(move |file| Ok(column.next(file)?.map(|it| convert(&description, it))))
}

fn of_bytes(column: &ColumnDescPtr, bytes: ByteArray) -> Field {
    Field::convert_byte_array(column, bytes.clone()).unwrap_or(Field::Bytes(bytes))
}

fn kept_value(field: Field) -> KeptValue {
    use Field::*;
    let (kind, text) = match field {
        Str(text) => (ValueKind::Text, text),
        Bytes(bytes) => (ValueKind::Text, String::from_utf8_lossy(bytes.data()).into_owned()),
        Bool(_) => (ValueKind::Boolean, field.to_string()),
        Byte(_) | Short(_) | Int(_) | Long(_) | UByte(_) | UShort(_) | UInt(_) | ULong(_) => {
            (ValueKind::Integer, field.to_string())
        }
        Float(number) => (ValueKind::Float, number.to_string()),
        Double(number) => (ValueKind::Float, number.to_string()),
        Float16(_) | Decimal(_) => (ValueKind::Float, field.to_string()),
        _ => (ValueKind::Text, field.to_string()),
    };
    KeptValue { kind, text }
}
