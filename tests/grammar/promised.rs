//! The variants of `Property` and `Keyword` are generated from outside data, which must not take one away.

use std::collections::BTreeSet;

use simdcss::grammar::{Keyword, Property};

#[test]
fn every_promised_name_has_a_variant_and_every_variant_is_promised() {
    let properties = BTreeSet::from_iter(Property::ALL.iter().map(|it| it.name()));
    let keywords = BTreeSet::from_iter(Keyword::ALL.iter().map(|it| it.name()));
    for (kind, present) in [("property", properties), ("keyword", keywords)] {
        let lines = include_str!("../data/promised-names.txt").lines();
        let lists = lines.filter_map(|line| line.strip_prefix(kind));
        let promised = BTreeSet::from_iter(lists.flat_map(str::split_whitespace));
        let lost = Vec::from_iter(promised.difference(&present));
        assert!(lost.is_empty(), "put each {kind} of {lost:?} in tables/retired.txt");
        let new = Vec::from_iter(present.difference(&promised));
        assert!(new.is_empty(), "add each {kind} of {new:?} to tests/data/promised-names.txt");
    }
}
