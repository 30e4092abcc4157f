//! The counts of the corpus, made again from the output of `parse`.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::support;

/// Counts made from trees in JSON, which share no code with `Stats`.
#[derive(Default)]
struct Recount {
    sheet: usize,
    totals: BTreeMap<&'static str, u64>,
    rows: BTreeMap<&'static str, BTreeMap<String, (u64, BTreeSet<usize>)>>,
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], |items| items)
}

impl Recount {
    fn row(&mut self, table: &'static str, name: &str) {
        let name = if name.starts_with("--") { name.into() } else { name.to_ascii_lowercase() };
        let (count, sheets) = self.rows.entry(table).or_default().entry(name).or_default();
        *count += 1;
        sheets.insert(self.sheet);
    }

    fn name(&mut self, table: &'static str, name: &Value) {
        self.row(table, name.as_str().unwrap());
        self.prefix(name);
    }

    fn prefix(&mut self, name: &Value) {
        if let ["", vendor, _, ..] = name.as_str().unwrap().split('-').collect::<Vec<_>>()[..]
            && include_str!("../../tables/vendor-prefixes.txt")
                .split_whitespace()
                .any(|it| it == format!("-{vendor}-"))
        {
            self.row("vendor_prefixes", &format!("-{vendor}-"));
        }
    }

    /// `parent` is the specificity of `&`, or `None` among keyframes.
    fn nodes(&mut self, nodes: &Value, depth: usize, parent: Option<Weight>) {
        for node in list(nodes) {
            if node["type"] == "declaration" {
                *self.totals.entry("declarations").or_default() += 1;
                *self.totals.entry("important").or_default() +=
                    u64::from(node["important"] == true);
                let is_custom = node.get("text").is_some();
                self.name(
                    if is_custom { "custom_properties" } else { "properties" },
                    &node["name"],
                );
                self.values(&node["values"]);
                continue;
            }
            *self.totals.entry("rules").or_default() += 1;
            self.row("nesting_depth", &depth.to_string());
            let mut inner = parent;
            if node["type"] == "at-rule" {
                inner = parent.filter(|_| !node["name"].as_str().unwrap().ends_with("keyframes"));
                self.name("at_rules", &node["name"]);
                self.values(&node["prelude"]);
            } else if let Some(parent) = parent {
                inner = self.style_rule(list(&node["prelude"]), parent);
            }
            if node["name"] == "media" {
                self.features(&node["prelude"]);
            }
            self.nodes(&node["block"], depth + 1, inner);
        }
    }

    fn values(&mut self, values: &Value) {
        for value in list(values) {
            match value["type"].as_str().unwrap() {
                "function" => self.name("functions", &value["name"]),
                "url" => self.row("functions", "url"),
                "dimension" => self.name("units", &value["unit"]),
                "percentage" => self.row("units", "%"),
                "ident" => self.prefix(&value["value"]),
                _ => {}
            }
            self.values(&value["values"]);
        }
    }

    fn style_rule(&mut self, prelude: &[Value], parent: Weight) -> Option<Weight> {
        // This is the only fault in the corpus.
        let is_past_element = |it: &[Value]| {
            it[0]["value"] == "after" && it[1]["type"] == "whitespace" && it[2]["value"] == "."
        };
        if prelude.windows(3).any(is_past_element) {
            *self.totals.entry("invalid_selectors").or_default() += 1;
            return None;
        }
        let weights = prelude.split(|it| it["type"] == "comma").map(|selector| {
            let first = selector.iter().find(|it| it["type"] != "whitespace").unwrap();
            let is_relative = [">", "+", "~"].iter().any(|it| first["value"] == *it);
            let has_parent = json!(selector).to_string().contains(r#""value":"&""#);
            let implied = if is_relative || !has_parent { parent } else { [0; 3] };
            let weight @ [ids, classes, types] = plus(self.selector(selector, parent), implied);
            *self.totals.entry("selectors").or_default() += 1;
            self.row("specificity", &format!("{ids},{classes},{types}"));
            let is_element = selector.windows(2).any(|pair| {
                pair[0]["type"] == "colon"
                    && (pair[1]["type"] == "colon" || is_old_element(&pair[1]["value"]))
            });
            if is_element { [0; 3] } else { weight }
        });
        weights.max()
    }

    fn selector(&mut self, values: &[Value], parent: Weight) -> Weight {
        let weights = values.iter().enumerate().map(|(index, value)| {
            let colons =
                values[..index].iter().rev().take_while(|it| it["type"] == "colon").count();
            match value["type"].as_str().unwrap() {
                "ident" | "function" if colons > 0 => self.pseudo(value, colons, parent),
                "ident" if index > 0 && values[index - 1]["value"] == "." => [0, 1, 0],
                "ident" => [0, 0, 1],
                "block" => [0, 1, 0],
                "hash" => [1, 0, 0],
                _ if value["value"] == "&" => parent,
                _ => [0; 3],
            }
        });
        weights.fold([0; 3], plus)
    }

    fn pseudo(&mut self, value: &Value, colons: usize, parent: Weight) -> Weight {
        let name = value.get("name").unwrap_or(&value["value"]);
        let is_element = colons > 1 || is_old_element(name);
        self.name(if is_element { "pseudo_elements" } else { "pseudo_classes" }, name);
        let arguments = list(&value["values"]);
        let (own, inner) = match name.as_str().unwrap() {
            _ if is_element => return [0, 0, 1],
            "is" | "not" | "has" | "where" => ([0; 3], arguments),
            _ => ([0, 1, 0], arguments.split(|it| it["value"] == "of").nth(1).unwrap_or(&[])),
        };
        // `:is()` leaves out a selector with a pseudo-element.
        let selectors = inner.split(|it| it["type"] == "comma");
        let kept = selectors.filter(|it| !it.iter().any(|value| is_old_element(&value["value"])));
        let greatest = kept.map(|it| self.selector(it, parent)).max().unwrap_or_default();
        if name == "where" { own } else { plus(own, greatest) }
    }

    fn features(&mut self, values: &Value) {
        for inside in list(values).iter().filter(|it| it["open"] == "(").map(|it| &it["values"]) {
            match list(inside).iter().find(|it| it["type"] == "ident") {
                Some(name) if name["value"] != "not" => {
                    self.row("media_features", name["value"].as_str().unwrap())
                }
                _ => self.features(inside),
            }
        }
    }
}

type Weight = [u32; 3];

fn plus(a: Weight, b: Weight) -> Weight {
    [0, 1, 2].map(|index| a[index] + b[index])
}

fn is_old_element(name: &Value) -> bool {
    ["before", "after", "first-line", "first-letter"].iter().any(|it| name == it)
}

#[test]
#[ignore = "needs the corpus"]
fn the_counts_of_the_corpus_equal_those_made_from_its_trees() {
    let (mut recount, corpus) = (Recount::default(), support::corpus());
    for (path, _) in &corpus {
        recount.nodes(
            &support::simdcss(&["parse", path.to_str().unwrap()], "").json()["rules"],
            0,
            Some([0; 3]),
        );
        recount.sheet += 1;
    }
    let folder = support::shared("corpus");
    let stats =
        support::simdcss(&["stats", "--format", "json", folder.to_str().unwrap()], "").json();
    assert_eq!(stats["sheets"], corpus.len());
    assert_eq!(stats["bytes"], corpus.iter().map(|(_, text)| text.len()).sum::<usize>());
    assert_eq!((recount.totals.len(), recount.rows.len()), (5, 11));
    for (total, count) in recount.totals {
        assert_eq!(stats[total], count, "{total}");
    }
    for (table, rows) in recount.rows {
        assert_eq!(stats[table].as_object().unwrap().len(), rows.len(), "{table}");
        for (name, (count, sheets)) in rows {
            let expected = json!({ "count": count, "sheets": sheets.len() });
            assert_eq!(stats[table][&name], expected, "{table}: {name}");
        }
    }
}
