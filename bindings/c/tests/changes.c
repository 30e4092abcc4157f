// Edits, checks, and the options of validation and decoding.

#include "support.h"

static simdcss_status change(const simdcss_sheet *sheet, uint32_t action, const simdcss_node *node,
                             const char *css, simdcss_text *result) {
    simdcss_change it = {action, node, {css, strlen(css)}};
    return simdcss_edit(arena, sheet, &it, 1, result);
}

static void each_action_changes_only_its_place(void) {
    const simdcss_sheet *sheet = parse(simdcss_parse_stylesheet, "a{b:c}/*\xFF*/");
    simdcss_node rule = first(simdcss_sheet_contents(sheet));
    simdcss_node declaration = first(simdcss_node_block(&rule));
    simdcss_node token = first(simdcss_node_values(&declaration));
    const struct {
        uint32_t action;
        const simdcss_node *node;
        const char *css, *expected;
    } cases[] = {
        {SIMDCSS_EDIT_REPLACE, &token, "d", "a{b:d}/*\xFF*/"},
        {SIMDCSS_EDIT_REPLACE_VALUES, &rule, "d", "d{b:c}/*\xFF*/"},
        {SIMDCSS_EDIT_REMOVE, &declaration, "", "a{}/*\xFF*/"},
        {SIMDCSS_EDIT_INSERT_BEFORE, &token, "d ", "a{b:d c}/*\xFF*/"},
        {SIMDCSS_EDIT_INSERT_AFTER, &token, "d", "a{b:c/**/d}/*\xFF*/"},
        {SIMDCSS_EDIT_PREPEND, NULL, "d{}", "d{}a{b:c}/*\xFF*/"},
        {SIMDCSS_EDIT_APPEND, &rule, "d:e;", "a{b:c;d:e;}/*\xFF*/"},
    };
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) {
        simdcss_text result;
        OK(change(sheet, cases[at].action, cases[at].node, cases[at].css, &result));
        assert(is(result, cases[at].expected));
    }
}

static void the_charset_stays_when_dropped_text_is_removed(void) {
    const simdcss_sheet *valid, *sheet = parse(simdcss_parse_stylesheet, "@charset \"l1\";a{b:c}");
    simdcss_validator *validator = simdcss_validator_new_all();
    OK(simdcss_validate(NULL, validator, arena, sheet, &valid));
    simdcss_validator_free(validator);
    simdcss_text result;
    OK(change(valid, SIMDCSS_EDIT_REMOVE_DROPPED, NULL, "", &result));
    assert(is(result, "@charset \"l1\";a{}"));
}

static void a_wrong_change_is_refused(void) {
    const simdcss_sheet *sheet = parse(simdcss_parse_block_contents, "a:b");
    const simdcss_sheet *other = parse(simdcss_parse_block_contents, "c:d");
    simdcss_node own = first(simdcss_sheet_contents(sheet)), foreign = first(simdcss_sheet_contents(other));
    const simdcss_status invalid = SIMDCSS_STATUS_INVALID_ARGUMENT;
    simdcss_text result;
    assert(change(sheet, SIMDCSS_EDIT_REPLACE_VALUES, &own, "c; d: e", &result) == invalid);
    assert(is(result, "") && strstr(simdcss_arena_error(arena), "cannot edit"));
    assert(change(sheet, SIMDCSS_EDIT_REMOVE, &foreign, "", &result) == invalid);
    assert(change(sheet, SIMDCSS_EDIT_APPEND, &own, "c:d", &result) == invalid);
    assert(change(sheet, SIMDCSS_EDIT_REPLACE, &own, "c:\xFF", &result) == invalid);
    assert(change(sheet, 0, &own, "", &result) == invalid);
    assert(change(parse(simdcss_tokenize, "a"), SIMDCSS_EDIT_APPEND, NULL, "", &result) == invalid);
    assert(change(sheet, SIMDCSS_EDIT_REMOVE, NULL, "", &result) == SIMDCSS_STATUS_NULL_ARGUMENT);
    assert(simdcss_edit(arena, sheet, NULL, 1, &result) == SIMDCSS_STATUS_NULL_ARGUMENT);

    // The result may take the place of a change's text.
    simdcss_change twice[2] = {{SIMDCSS_EDIT_REPLACE, &own, {BYTES("e:f")}}};
    twice[1] = twice[0];
    assert(simdcss_edit(arena, sheet, twice, 2, &result) == invalid);
    OK(simdcss_edit(arena, sheet, twice, 1, &twice[0].css));
    assert(is(twice[0].css, "e:f"));
}

static void a_report_has_diagnostics_and_no_nodes(void) {
    simdcss_checker *checker = simdcss_checker_new(NULL);
    assert(simdcss_checker_add_dialect(checker, BYTES("sass")) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    const simdcss_sheet *report;
    OK(simdcss_check(NULL, checker, arena, BYTES("a { colour: red; *b: c }"), &report));
    assert(simdcss_sheet_error_count(report) == 1 && !count(simdcss_sheet_walk(report)));
    simdcss_text text;
    assert(simdcss_serialize_sheet(arena, report, 0, &text) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    const simdcss_sheet *checked;
    assert(simdcss_find_mistakes(NULL, arena, report, &checked) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    assert(strstr(simdcss_arena_error(arena), "report"));
    assert(simdcss_check(NULL, NULL, arena, BYTES(""), &report) == SIMDCSS_STATUS_NULL_ARGUMENT && !report);
    simdcss_checker_free(checker);
}

static void each_name_that_is_allowed_is_one_error_less(void) {
    const simdcss_sheet *valid, *sheet = parse(simdcss_parse_stylesheet,
                                               "a { b: c; top: d(); composes: e } a:f {}");
    const struct {
        simdcss_status (*allow)(simdcss_validator *, const char *, size_t);
        const char *name;
    } steps[] = {
        {simdcss_validator_allow_property, "b"},
        {simdcss_validator_allow_function, "d"},
        {simdcss_validator_add_dialect, "modules"},
        {simdcss_validator_allow_pseudo, "f"},
    };
    simdcss_validator *validator = simdcss_validator_new_all();
    for (size_t at = 0; at < 4; at++) {
        OK(steps[at].allow(validator, steps[at].name, strlen(steps[at].name)));
        OK(simdcss_validate(NULL, validator, arena, sheet, &valid));
        assert(simdcss_sheet_error_count(valid) == 3 - at);
    }
    simdcss_validator_free(validator);
}

static void the_encoding_of_the_page_comes_last(void) {
    simdcss_parser *parser = simdcss_parser_new();
    OK(simdcss_parser_set_environment_encoding(parser, BYTES("latin1")));
    const simdcss_sheet *sheet;
    OK(simdcss_parse_stylesheet(parser, arena, BYTES("a{}"), &sheet));
    assert(is(simdcss_sheet_encoding(sheet), "windows-1252"));
    OK(simdcss_parse_stylesheet(parser, arena, BYTES("@charset \"utf-8\";"), &sheet));
    assert(is(simdcss_sheet_encoding(sheet), "UTF-8"));
    simdcss_parser_free(parser);
}

int main(void) {
    arena = simdcss_arena_new(SIZE_MAX);
    each_action_changes_only_its_place();
    the_charset_stays_when_dropped_text_is_removed();
    a_wrong_change_is_refused();
    a_report_has_diagnostics_and_no_nodes();
    each_name_that_is_allowed_is_one_error_less();
    the_encoding_of_the_page_comes_last();
    simdcss_arena_free(arena);
}
