//! The style elements of Vue, Svelte and Astro files.

use std::ops::ControlFlow;

use simdcss::corpus::Reader;

use crate::make::tar;
use crate::{Folder, assert_lines, found, found_by, sources, styles};

/// Each has no style of its own, and must not hide the one that follows it.
const MARKUP: [(&str, &[&str]); 3] = [
    (
        "c.vue",
        &[
            "<script setup lang='ts' generic='T extends A<B>'>const a = `<style>no</style>`</script>",
            "<template><p style='no' :a=\"b > c\"/><style>no</style></template>",
            "<template><template #a><br></template><template/><style>no</style></template>",
            "<template>{{ '</template><style>no</style>' }} { }</template>",
            "<template><code v-pre><code></code>{{</code>{{ '</template>' }}</template>",
            "<template><!-- </template> --><textarea></template></textarea></template>",
            "<template lang='pug'>\np <template> {{\n</template>",
            "<!-- <style>no</style> --><docs><style>no</style></docs><style src='a.css'/>",
            "<template><Textarea><Title/></Textarea></template>",
            "<template><input v-pre><p is:raw>{{ '</template><style>no</style>' }}</template>",
            "<meta><style>no</style></meta>",
            "<script></SCRIPT><template><title><template></title></template>",
        ],
    ),
    (
        "c.svelte",
        &[
            "<script>let a = '<style>no</style>', b = {</script>",
            "{@html '<style>no</style>'}{@html `<style>${`}${{ a: '`' }.a}`}</style>`}",
            "<p on:click={() => a > '<style>'} class=\"a {b ? \"'\" : '\">'}\" {c} {...d}>don't</p>",
            "{#if a < b}<br>{:else if /[/}']/.test(a)}it's{/if}{a / b}/{c! / 2}{d++ / 2}/",
            "{/* } <style> */ a}{a // } '\n}",
            "{#if (a) / 2}{ /if }<p v-pre>{'<style>no</style>'}{void /'/}</p>",
            "<p on:click={() => { if (a(b) / 2) /'/.test(c); throw /\"/ }}>",
            "<Style>no</Style><textarea/><p style='no' // it's\n/* > */ a=b/>",
        ],
    ),
    (
        "c.astro",
        &[
            "---\nconst a = '---', b = `\n---\n<style>no</style>`; // it's <style>\nlet c = <T,>(d) => /'/\n---",
            "<!-- a --- b -->\n---\nconst a = '<style>no</style>'\n---",
            "{list.map((it) => <li>don't {it}</li>)}{a < b ? <>\"</> : <br>}",
            "{a.map((it) => { return <p><p>'</p></p> })}{a && <b/><i>'</i>}",
            "<p a=`>${'`'}` b={{ c: '>' }} d='{'></p><pre is:raw>{'</pre><style set:html={a} />",
            "<p>--- it's</p>",
            "---\nif (a) /`/.test(b)\n---",
            "<Code is:raw><style>no</style></Code><iframe><style>no</style></iframe><math>{'</math>",
            "{a ? <br> : '<style>no</style>'}{a && (<!-- it's { <style>no</style> --> <p/>)}",
        ],
    ),
];

#[test]
fn only_style_elements_are_css() {
    for (name, cases) in MARKUP {
        for markup in cases {
            let component = format!("{markup}\n<style scoped>a{{b:'&amp;<p>'}}</style\n>");
            assert_eq!(styles(name, component), "style-1 = a{b:'&amp;<p>'}", "{markup}");
        }
    }
}

#[test]
fn svelte_and_astro_have_styles_at_any_depth() {
    let svelte = "<svelte:head>{#if a}<style>a</style>{/if}</svelte:head><style>b</style>";
    let astro =
        "{a && <p>{b && <style define:vars={{ c: '>' }}>a</style>}</p>}<style is:global>b</style>";
    for (name, component) in [("c.svelte", svelte), ("C.ASTRO", astro)] {
        assert_eq!(styles(name, component), "style-1 = a | style-2 = b");
    }
}

#[test]
fn a_style_in_another_language_is_named_and_fails_nothing() {
    let component = "<style lang=\"scss\">$a: 1;</style><style type='text/less'>@a: 1;</style>\
                     <style lang=postcss>a{}</style><style lang='CSS'>b{}</style>";
    let run = Folder::with(&[("c.vue", component)]).run("parse c.vue");
    assert_eq!(
        (run.status, sources(&run)),
        (0, vec!["c.vue#style-3".into(), "c.vue#style-4".into()])
    );
    assert_lines(
        run.stderr.lines().map(Into::into).collect(),
        &["simdcss: c.vue#style-1: it is in scss,…", "simdcss: c.vue#style-2: it is in less,…"],
    );
}

#[test]
fn what_may_hide_a_style_is_reported() {
    for (name, rest, fault) in [
        ("c.vue", "<template><p>", "it ends inside an element…"),
        ("c.vue", "<!-- <style></style>", "it ends inside a comment…"),
        ("c.svelte", "{a <style>b{}</style>", "it ends inside an expression…"),
        ("c.svelte", "<p a='>", "it ends inside a tag…"),
        ("c.astro", &"{<p>".repeat(9999), "its expressions nest more than 100 deep…"),
        ("c.svelte", &"{`$".repeat(9999), "its expressions nest more than 100 deep…"),
    ] {
        let lines = found(name, format!("<style>a</style>{rest}"));
        assert_lines(lines, &[&format!("{name}#style-1 = a"), &format!("{name} ! {fault}")]);
    }
}

#[test]
fn a_style_knows_its_component_and_its_place_there() {
    let component = "\u{FEFF}<!--é\x0C-->\r\n<style>$</style><style module>\x0C$\r\n\té$</style>";
    let (reader, mut seen) = (Reader::new(), Vec::new());
    let _ = reader.split("c.vue", std::io::Cursor::new(component), |entry| {
        reader.unpack(&entry, |body| {
            let body = body.unwrap();
            assert_eq!((body.page(), body.component()), (Some("c.vue"), Some("vue")));
            for offset in memchr::memchr_iter(b'$', body.bytes()) {
                let position = body.position_in_page(offset).unwrap();
                seen.push((position.line, position.column, body.is_module()));
            }
            ControlFlow::Continue(())
        })
    });
    assert_eq!(seen, [(2, 8, false), (2, 32, true), (3, 3, true)]);
}

#[test]
fn folders_and_archives_give_components_only_on_request() {
    let files = [("a.css", "a"), ("b.vue", "<style>b</style>"), ("c.astro", "<style>c</style>")];
    let folder = Folder::with(&files);
    let vue = |reader: Reader| reader.components(|_, extension| extension == "vue");
    let including = |glob| Reader::new().include(glob).unwrap();
    for (reader, expected) in [
        (Reader::new(), "a"),
        (including("*"), "a"),
        (including("*.astro"), "c"),
        (vue(Reader::new()), "ab"),
        (vue(including("*")), "ab"),
        (vue(including("*.css")), "a"),
        (vue(Reader::new().exclude("b.*").unwrap()), "a"),
    ] {
        let files_in_folder = reader.files(&folder.path("")).map(Result::unwrap);
        let stems: String =
            files_in_folder.map(|it| it.file_stem().unwrap().display().to_string()).collect();
        let members = found_by(&reader, "x.tar", tar(&files));
        let texts: String = members.iter().map(|it| &it[it.len() - 1..]).collect();
        assert_eq!([stems, texts], [expected; 2]);
    }
}
