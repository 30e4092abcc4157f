// The components of selectors, and An+B.

#include "support.h"

static simdcss_selector_list selectors(const char *css) {
    simdcss_selector_list list;
    OK(simdcss_parse_selector_list(arena, values(css), &list));
    return list;
}

static void a_selector_alone_has_every_kind_of_component(void) {
    simdcss_selector_list list = selectors(" svg|a#b.c\\:d[e] > *|* ~ :HOVER + |f &:before , g");
    assert(list.len == 2 && is(list.error, "") && is(list.data[1].selector.source, "g"));
    const simdcss_complex_selector *selector = &list.data[0];
    assert(selector->selector.specificity.ids == 1 && selector->selector.specificity.classes == 3);

    const struct { simdcss_component_kind kind; const char *name; } expected[] = {
        {SIMDCSS_COMPONENT_KIND_TYPE, "a"},
        {SIMDCSS_COMPONENT_KIND_ID, "b"},
        {SIMDCSS_COMPONENT_KIND_CLASS, "c:d"},
        {SIMDCSS_COMPONENT_KIND_ATTRIBUTE, "e"},
        {SIMDCSS_COMPONENT_KIND_CHILD, ""},
        {SIMDCSS_COMPONENT_KIND_UNIVERSAL, ""},
        {SIMDCSS_COMPONENT_KIND_SUBSEQUENT_SIBLING, ""},
        {SIMDCSS_COMPONENT_KIND_PSEUDO_CLASS, "hover"},
        {SIMDCSS_COMPONENT_KIND_NEXT_SIBLING, ""},
        {SIMDCSS_COMPONENT_KIND_TYPE, "f"},
        {SIMDCSS_COMPONENT_KIND_DESCENDANT, ""},
        {SIMDCSS_COMPONENT_KIND_NESTING, ""},
        {SIMDCSS_COMPONENT_KIND_PSEUDO_ELEMENT, "before"},
    };
    const simdcss_component *all = selector->components;
    assert(selector->component_count == sizeof expected / sizeof *expected);
    for (size_t at = 0; at < selector->component_count; at++) {
        assert(all[at].kind == expected[at].kind && is(all[at].name, expected[at].name));
    }
    assert(all[0].namespace_kind == SIMDCSS_NAMESPACE_KIND_PREFIX && is(all[0].namespace_prefix, "svg"));
    assert(all[3].namespace_kind == SIMDCSS_NAMESPACE_KIND_DEFAULT);
    assert(all[5].namespace_kind == SIMDCSS_NAMESPACE_KIND_ANY);
    assert(all[9].namespace_kind == SIMDCSS_NAMESPACE_KIND_NONE);
    assert(!all[7].has_arguments && count(all[7].arguments) == 0 && !all[7].selectors);
}

static void attributes_have_their_comparison(void) {
    const simdcss_component *all =
        selectors("[a][a=b][a~=b][a|=b][a^='\\41' i][a$=b S][a*=b]").data->components;
    for (unsigned at = 0; at <= SIMDCSS_ATTRIBUTE_MATCH_SUBSTRING; at++) {
        assert(all[at].attribute_match == at);
    }
    assert(is(all[4].attribute_value, "A") && all[1].attribute_case == SIMDCSS_ATTRIBUTE_CASE_DEFAULT);
    assert(all[4].attribute_case == SIMDCSS_ATTRIBUTE_CASE_INSENSITIVE);
    assert(all[5].attribute_case == SIMDCSS_ATTRIBUTE_CASE_SENSITIVE);
}

static void each_pseudo_has_its_own_selectors(void) {
    const simdcss_component *all =
        selectors(":not(a, :is(b, .., c)):nth-child(odd of d):lang(fr), :has(e)").data->components;
    assert(all[0].selector_count == 2 && is(all[0].selectors[0].selector.source, "a"));
    const simdcss_component *inner = all[0].selectors[1].components;
    assert(inner->selector_count == 2 && is(inner->selectors[1].selector.source, "c"));
    assert(all[1].selector_count == 1 && is(all[1].selectors->components->name, "d"));
    assert(all[1].has_an_plus_b && all[1].an_plus_b.a == 2 && all[1].an_plus_b.b == 1);
    assert(all[2].has_arguments && is(simdcss_iter_source(&all[2].arguments), "fr"));
    assert(!all[2].has_an_plus_b && all[2].selector_count == 0);
}

static void selectors_can_nest_thousands_deep(void) {
    static char css[4000 * 5 + 2];
    for (size_t level = 0; level < 4000; level++) memcpy(css + level * 5, ":not(a", 6);
    size_t depth = 0;
    for (const simdcss_complex_selector *it = selectors(css).data; it; depth++) {
        it = it->components->selectors;
    }
    assert(depth == 4001);
}

static void an_invalid_list_says_why(void) {
    simdcss_selector_list list = selectors("a, b..c");
    assert(!list.data && list.len == 0 && list.error_span.start == 4);
    assert(is(list.error, "a class name must follow `.`"));
    assert(selectors("").error.len > 0 && selectors("> a").error.len > 0);
    assert(selectors("a {}").error.len > 0);
}

static void a_nested_rule_has_the_specificity_of_its_place(void) {
    const simdcss_sheet *sheet = parse(simdcss_parse_stylesheet, "#a { > :is(& b) {} } @x {}");
    simdcss_iter rules = simdcss_sheet_contents(sheet);
    simdcss_node outer = next(&rules), at_rule = next(&rules);
    simdcss_node inner = first(simdcss_node_block(&outer));
    simdcss_selector_list list;
    OK(simdcss_sheet_selector_list(arena, sheet, &inner, &list));
    assert(list.len == 1 && list.data->components[0].kind == SIMDCSS_COMPONENT_KIND_CHILD);
    assert(list.data->selector.span.start == 5);
    assert(list.data->components[1].selectors->selector.specificity.ids == 1);
    OK(simdcss_sheet_selector_list(arena, sheet, &at_rule, &list));
    assert(list.len == 0 && is(list.error, ""));
    assert(simdcss_sheet_selector_list(arena, NULL, &inner, &list) == SIMDCSS_STATUS_NULL_ARGUMENT);
    assert(simdcss_parse_selector_list(arena, &rules, &list) == SIMDCSS_STATUS_INVALID_ARGUMENT);
}

static void an_plus_b_is_read(void) {
    simdcss_an_plus_b nth;
    assert(simdcss_parse_an_plus_b(values(" -N + 3"), &nth) && nth.a == -1 && nth.b == 3);
    assert(simdcss_an_plus_b_contains(nth, 3) && !simdcss_an_plus_b_contains(nth, 4));
    assert(!simdcss_parse_an_plus_b(values("2 n"), &nth));
    assert(!simdcss_parse_an_plus_b(NULL, &nth) && !simdcss_parse_an_plus_b(values("odd"), NULL));
}

int main(void) {
    arena = simdcss_arena_new(SIZE_MAX);
    a_selector_alone_has_every_kind_of_component();
    attributes_have_their_comparison();
    each_pseudo_has_its_own_selectors();
    selectors_can_nest_thousands_deep();
    an_invalid_list_says_why();
    a_nested_rule_has_the_specificity_of_its_place();
    an_plus_b_is_read();
    simdcss_arena_free(arena);
    return 0;
}
