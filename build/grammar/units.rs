//! Compiles `tables/units.txt`.

use super::hash::{UNIT_SLOT_COUNT, unit_slot};
use super::names;
use crate::table;

/// The enum `Unit`, its two name tables, `MEASURES` with the quantity and the size of each unit, and
/// `FRACTIONS` with each fixed size as a dividend and a divisor.
pub fn generate() -> String {
    let lines = table::lines("units.txt");
    let (mut units, mut measures) = (Vec::new(), String::new());
    let mut fractions = String::new();
    for line in &lines {
        let [quantity, size, names @ ..] = &line.split_whitespace().collect::<Vec<_>>()[..] else {
            panic!("units.txt: {line}")
        };
        let (dividend, divisor) = size.split_once('/').unwrap_or((size, "1"));
        let fraction = dividend.parse::<f64>().ok().zip(divisor.parse::<f64>().ok());
        let size = match fraction {
            Some((dividend, divisor)) => format!("Fixed({dividend:?} / {divisor:?})"),
            None => names::variant(size),
        };
        fractions += &format!("{:?},", fraction.unwrap_or((1.0, 1.0))).repeat(names.len());
        let measure = format!("(Quantity::{}, UnitSize::{size}),", names::variant(quantity));
        measures += &measure.repeat(names.len());
        units.extend(names);
    }
    names::enumeration("Unit", "UNITS", &units)
        + &slots(&units)
        + "#[allow(clippy::approx_constant, clippy::eq_op)]\n"
        + &format!("static MEASURES: [(Quantity, UnitSize); {}] = [{measures}];\n", units.len())
        + "#[cfg(feature = \"typed\")]\n#[allow(clippy::approx_constant)]\n"
        + &format!("static FRACTIONS: [(f64, f64); {}] = [{fractions}];\n", units.len())
}

/// `UNIT_SLOTS`, with each unit at the slot of its name, and the `UNIT_SEED` that keeps them apart.
fn slots(units: &[&str]) -> String {
    let place = |seed: u64| {
        let mut slots = vec![None; UNIT_SLOT_COUNT];
        let fits = |unit| slots[unit_slot(names::key(unit)[0], seed)].replace(unit).is_none();
        units.iter().copied().all(fits).then_some((seed, slots))
    };
    let (seed, slots) = names::seeds().find_map(place).expect("some seed separates the units");
    // A free slot holds the first unit, whose own slot is another. So no word finds it there.
    let entry = |slot: Option<&str>| {
        let unit = slot.unwrap_or(units[0]);
        format!("({}, Unit::{}),", names::key(unit)[0], names::variant(unit))
    };
    let slots: String = slots.into_iter().map(entry).collect();
    format!(
        "const UNIT_SEED: u64 = {seed};
        static UNIT_SLOTS: [(u64, Unit); hash::UNIT_SLOT_COUNT] = [{slots}];\n"
    )
}
