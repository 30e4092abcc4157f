//! Compiles `tables/units.txt`.

use super::hash::{UNIT_SLOT_COUNT, unit_slot};
use super::names;
use crate::table;

/// The enum `Unit`, its two name tables, and `MEASURES` with the quantity and the size of each
/// unit.
pub fn generate() -> String {
    let lines = table::lines("units.txt");
    let (mut units, mut measures) = (Vec::new(), String::new());
    for line in &lines {
        let [quantity, size, names @ ..] = &line.split_whitespace().collect::<Vec<_>>()[..] else {
            panic!("units.txt: {line}")
        };
        let (dividend, divisor) = size.split_once('/').unwrap_or((size, "1"));
        let size = match (dividend.parse::<f64>(), divisor.parse::<f64>()) {
            (Ok(dividend), Ok(divisor)) => format!("Fixed({dividend:?} / {divisor:?})"),
            _ => names::variant(size),
        };
        let measure = format!("(Quantity::{}, UnitSize::{size}),", names::variant(quantity));
        measures += &measure.repeat(names.len());
        units.extend(names);
    }
    names::enumeration("Unit", "UNITS", &units)
        + &slots(&units)
        + "#[allow(clippy::approx_constant, clippy::eq_op)]\n"
        + &format!("static MEASURES: [(Quantity, UnitSize); {}] = [{measures}];\n", units.len())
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
