//! The type of a foreign array: what it is read as, and how it is stored.

use std::collections::HashMap;
use std::sync::Arc;

use arrow_array::ffi::FFI_ArrowSchema;
use arrow_data::ArrayData;
use arrow_schema::{ArrowError, DataType, Field, FieldRef, UnionFields, UnionMode};

const EXTENSION_NAME: &str = "ARROW:extension:name";

#[derive(Debug)]
pub struct Type {
    /// Every field may hold nulls: producers' flags are often wrong, and change no value.
    pub field: FieldRef,
    /// Its children, or its dictionary's entries.
    pub inner: Vec<Type>,
    pub storage: Storage,
}

#[derive(Debug)]
pub enum Storage {
    /// As Arrow lays out the field's type.
    Arrow,
    /// Polars' `UInt128`, which is widened to a decimal.
    U128,
    /// Plain integers, which are indices into these entries.
    Codes(ArrayData),
}

impl Type {
    pub fn read(schema: &FFI_ArrowSchema) -> Result<Self, ArrowError> {
        let (inner, data_type) = if let Some(entries) = schema.dictionary() {
            let index =
                DataType::try_from(&FFI_ArrowSchema::try_new(schema.format(), vec![], None)?)?;
            let entries = Self::read(entries)?;
            let data_type = dictionary(index, entries.data_type())?;
            (vec![entries], data_type)
        } else if schema.format().starts_with('+') {
            let children = schema.children().map(Self::read).collect::<Result<Vec<_>, _>>()?;
            let fields: Vec<_> = children.iter().map(|child| child.field.clone()).collect();
            let unknown = || ArrowError::SchemaError(format!("{:?} is malformed", schema.format()));
            (children, nested(schema.format(), &fields).ok_or_else(unknown)?)
        } else {
            (Vec::new(), flat(schema)?)
        };
        let storage = if schema.format() == "_plu128" { Storage::U128 } else { Storage::Arrow };
        // arrow-rs has no field for a dictionary's entries.
        let mut metadata = schema.dictionary().map(extension).unwrap_or_default();
        metadata.extend(extension(schema));
        let field = Field::new(schema.name().unwrap_or_default(), data_type, true);
        Ok(Self { field: Arc::new(field.with_metadata(metadata)), inner, storage })
    }

    /// Makes these integers the indices of a dictionary.
    pub fn decode_with(&mut self, entries: ArrayData) -> Result<(), ArrowError> {
        let data_type = dictionary(self.data_type().clone(), entries.data_type())?;
        Arc::make_mut(&mut self.field).set_data_type(data_type);
        self.storage = Storage::Codes(entries);
        Ok(())
    }

    pub fn data_type(&self) -> &DataType {
        self.field.data_type()
    }
}

fn flat(schema: &FFI_ArrowSchema) -> Result<DataType, ArrowError> {
    Ok(match schema.format() {
        // Text hashes as its bytes do, so no UTF-8 has to be checked or trusted.
        "u" => DataType::Binary,
        "U" => DataType::LargeBinary,
        "vu" => DataType::BinaryView,
        // Polars' own formats. The crate reads a decimal's digits whatever its precision.
        "_pli128" => DataType::Decimal128(38, 0),
        "_plu128" => DataType::Decimal256(39, 0),
        _ => match DataType::try_from(schema)? {
            DataType::FixedSizeBinary(..0) => {
                return Err(ArrowError::SchemaError("a width is negative".into()));
            }
            other => other,
        },
    })
}

/// arrow-rs's own parser would refuse a child of one of Polars' formats.
fn nested(format: &str, fields: &[FieldRef]) -> Option<DataType> {
    use DataType::*;
    let (kind, parameters) = format.split_once(':').unwrap_or((format, ""));
    let union = |mode| {
        let ids = parameters.split_terminator(',').map(|id| id.parse().ok());
        let ids: Vec<i8> = ids.collect::<Option<_>>()?;
        Some(Union(UnionFields::try_new(ids, fields.iter().cloned()).ok()?, mode))
    };
    let is_pair = |field: &Field| matches!(field.data_type(), Struct(parts) if parts.len() == 2);
    Some(match (kind, fields) {
        ("+s", _) => Struct(fields.into()),
        ("+l", [item]) => List(item.clone()),
        ("+L", [item]) => LargeList(item.clone()),
        ("+vl", [item]) => ListView(item.clone()),
        ("+vL", [item]) => LargeListView(item.clone()),
        ("+w", [item]) => FixedSizeList(item.clone(), parameters.parse().ok().filter(|&n| n >= 0)?),
        ("+m", [entries]) if is_pair(entries) => Map(entries.clone(), false),
        ("+r", [ends, values]) if ends.data_type().is_run_ends_type() => {
            RunEndEncoded(ends.clone(), values.clone())
        }
        ("+ud", _) => union(UnionMode::Dense)?,
        ("+us", _) => union(UnionMode::Sparse)?,
        _ => return None,
    })
}

fn dictionary(index: DataType, entries: &DataType) -> Result<DataType, ArrowError> {
    if !index.is_dictionary_key_type() {
        return Err(ArrowError::SchemaError(format!("a dictionary's indices are of type {index}")));
    }
    Ok(DataType::Dictionary(index.into(), entries.clone().into()))
}

/// The only metadata that can change a value.
fn extension(schema: &FFI_ArrowSchema) -> HashMap<String, String> {
    let mut metadata = schema.metadata().unwrap_or_default();
    metadata.retain(|key, _| key == EXTENSION_NAME);
    metadata
}
