//! Compiles `tables/` into the byte classes, vector constants and state machines of the scanner,
//! and into the names and grammars that validation needs.

#[path = "build/classes.rs"]
mod classes;
#[cfg(feature = "grammar")]
#[path = "build/grammar/mod.rs"]
mod grammar;
#[path = "build/machine.rs"]
mod machine;
#[path = "build/rules.rs"]
mod rules;
#[path = "build/sets.rs"]
mod sets;
#[path = "build/table.rs"]
mod table;
#[cfg(feature = "typed")]
#[path = "build/typed/mod.rs"]
mod typed;
#[cfg(feature = "edit")]
#[path = "build/urls.rs"]
mod urls;

use machine::Machine;
use rules::Rules;
use sets::Sets;

/// The machines of CSS Syntax 3: the name of each, its rules, and the words that select their lines.
const CSS3: [(&str, &str, &[&str]); 3] = [
    ("CSS3", "css3.tokens", &["spec-idents"]),
    ("CSS3_ANY", "css3.tokens", &["any-idents"]),
    ("UNICODE_RANGE", "unicode-range.tokens", &[]),
];

/// The machines of the older syntaxes: the name of each, and its rules.
const LEGACY: [(&str, &str); 3] =
    [("CSS3_2013", "css3-2013.tokens"), ("CSS22", "css22.tokens"), ("CSS2", "css2.tokens")];

fn main() {
    println!("cargo::rerun-if-changed=tables");
    declare_kernels();

    let sets = Sets::read("code-points.txt");
    let machines =
        CSS3.map(|(name, file, words)| Machine::build(name, &Rules::read(file, words, &sets)));

    write("classes.rs", &classes::generate(&sets));
    write("lone_tags.rs", &classes::lone_tags(&machines[0]));
    write("css3.rs", &machines.map(|machine| machine.generate("Tag")).concat());

    #[cfg(feature = "edit")]
    write("urls.rs", &urls::generate());

    #[cfg(feature = "grammar")]
    for (name, code) in grammar::generate() {
        write(name, &code);
    }

    #[cfg(feature = "typed")]
    for (name, code) in typed::generate() {
        write(name, &code);
    }

    if cfg!(feature = "legacy") {
        let machines =
            LEGACY.map(|(name, file)| Machine::build(name, &Rules::read(file, &[], &sets)));
        write("legacy.rs", &machines.map(|machine| machine.generate("Tag")).concat());
    }
}

/// Sets a `cfg` for each family of vector kernels that the target can compile, and one for a build
/// that is optimized.
fn declare_kernels() {
    let target = |key: &str, value: &str| {
        let values = std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
        values.split(',').any(|each| each == value)
    };
    println!("cargo::rustc-check-cfg=cfg(x86_kernels, neon_kernel, optimized)");
    if std::env::var("OPT_LEVEL").is_ok_and(|level| level != "0") {
        println!("cargo::rustc-cfg=optimized");
    }
    if target("ARCH", "x86_64") && target("FEATURE", "sse2") {
        println!("cargo::rustc-cfg=x86_kernels");
    }
    if target("ARCH", "aarch64") && target("FEATURE", "neon") && target("ENDIAN", "little") {
        println!("cargo::rustc-cfg=neon_kernel");
    }
}

fn write(name: &str, code: &str) {
    let out = std::env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR");
    std::fs::write(std::path::Path::new(&out).join(name), code).expect("OUT_DIR is writable");
}
