//! The columns of each table, in order. A new one goes at the end of its table.

use super::ColumnType::{Boolean, Float, Integer, Text, TextList};
use super::{Column, nullable, required};

pub const SHEETS: &[Column] = &[
    required("sheet", Integer),
    required("source", Text).varied(),
    nullable("attribute", Boolean),
    nullable("truncated", Boolean),
    nullable("encoding", Text),
    nullable("bytes", Integer),
    nullable("rules", Integer),
    nullable("selectors", Integer),
    nullable("invalid_selectors", Integer),
    nullable("declarations", Integer),
    nullable("important", Integer),
    nullable("errors", Integer),
    nullable("warnings", Integer),
    nullable("reason", Text),
    required("format_version", Integer),
    nullable("page", Integer),
    nullable("url", Text).varied(),
    nullable("date", Text),
    nullable("status", Integer).small(),
    nullable("media", Text),
    nullable("transfer_size", Integer),
    nullable("digest", Text),
];

pub const RULES: &[Column] = &[
    required("sheet", Integer),
    required("rule", Integer).small(),
    nullable("parent", Integer).small(),
    required("depth", Integer).small(),
    nullable("at_rule", Text),
    required("prelude", Text).varied(),
    required("has_block", Boolean),
    nullable("selector_error", Text),
    nullable("validity", Text),
    required("line", Integer).small(),
    required("column", Integer).small(),
];

pub const DECLARATIONS: &[Column] = &[
    required("sheet", Integer),
    required("declaration", Integer).small(),
    nullable("rule", Integer).small(),
    required("property", Text),
    required("value", Text),
    required("important", Boolean),
    nullable("validity", Text),
    required("line", Integer).small(),
    required("column", Integer).small(),
];

pub const SELECTORS: &[Column] = &[
    required("sheet", Integer),
    required("selector", Integer).small(),
    required("rule", Integer).small(),
    required("text", Text).varied(),
    required("specificity_ids", Integer).small(),
    required("specificity_classes", Integer).small(),
    required("specificity_types", Integer).small(),
    required("classes", TextList).varied(),
    required("ids", TextList),
    required("types", TextList),
    required("attributes", TextList),
    required("pseudos", TextList),
];

pub const VALUES: &[Column] = &[
    required("sheet", Integer),
    required("token", Integer).small(),
    nullable("rule", Integer).small(),
    nullable("declaration", Integer).small(),
    nullable("parent", Integer).small(),
    nullable("function", Text),
    required("type", Text),
    required("text", Text),
    nullable("number", Float),
    nullable("unit", Text),
    nullable("color_notation", Text),
    nullable("red", Float),
    nullable("green", Float),
    nullable("blue", Float),
    nullable("alpha", Float),
];

pub const URLS: &[Column] = &[
    required("sheet", Integer),
    nullable("rule", Integer).small(),
    nullable("declaration", Integer).small(),
    required("kind", Text),
    required("url", Text).varied(),
    required("line", Integer).small(),
    required("column", Integer).small(),
    nullable("resolved", Text).varied(),
    nullable("media", Text),
    nullable("ignored", Boolean),
];

pub const DIAGNOSTICS: &[Column] = &[
    required("sheet", Integer),
    required("code", Text),
    nullable("cause", Text),
    required("severity", Text),
    required("message", Text),
    required("line", Integer).small(),
    required("column", Integer).small(),
];

pub const COMMENTS: &[Column] = &[
    required("sheet", Integer),
    required("comment", Integer).small(),
    required("text", Text),
    nullable("source_map", Text).varied(),
    nullable("resolved", Text).varied(),
    required("line", Integer).small(),
    required("column", Integer).small(),
];

pub const PAGES: &[Column] = &[
    required("page", Integer),
    required("source", Text).varied(),
    nullable("url", Text).varied(),
    nullable("status", Integer).small(),
    nullable("date", Text),
    nullable("transfer_size", Integer),
    required("bytes", Integer),
    required("truncated", Boolean),
    nullable("base", Text),
];

pub const LINKS: &[Column] = &[
    required("page", Integer),
    required("link", Integer),
    required("href", Text),
    nullable("url", Text),
    nullable("media", Text),
    required("alternate", Boolean),
    required("disabled", Boolean),
];

pub const RESPONSES: &[Column] = &[
    required("source", Text).varied(),
    nullable("url", Text).varied(),
    nullable("status", Integer).small(),
    nullable("date", Text),
    required("record", Text),
    nullable("type", Text),
    nullable("transfer_size", Integer),
    nullable("payload_digest", Text),
    nullable("redirect", Text),
    nullable("refers_to", Text),
    nullable("refers_to_date", Text),
    nullable("sheet", Integer),
    nullable("page", Integer),
    required("truncated", Boolean),
];

pub const PROPERTIES: &[Column] = &[
    required("property", Text).varied(),
    nullable("alias_of", Text),
    required("inherited", Boolean),
    nullable("initial", Text),
    required("longhands", TextList),
];
