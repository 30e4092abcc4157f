//! Which diagnostics a caller does not want to hear of, and which are to count as errors.

use super::{Cause, Code, Diagnostic, Severity};

/// The name that stands for every warning.
const WARNINGS: &str = "warnings";

/// A set of names. Bit 0 is `warnings`, the codes follow it, and the causes follow them.
pub type NameSet = u64;

const FIRST_CODE: usize = 1;
const FIRST_CAUSE: usize = FIRST_CODE + Code::ALL.len();
const _: () = assert!(FIRST_CAUSE + Cause::ALL.len() <= u64::BITS as usize);

/// Says by name which diagnostics to drop, and which to report as errors. Give it to
/// [`Parser::policy`](crate::Parser::policy).
///
/// A name is that of a [`Code`], that of a [`Cause`], or `warnings` for every warning. Where
/// several fit a diagnostic, the finest decides: its cause, then its code, then `warnings`.
///
/// ```
/// use simdcss::{Arena, Parser, Policy};
///
/// let policy = Policy::new().allow("ie-hack").and_then(|it| it.deny("warnings")).unwrap();
/// let arena = Arena::new();
/// let sheet = Parser::new().policy(policy).parse_stylesheet(&arena, "a { *zoom: 1; top: 0")?;
/// let found: Vec<_> = sheet.diagnostics().map(|it| (it.severity().name(), it.code().name())).collect();
/// assert_eq!(found, [("error", "unclosed-block")]);
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Policy {
    allowed: NameSet,
    denied: NameSet,
}

impl Policy {
    /// The policy that changes nothing.
    pub const fn new() -> Policy {
        Policy { allowed: 0, denied: 0 }
    }

    /// Each name that [`allow`](Self::allow) and [`deny`](Self::deny) take, once.
    pub fn names() -> impl Iterator<Item = &'static str> {
        let is_first = |&(bit, name): &(usize, &str)| !by_bit().take(bit).any(|it| it == name);
        by_bit().enumerate().filter(is_first).map(|(_, name)| name)
    }

    /// Drops the diagnostics of `name`: they are neither kept nor counted. It undoes an earlier
    /// `deny` of that name, and gives `None` if the name is unknown.
    #[must_use]
    pub fn allow(self, name: &str) -> Option<Policy> {
        set_of(name).map(|set| Policy { allowed: self.allowed | set, denied: self.denied & !set })
    }

    /// Makes errors of the diagnostics of `name`. It undoes an earlier `allow` of that name, and
    /// gives `None` if the name is unknown.
    #[must_use]
    pub fn deny(self, name: &str) -> Option<Policy> {
        set_of(name).map(|set| Policy { allowed: self.allowed & !set, denied: self.denied | set })
    }

    /// `diagnostic` as it is to be reported, unless it is allowed.
    pub(super) fn apply(self, diagnostic: Diagnostic<'_>) -> Option<Diagnostic<'_>> {
        let finest_first = diagnostic.names_from_finest();
        match finest_first.into_iter().find(|bit| bit & (self.allowed | self.denied) != 0) {
            Some(bit) if bit & self.allowed != 0 => None,
            Some(_) => Some(Diagnostic { severity: Severity::Error, ..diagnostic }),
            None => Some(diagnostic),
        }
    }
}

impl Diagnostic<'_> {
    /// The sets of its cause, of its code and of `warnings`. Each is empty if it does not apply.
    fn names_from_finest(self) -> [NameSet; 3] {
        [
            self.cause.map_or(0, |cause| 1 << (FIRST_CAUSE + cause as usize)),
            1 << (FIRST_CODE + self.code as usize),
            NameSet::from(self.code.severity() == Severity::Warning),
        ]
    }

    /// All the names that fit it.
    #[cfg(feature = "grammar")]
    pub(crate) fn names(self) -> NameSet {
        self.names_from_finest().iter().sum()
    }

    /// The set of `name`, if that is one of [`Policy::names`].
    #[cfg(feature = "grammar")]
    pub(crate) fn set_of_name(name: &str) -> Option<NameSet> {
        set_of(name)
    }
}

/// The name of each bit of a set, from the lowest.
fn by_bit() -> impl Iterator<Item = &'static str> {
    let codes = Code::ALL.iter().map(|code| code.name());
    [WARNINGS].into_iter().chain(codes).chain(Cause::ALL.iter().map(|cause| cause.name()))
}

/// The bits of `name`. It has two if it is both a code and a cause.
fn set_of(name: &str) -> Option<NameSet> {
    let bits = by_bit().enumerate().filter(|&(_, it)| it == name).map(|(bit, _)| 1 << bit);
    bits.reduce(|set, bit| set | bit)
}
