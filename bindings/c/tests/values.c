// What values mean: ids, colours, numbers, shorthands, conditions and var().

#include <math.h>

#include "support.h"

static simdcss_value_context *context;
static simdcss_splitter *splitter;
static simdcss_value_error error;

static simdcss_node declaration(const char *css) {
    return first(simdcss_sheet_contents(parse(simdcss_parse_block_contents, css)));
}

static bool serializes_as(const simdcss_color *color, const char *expected) {
    simdcss_text css;
    OK(simdcss_color_serialize(arena, color, &css));
    return is(css, expected);
}

static void keywords_and_units_have_ids(void) {
    uint32_t calc = simdcss_keyword_named(BYTES("CALC")), em = simdcss_unit_named(BYTES("EM"));
    assert(calc && calc <= simdcss_keyword_count() && is(simdcss_keyword_name(calc), "calc"));
    assert(simdcss_node_keyword(value("c\\61lc(1)")) == calc);
    assert(simdcss_node_keyword(value("Calc")) == calc && !simdcss_node_keyword(value("'calc'")));
    assert(em && em <= simdcss_unit_count() && is(simdcss_unit_name(em), "em"));
    assert(simdcss_node_unit(value("1Em")) == em && !simdcss_node_unit(value("1nope")));
    assert(!simdcss_keyword_named(BYTES("nope")) && !simdcss_unit_named(NULL, 1));
    assert(is(simdcss_keyword_name(0), "") && is(simdcss_unit_name(simdcss_unit_count() + 1), ""));
}

static void a_color_keeps_its_space_and_converts(void) {
    simdcss_color color;
    simdcss_srgb srgb;
    simdcss_rgba8 rgba;
    OK(simdcss_parse_color(value("color(display-p3 1 none 0 / 50%)"), &color, &error));
    assert(!*error.name && !*error.message && is(simdcss_color_notation(&color), "color"));
    simdcss_absolute_color own = simdcss_color_absolute(&color);
    assert(is(own.space, "display-p3") && own.components[0] == 1 && isnan(own.components[1]));
    OK(simdcss_color_to_srgb(&color, NULL, &srgb, NULL));
    assert(fabs(srgb.red - 1.0931) < 1e-4 && srgb.green < 0 && srgb.alpha == 0.5);
    OK(simdcss_color_to_rgba8(&color, NULL, &rgba, NULL));
    assert(rgba.red == 255 && rgba.green == 0 && rgba.alpha == 128);

    simdcss_node whole = declaration("color: LIME !important");
    OK(simdcss_parse_color(&whole, &color, NULL));
    assert(simdcss_color_keyword(&color) == simdcss_keyword_named(BYTES("lime")));
    assert(simdcss_color_to_space(&color, NULL, BYTES("cmyk"), &color, NULL) ==
           SIMDCSS_STATUS_INVALID_ARGUMENT);
    OK(simdcss_color_to_space(&color, NULL, BYTES("srgb-linear"), &color, NULL));
    assert(serializes_as(&color, "color(srgb-linear 0 1 0)"));
}

static void a_symbolic_color_waits_for_its_context(void) {
    simdcss_color color, teal = simdcss_color_from_rgba8((simdcss_rgba8){0, 128, 128, 255});
    OK(simdcss_parse_color(value("light-dark(currentcolor, Canvas)"), &color, NULL));
    assert(!simdcss_color_is_absolute(&color) && is(simdcss_color_absolute(&color).space, ""));
    assert(simdcss_value_context_set_current_color(context, &color) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    assert(simdcss_color_resolve(&color, context, &color, &error) == SIMDCSS_STATUS_MISSING);
    assert(!strcmp(error.name, "dark") && strstr(error.message, "`dark`"));

    simdcss_color resolved;
    simdcss_value_context_set_dark(context, false);
    OK(simdcss_value_context_set_current_color(context, &teal));
    OK(simdcss_color_resolve(&color, context, &resolved, NULL));
    assert(serializes_as(&resolved, "rgb(0, 128, 128)"));

    simdcss_value_context_set_dark(context, true);
    assert(simdcss_color_resolve(&color, context, &color, &error) == SIMDCSS_STATUS_MISSING);
    assert(!strcmp(error.name, "canvas"));
    assert(simdcss_value_context_set_system_color(context, BYTES("red"), &teal) ==
           SIMDCSS_STATUS_INVALID_ARGUMENT);
    OK(simdcss_value_context_set_system_color(context, BYTES("Canvas"), &teal));
    OK(simdcss_color_resolve(&color, context, &color, NULL));
    assert(simdcss_color_is_absolute(&color));
}

static void numbers_come_in_their_canonical_unit(void) {
    const struct { const char *css; simdcss_numeric_kind kind; double size; } cases[] = {
        {"calc(50% - 2em)", SIMDCSS_NUMERIC_KIND_LENGTH, 468},
        {".5turn", SIMDCSS_NUMERIC_KIND_ANGLE, 180},
        {"max(1s, 1500ms)", SIMDCSS_NUMERIC_KIND_TIME, 1.5},
        {"1khz", SIMDCSS_NUMERIC_KIND_FREQUENCY, 1000},
        {"2x", SIMDCSS_NUMERIC_KIND_RESOLUTION, 2},
        {"3fr", SIMDCSS_NUMERIC_KIND_FLEX, 3},
        {"10%", SIMDCSS_NUMERIC_KIND_PERCENTAGE, 100},
        {"pow(2, 3)", SIMDCSS_NUMERIC_KIND_NUMBER, 8},
    };
    simdcss_numeric number;
    double size;
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) {
        OK(simdcss_parse_numeric(value(cases[at].css), &number, NULL));
        OK(simdcss_numeric_resolve(&number, context, &size, NULL));
        assert(simdcss_numeric_kind_of(&number) == cases[at].kind && size == cases[at].size);
        assert(simdcss_numeric_has_percentage(&number) == !!strchr(cases[at].css, '%'));
    }
    assert(isnan(simdcss_numeric_value(&number)) && !simdcss_numeric_unit(&number));

    OK(simdcss_parse_numeric(value("2vi"), &number, NULL));
    assert(simdcss_numeric_value(&number) == 2);
    assert(is(simdcss_unit_name(simdcss_numeric_unit(&number)), "vi"));
    simdcss_value_context_set_vertical(context, true);
    assert(simdcss_numeric_resolve(&number, context, &size, &error) == SIMDCSS_STATUS_MISSING);
    assert(!strcmp(error.name, "viewport_height") && size == 0);
    simdcss_value_context_set_vertical(context, false);
    assert(simdcss_value_context_set(context, BYTES("vw"), 1) == SIMDCSS_STATUS_INVALID_ARGUMENT);
}

static void what_cannot_be_read_says_why(void) {
    static char deep[100 * 5 + 2];
    for (size_t level = 0; level < 100; level++) memcpy(deep + level * 5, "calc(1", 6);
    const struct { const char *css; simdcss_status status; const char *name; } cases[] = {
        {"calc(1px + 1s)", SIMDCSS_STATUS_INVALID_VALUE, ""},
        {"calc(var(--a))", SIMDCSS_STATUS_NEEDS_SUBSTITUTION, ""},
        {"anchor(top)", SIMDCSS_STATUS_UNSUPPORTED, "anchor"},
        {deep, SIMDCSS_STATUS_TOO_DEEP, ""},
    };
    simdcss_numeric number;
    double size;
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) {
        assert(simdcss_parse_numeric(value(cases[at].css), &number, &error) == cases[at].status);
        assert(!strcmp(error.name, cases[at].name) && *error.message);
        assert(simdcss_numeric_resolve(&number, NULL, &size, NULL) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    }
    assert(strstr(simdcss_status_message(SIMDCSS_STATUS_CYCLE), "itself"));

    simdcss_color color;
    simdcss_node two = declaration("color: red blue");
    assert(simdcss_parse_color(&two, &color, NULL) == SIMDCSS_STATUS_INVALID_VALUE);
    assert(simdcss_color_resolve(&color, NULL, &color, NULL) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    assert(!simdcss_iter_only(values("red blue"), &two) && !simdcss_iter_only(values(" "), &two));
}

static void shorthands_are_split(void) {
    simdcss_longhand_list list;
    simdcss_node node = declaration("transition: top 1s, left");
    OK(simdcss_longhands(splitter, arena, &node, &list));
    uint32_t transition = simdcss_node_property(&node), ids[16] = {0};
    assert(simdcss_property_longhands(transition, NULL, 9) == list.len);
    assert(simdcss_property_longhands(transition, ids, 2) == list.len && !ids[2]);
    assert(list.data[1].property == ids[1] && is(simdcss_property_name(ids[1]), "transition-duration"));
    simdcss_iter durations;
    OK(simdcss_longhand_values(arena, &list.data[1], &durations));
    assert(is(list.data[1].text, "1s, 0s") && count(durations) == 4);

    OK(simdcss_split(splitter, arena, simdcss_property_named(BYTES("flex-flow")), values("wrap"), &list));
    assert(list.len == 2 && list.data[0].is_reset && is(list.data[0].text, "row"));
    assert(!list.data[1].is_reset && is(list.data[1].text, "wrap"));
    assert(simdcss_split(splitter, arena, 0, values("0"), &list) == SIMDCSS_STATUS_INVALID_ARGUMENT);

    const struct { const char *css; simdcss_status status; } cases[] = {
        {"gap: red", SIMDCSS_STATUS_INVALID_VALUE},
        {"gap: var(--a)", SIMDCSS_STATUS_NEEDS_SUBSTITUTION},
        {"font: menu", SIMDCSS_STATUS_SYSTEM_FONT},
        {"--a: 0", SIMDCSS_STATUS_UNSUPPORTED},
        {"a {}", SIMDCSS_STATUS_INVALID_ARGUMENT},
    };
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) {
        node = declaration(cases[at].css);
        assert(simdcss_longhands(splitter, arena, &node, &list) == cases[at].status);
        assert(!list.data && list.len == 0 && *simdcss_arena_error(arena));
    }
}

static void properties_have_facts(void) {
    uint32_t font = simdcss_property_named(BYTES("font")), top = simdcss_property_named(BYTES("top"));
    assert(simdcss_property_is_inherited(font) && !simdcss_property_is_inherited(top));
    assert(simdcss_property_is_shorthand(font) && !simdcss_property_is_shorthand(top));
    assert(is(simdcss_property_initial_value(top), "auto") && is(simdcss_property_initial_value(font), ""));
    assert(!simdcss_property_is_inherited(0) && simdcss_property_longhands(0, NULL, 0) == 0);
}

static void media_queries_match_a_device(void) {
    simdcss_media_queries list;
    simdcss_device *device = simdcss_device_new();
    bool matches;
    OK(simdcss_parse_media_queries(arena, values("print, (width >= 40em) and (hover: none), &"), &list));
    assert(list.len == 3 && list.data[2].is_malformed && is(list.data[2].source, "&"));
    OK(simdcss_device_set_keyword(device, BYTES("hover"), BYTES("none")));
    assert(simdcss_media_queries_matches(&list, device, &matches, &error) == SIMDCSS_STATUS_MISSING);
    assert(!strcmp(error.name, "width"));
    OK(simdcss_device_set(device, BYTES("width"), 640));
    OK(simdcss_media_queries_matches(&list, device, &matches, NULL));
    assert(matches);
    OK(simdcss_media_query_matches(&list.data[0], device, &matches, NULL));
    assert(!matches);
    assert(simdcss_device_set(device, BYTES("hover"), 1) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    assert(simdcss_device_set_keyword(device, BYTES("hover"), BYTES("yes")) ==
           SIMDCSS_STATUS_INVALID_ARGUMENT);
    simdcss_device_free(device);
}

static void a_condition_is_a_tree_that_can_be_read(void) {
    const char *css = "not Print and (1px < width <= 2px) and ((aspect-ratio: 16/9) or (not (scan: "
                      "interlace)) or f(x))";
    simdcss_media_queries list;
    OK(simdcss_parse_media_queries(arena, values(css), &list));
    assert(list.data->is_negated && is(list.data->media_type, "print"));
    const simdcss_condition *both = list.data->condition, *width = both->operands;
    assert(both->kind == SIMDCSS_CONDITION_KIND_AND && both->operand_count == 2);
    assert(width->kind == SIMDCSS_CONDITION_KIND_FEATURE && is(width->name, "width"));
    assert(width->comparison_count == 2 && width->comparisons[0].relation == SIMDCSS_RELATION_GREATER);
    assert(width->comparisons[1].relation == SIMDCSS_RELATION_LESS_OR_EQUAL);
    assert(simdcss_numeric_value(&width->comparisons[1].value) == 2);
    assert(simdcss_numeric_kind_of(&width->comparisons[1].divisor) == SIMDCSS_NUMERIC_KIND_UNKNOWN);
    const simdcss_condition *any = both->operands[1].operands;
    assert(simdcss_numeric_value(&any[0].comparisons->divisor) == 9);
    assert(any[1].kind == SIMDCSS_CONDITION_KIND_NOT);
    assert(is(any[1].operands->comparisons->keyword, "interlace"));
    assert(any[2].kind == SIMDCSS_CONDITION_KIND_UNKNOWN && is(any[2].text, "f(x)"));
}

static void container_queries_match_a_box(void) {
    simdcss_container_queries list;
    bool matches;
    OK(simdcss_parse_container_queries(arena, values("c\\61rd (width > 30em), style(--a: 1)"), &list));
    assert(list.len == 2 && is(list.data[0].name, "card") && is(list.data[1].name, ""));
    OK(simdcss_value_context_set(context, BYTES("container_width"), 500));
    OK(simdcss_container_queries_matches(&list, context, &matches, NULL));
    assert(matches);
    assert(simdcss_container_query_matches(&list.data[1], context, &matches, &error) ==
           SIMDCSS_STATUS_UNSUPPORTED);
    assert(!strcmp(error.name, "style") && !matches);
    assert(simdcss_parse_container_queries(arena, values("a b"), &list) == SIMDCSS_STATUS_INVALID_VALUE);
    assert(simdcss_container_queries_matches(&list, context, &matches, NULL) ==
           SIMDCSS_STATUS_NULL_ARGUMENT);
}

static bool has_text(void *data, const simdcss_condition *test) { return is(test->text, data); }

static void supports_asks_a_validator_or_the_caller(void) {
    simdcss_supports supports;
    simdcss_validator *validator = simdcss_validator_new_all();
    bool matches;
    OK(simdcss_parse_supports(arena, values("(display: grid) and (not selector(:nope))"), &supports));
    assert(supports.condition->operands->kind == SIMDCSS_CONDITION_KIND_DECLARATION);
    OK(simdcss_supports_matches(&supports, validator, &matches, NULL));
    assert(matches && simdcss_supports_matches_with(&supports, has_text, "display: grid"));
    assert(!simdcss_supports_matches_with(&supports, has_text, ":nope"));
    assert(!simdcss_supports_matches_with(&supports, NULL, NULL));
    simdcss_validator_free(validator);
}

// `data` has the values of `--a`, `--b` and `--c`. Each is given in a buffer that the next call reuses.
static bool lookup(void *data, const char *name, size_t len, simdcss_text *value) {
    static char buffer[32];
    if (len != 3 || name[2] < 'a' || name[2] > 'c') return false;
    strcpy(buffer, ((const char **)data)[name[2] - 'a']);
    *value = (simdcss_text){buffer, strlen(buffer)};
    return true;
}

static void variables_are_substituted(void) {
    const char *variables[] = {"calc(var(--b) * 2)", "4px", "var(--c)"};
    simdcss_iter result = *values("var(--a) var(--c, var(--d, 0))");
    OK(simdcss_substitute(arena, &result, lookup, variables, &result));
    simdcss_longhand_list list;
    OK(simdcss_split(splitter, arena, simdcss_property_named(BYTES("gap")), &result, &list));
    assert(is(list.data[0].text, "calc(4px * 2)") && is(list.data[1].text, "0"));

    assert(simdcss_substitute(arena, values("var(--c)"), lookup, variables, &result) ==
           SIMDCSS_STATUS_CYCLE);
    assert(simdcss_substitute(arena, values("var(--d)"), lookup, variables, &result) ==
           SIMDCSS_STATUS_UNDEFINED_VARIABLE);
    assert(strstr(simdcss_arena_error(arena), "`--d`"));
    variables[1] = "\xFF";
    assert(simdcss_substitute(arena, values("var(--b, 1)"), lookup, variables, &result) ==
           SIMDCSS_STATUS_INVALID_ARGUMENT);
    assert(is(simdcss_iter_source(&result), "calc(4px * 2) 0"));
}

static void null_is_never_followed(void) {
    const simdcss_status statuses[] = {
        simdcss_parse_color(NULL, &(simdcss_color){{0}}, NULL),
        simdcss_parse_color(value("red"), NULL, NULL),
        simdcss_color_to_srgb(NULL, NULL, &(simdcss_srgb){0}, NULL),
        simdcss_color_resolve(NULL, NULL, NULL, NULL),
        simdcss_color_serialize(arena, NULL, &(simdcss_text){0}),
        simdcss_numeric_resolve(NULL, NULL, &(double){0}, NULL),
        simdcss_value_context_set(NULL, BYTES("em"), 1),
        simdcss_value_context_set(context, NULL, 2, 1),
        simdcss_value_context_set_current_color(context, NULL),
        simdcss_device_set(NULL, BYTES("width"), 1),
        simdcss_longhands(NULL, arena, value("a"), &(simdcss_longhand_list){0}),
        simdcss_longhand_values(arena, NULL, values("")),
        simdcss_parse_media_queries(arena, NULL, &(simdcss_media_queries){0}),
        simdcss_media_queries_matches(NULL, NULL, &(bool){0}, NULL),
        simdcss_supports_matches(NULL, NULL, &(bool){0}, NULL),
        simdcss_substitute(arena, values("a"), NULL, NULL, values("")),
        simdcss_substitute(arena, values("a"), lookup, NULL, NULL),
    };
    for (size_t at = 0; at < sizeof statuses / sizeof *statuses; at++) {
        assert(statuses[at] == SIMDCSS_STATUS_NULL_ARGUMENT);
    }
    simdcss_value_context_set_dark(NULL, true);
    assert(is(simdcss_color_notation(NULL), "") && !simdcss_numeric_kind_of(NULL));
}

static void colors_and_numbers_allocate_nothing(void) {
    simdcss_node mix = *value("color-mix(in lch, red calc(10%), light-dark(Canvas, blue))");
    simdcss_node sum = *value("clamp(1px, 2em + 3%, 4in)");
    simdcss_color color;
    simdcss_numeric number;
    count_allocations();
    OK(simdcss_parse_color(&mix, &color, &error));
    OK(simdcss_color_to_rgba8(&color, context, &(simdcss_rgba8){0}, &error));
    OK(simdcss_parse_numeric(&sum, &number, &error));
    OK(simdcss_numeric_resolve(&number, context, &(double){0}, &error));
    assert(simdcss_parse_color(&sum, &color, &error) == SIMDCSS_STATUS_INVALID_VALUE);
    assert(allocations == 0);
    simdcss_splitter_free(simdcss_splitter_new());
    assert(allocations > 0);
}

int main(void) {
    arena = simdcss_arena_new(SIZE_MAX);
    context = simdcss_value_context_new();
    splitter = simdcss_splitter_new();
    OK(simdcss_value_context_set(context, BYTES("em"), 16));
    OK(simdcss_value_context_set(context, BYTES("percent"), 1000));
    keywords_and_units_have_ids();
    a_color_keeps_its_space_and_converts();
    a_symbolic_color_waits_for_its_context();
    numbers_come_in_their_canonical_unit();
    what_cannot_be_read_says_why();
    shorthands_are_split();
    properties_have_facts();
    simdcss_arena_reset(arena);
    media_queries_match_a_device();
    a_condition_is_a_tree_that_can_be_read();
    container_queries_match_a_box();
    supports_asks_a_validator_or_the_caller();
    variables_are_substituted();
    null_is_never_followed();
    colors_and_numbers_allocate_nothing();
    simdcss_splitter_free(splitter);
    simdcss_value_context_free(context);
    simdcss_arena_free(arena);
    return 0;
}
