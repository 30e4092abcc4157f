//! What the reader of an archive gives: its members one by one, and the damage that it meets.

use alloc::string::String;
use std::io;

use crate::corpus::bytes::stream::Source;
use crate::corpus::settings::Flow;

/// A kind of archive that lays down what its members are.
#[derive(Clone, Copy, PartialEq)]
pub enum Package {
    /// Any tar or zip archive.
    Plain,
    /// A book. Its pages are XHTML or SVG, whatever their names.
    Epub,
    /// A crawl (Web Archive Collection Zipped). Its WARC files are input, and the lists that
    /// index them are not.
    Wacz,
}

/// Lends the bytes of a member to a function, or says why they cannot be read.
pub type Open<'a> = &'a mut dyn FnMut(&mut dyn FnMut(&mut dyn Source) -> Flow) -> io::Result<Flow>;

/// A file in an archive. It costs nothing until it is opened.
pub struct Member<'a> {
    /// Its path, with `/` between the names.
    pub name: &'a str,
    /// Its size, as the archive states it.
    pub size: u64,
    pub package: Package,
    pub open: Open<'a>,
}

/// Takes each member, or the reason why some of the archive cannot be read.
pub type Members<'a> = &'a mut dyn FnMut(Result<Member<'_>, String>) -> Flow;
