//! What crosses to and from the host: the arguments of a job, and its reply or its failure.

use alloc::string::{String, ToString};
use alloc::vec::{self, Vec};
use core::mem::take;

use simdcss::{Error, ErrorKind};

use crate::json::{Json, object};

/// A JavaScript value.
pub enum Argument {
    Null,
    Boolean(bool),
    Number(f64),
    Text(String),
    Bytes(Vec<u8>),
    List(Vec<Argument>),
}

/// The arguments of a job, or the members of a list, to be taken in order.
///
/// The package's own JavaScript chooses their types, so a wrong one is a bug and panics. What a user
/// chooses is taken with [`any`](Self::any), and checked.
pub struct Arguments(vec::IntoIter<Argument>);

macro_rules! takers {
    ($($name:ident -> $type:ty: $pattern:pat => $value:expr,)*) => {$(
        pub fn $name(&mut self) -> $type {
            match self.any() {
                $pattern => $value,
                _ => panic!(concat!("an argument is no ", stringify!($name))),
            }
        }
    )*};
}

impl Arguments {
    pub fn new(arguments: Vec<Argument>) -> Arguments {
        Arguments(arguments.into_iter())
    }

    pub fn any(&mut self) -> Argument {
        self.0.next().expect("an argument is missing")
    }

    pub fn is_empty(&self) -> bool {
        self.0.len() == 0
    }

    takers! {
        boolean -> bool: Argument::Boolean(it) => it,
        number -> f64: Argument::Number(it) => it,
        index -> u32: Argument::Number(it) => it as u32,
        text -> String: Argument::Text(it) => it,
        bytes -> Vec<u8>: Argument::Bytes(it) => it,
        list -> Arguments: Argument::List(it) => Arguments::new(it),
    }

    /// Takes a list of names and values, as `Object.entries` gives it.
    pub fn entries(&mut self) -> impl Iterator<Item = (String, Argument)> + use<> {
        let mut entries = self.list();
        core::iter::from_fn(move || {
            let mut entry = (!entries.is_empty()).then(|| entries.list())?;
            Some((entry.text(), entry.any()))
        })
    }
}

/// One result of a job.
pub enum Part {
    Number(u32),
    Text(String),
    Json(Json),
    Bytes(Vec<u8>),
    Words(Vec<u32>),
    Floats(Vec<f64>),
}

pub type Reply = Result<Vec<Part>, Failure>;

/// A reply of one value.
pub fn reply(value: impl Into<Json>) -> Reply {
    Ok(alloc::vec![Part::Json(value.into())])
}

/// What the host needs to throw an exception. `src/errors.ts` reads it.
pub struct Failure(pub Json);

impl Failure {
    /// `class` is the name of the exception's class in JavaScript.
    pub fn new(class: &str, message: impl ToString) -> Failure {
        Failure(object! { "class": class, "message": message.to_string() })
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        use ErrorKind::*;
        let class = match error.kind() {
            TooLarge | TooDeep | TooComplex | OutOfMemory => "LimitError",
            InvalidEdit | OverlappingEdits | Unencodable => "EditError",
            _ => "Error",
        };
        Failure::new(class, error)
    }
}

/// Holds the arguments while the host pushes them, and the reply while the host reads it.
#[derive(Default)]
pub struct Mailbox {
    pub arguments: Vec<Argument>,
    /// The text or the bytes that the host is writing.
    pub buffer: Vec<u8>,
    reply: Vec<Part>,
    directory: Vec<u32>,
}

impl Mailbox {
    /// Frees the last reply, and gives the arguments that were pushed since.
    pub fn start_job(&mut self) -> Arguments {
        self.reply.clear();
        Arguments::new(take(&mut self.arguments))
    }

    /// Gives the address of the *directory* of `reply`: whether it is a failure, how many parts it
    /// has, and for each part its kind, its address and its length. `src/instance.ts` reads that.
    pub fn post(&mut self, reply: Reply) -> *const u32 {
        fn place<T>(kind: u32, items: &[T]) -> [u32; 3] {
            [kind, items.as_ptr().expose_provenance() as u32, items.len() as u32]
        }
        let has_failed = reply.is_err();
        self.reply = reply.unwrap_or_else(|failure| alloc::vec![Part::Json(failure.0)]);
        self.directory.clear();
        self.directory.extend([u32::from(has_failed), self.reply.len() as u32]);
        self.directory.extend(self.reply.iter().flat_map(|part| match part {
            Part::Number(number) => [0, 0, *number],
            Part::Text(text) => place(1, text.as_bytes()),
            Part::Json(json) => place(2, json.0.as_bytes()),
            Part::Bytes(bytes) => place(3, bytes),
            Part::Words(words) => place(4, words),
            Part::Floats(floats) => place(5, floats),
        }));
        self.directory.as_ptr()
    }
}
