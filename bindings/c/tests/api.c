// Parsing, checking and writing, from C. Like the other tests here, it runs under AddressSanitizer,
// which also finds leaks.

#include "support.h"

static void a_tree_can_be_descended(void) {
    const char *css = "@import 'a';a{top:f([1]) !important;--x: 1 /**/ 2 ;b{}}";
    const simdcss_sheet *sheet = parse(simdcss_parse_stylesheet, css);
    assert(simdcss_sheet_source(sheet).data == css);

    simdcss_iter rules = simdcss_sheet_contents(sheet);
    simdcss_node import = next(&rules), rule = next(&rules);
    assert(count(rules) == 0);
    assert(simdcss_node_kind(&import) == SIMDCSS_KIND_AT_RULE);
    assert(simdcss_node_text_is(&import, BYTES("IMPORT")) && !simdcss_node_has_block(&import));
    assert(count(simdcss_node_values(&import)) == 2 && count(simdcss_node_block(&import)) == 0);
    assert(is(simdcss_node_kind_name(&rule), "qualified-rule") && simdcss_node_has_block(&rule));
    assert(simdcss_node_span(&rule).start == 12 && simdcss_node_span(&rule).end == strlen(css));

    simdcss_iter items = simdcss_node_block(&rule);
    simdcss_node top = next(&items), custom = next(&items), nested = next(&items);
    assert(simdcss_node_is_important(&top) && !simdcss_node_is_important(&custom));
    assert(is(simdcss_node_original_text(&custom, NULL, 0), "1 /**/ 2"));
    assert(is(simdcss_node_original_text(&top, NULL, 0), ""));
    assert(is(simdcss_node_source(&nested), "b{}"));

    simdcss_node function = first(simdcss_node_values(&top));
    simdcss_node block = first(simdcss_node_values(&function));
    assert(simdcss_node_kind(&function) == SIMDCSS_KIND_FUNCTION);
    assert(simdcss_node_kind(&block) == SIMDCSS_KIND_BLOCK && count(simdcss_node_values(&block)) == 1);

    simdcss_iter walk = simdcss_sheet_walk(sheet);
    next(&walk);
    simdcss_iter_skip_children(&walk);
    simdcss_node after = next(&walk);
    assert(simdcss_node_kind(&after) == SIMDCSS_KIND_QUALIFIED_RULE);
}

static void every_kind_of_token_has_its_number(void) {
    const char *css = "a/**/f(@a#a'a''\nurl(a)url(a a)>1+1%1a <!---->:;,[](){}";
    const int kinds[] = {5,  19, 6,  7,  8,  9,  10, 18, 11, 12, 13, 14, 15,
                         16, 18, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30};
    simdcss_iter tokens = simdcss_sheet_contents(parse(simdcss_tokenize, css));
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        simdcss_node token = next(&tokens);
        assert((int)simdcss_node_kind(&token) == kinds[i]);
    }
    assert(count(tokens) == 0);
}

static void values_are_decoded(void) {
    const simdcss_sheet *sheet = parse(simdcss_parse_component_values, "1.5\\e9 m#a#1+2");
    simdcss_iter values = simdcss_sheet_contents(sheet);
    simdcss_node size = next(&values), id = next(&values), color = next(&values), two = next(&values);
    assert(simdcss_node_number(&size) == 1.5 && !simdcss_node_is_integer(&size));
    assert(simdcss_node_number(&two) == 2 && simdcss_node_is_integer(&two));
    assert(simdcss_node_is_id(&id) && !simdcss_node_is_id(&color));

    char exact[3], small[2];
    assert(is(simdcss_node_text(&size, exact, sizeof exact), "ém"));
    assert(simdcss_node_text_is(&size, BYTES("éM")) && !simdcss_node_text_is(&size, BYTES("\xFF")));
    simdcss_text cut = simdcss_node_text(&size, small, sizeof small);
    assert(!cut.data && cut.len == 3 && simdcss_node_text(&size, NULL, 9).len == 3);

    sheet = parse(simdcss_parse_block_contents, "unicode-range: U+4??");
    simdcss_node declaration = first(simdcss_sheet_contents(sheet));
    simdcss_node value = first(simdcss_node_values(&declaration));
    simdcss_unicode_range range = simdcss_node_unicode_range(&value);
    assert(simdcss_node_kind(&value) == SIMDCSS_KIND_UNICODE_RANGE);
    assert(range.start == 0x400 && range.end == 0x4FF);
}

static void diagnostics_have_codes_and_places(void) {
    const simdcss_sheet *sheet = parse(simdcss_parse_stylesheet, "a{}\r\n🌿{9");
    simdcss_diagnostics all = simdcss_sheet_diagnostics(sheet);
    simdcss_diagnostic one;
    assert(simdcss_diagnostics_next(&all, &one) && is(one.code, "unclosed-block"));
    assert(one.severity == SIMDCSS_SEVERITY_WARNING && one.message.len > 0);
    simdcss_position at = simdcss_sheet_position(sheet, one.span.start);
    assert(at.line == 2 && at.column == 2 && at.utf16_column == 3);
    assert(simdcss_diagnostics_next(&all, &one) && one.severity == SIMDCSS_SEVERITY_ERROR);
    assert(!simdcss_diagnostics_next(&all, &one));
    assert(simdcss_sheet_error_count(sheet) == 1 && simdcss_sheet_warning_count(sheet) == 1);
}

static void mistakes_are_found_and_names_choose_what_counts(void) {
    const char *css = "@tailwind base; a{*zoom:1; color:red top:0}";
    const simdcss_sheet *sheet = parse(simdcss_parse_stylesheet, css), *checked, *valid;
    assert(simdcss_find_mistakes(NULL, arena, sheet, &checked) == SIMDCSS_STATUS_OK);
    simdcss_diagnostics all = simdcss_sheet_diagnostics(checked);
    simdcss_diagnostic one;
    simdcss_text cause;
    assert(simdcss_diagnostics_next_with_cause(&all, &one, &cause) && is(cause, "ie-hack"));
    assert(simdcss_diagnostics_next_with_cause(&all, &one, &cause) && is(cause, ""));
    assert(is(one.code, "missing-semicolon") && simdcss_sheet_warning_count(sheet) == 0);

    simdcss_parser *parser = simdcss_parser_new();
    simdcss_validator *validator = simdcss_validator_new();
    assert(simdcss_parser_allow(parser, BYTES("ie-hack")) == SIMDCSS_STATUS_OK);
    assert(simdcss_parser_deny(parser, BYTES("warnings")) == SIMDCSS_STATUS_OK);
    assert(simdcss_parser_deny(parser, BYTES("nothing")) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    assert(simdcss_validator_allow_at_rule(validator, BYTES("tailwind")) == SIMDCSS_STATUS_OK);
    assert(simdcss_parse_stylesheet(parser, arena, css, strlen(css), &sheet) == SIMDCSS_STATUS_OK);
    assert(simdcss_find_mistakes(parser, arena, sheet, &checked) == SIMDCSS_STATUS_OK);
    assert(simdcss_validate(parser, validator, arena, checked, &valid) == SIMDCSS_STATUS_OK);
    assert(simdcss_sheet_error_count(valid) == 1 && simdcss_sheet_warning_count(valid) == 0);
    simdcss_validator_free(validator);
    simdcss_parser_free(parser);

    sheet = parse(simdcss_parse_block_contents, "top:0 left:0");
    assert(simdcss_find_mistakes(NULL, arena, sheet, &checked) == SIMDCSS_STATUS_OK);
    assert(simdcss_sheet_warning_count(checked) == 1);
    sheet = parse(simdcss_tokenize, "a");
    assert(simdcss_find_mistakes(NULL, arena, sheet, &checked) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    assert(simdcss_find_mistakes(NULL, arena, NULL, &checked) == SIMDCSS_STATUS_NULL_ARGUMENT);
    assert(simdcss_parser_allow(NULL, BYTES("ie-hack")) == SIMDCSS_STATUS_NULL_ARGUMENT);
    assert(simdcss_validator_allow_at_rule(NULL, BYTES("a")) == SIMDCSS_STATUS_NULL_ARGUMENT);
}

static void bytes_are_decoded(void) {
    const char *css = "@charset \"latin1\";\xE9{}";
    const simdcss_sheet *declared = parse(simdcss_parse_stylesheet, css), *forced;
    simdcss_parser *parser = simdcss_parser_new();
    assert(simdcss_parser_set_encoding(parser, BYTES("nonsense")) == SIMDCSS_STATUS_UNKNOWN_ENCODING);
    assert(simdcss_parser_set_encoding(parser, BYTES("utf8")) == SIMDCSS_STATUS_OK);
    assert(simdcss_parse_stylesheet(parser, arena, css, strlen(css), &forced) == SIMDCSS_STATUS_OK);
    simdcss_parser_free(parser);

    assert(is(simdcss_sheet_encoding(declared), "windows-1252"));
    assert(is(simdcss_sheet_source(declared), "@charset \"latin1\";é{}"));
    simdcss_diagnostics all = simdcss_sheet_diagnostics(forced);
    simdcss_diagnostic one;
    assert(simdcss_diagnostics_next(&all, &one) && is(one.code, "invalid-encoding"));
    assert(!memcmp(one.message.data, BYTES("bytes that are not valid UTF-8")));
}

static void options_apply_and_limits_give_a_status(void) {
    const simdcss_sheet *sheet;
    simdcss_parser *parser = simdcss_parser_new();
    simdcss_parser_set_any_idents(parser, true);
    simdcss_parser_set_max_diagnostics(parser, 0);
    assert(simdcss_parse_stylesheet(parser, arena, BYTES("a↗b"), &sheet) == SIMDCSS_STATUS_OK);
    simdcss_diagnostics all = simdcss_sheet_diagnostics(sheet);
    assert(!simdcss_diagnostics_next(&all, &(simdcss_diagnostic){0}));
    assert(count(simdcss_sheet_tokens(sheet)) == 1 && simdcss_sheet_error_count(sheet) == 1);

    simdcss_parser_set_max_depth(parser, 1);
    assert(simdcss_parse_stylesheet(parser, arena, BYTES("a{b{"), &sheet) == SIMDCSS_STATUS_TOO_DEEP);
    assert(!sheet && strstr(simdcss_arena_error(arena), "limit of 1 (max_depth) at byte 3"));
    simdcss_parser_set_max_size(parser, 2);
    assert(simdcss_tokenize(parser, arena, BYTES("a{}"), &sheet) == SIMDCSS_STATUS_TOO_LARGE);
    simdcss_parser_free(parser);

    simdcss_arena *small = simdcss_arena_new(100);
    assert(simdcss_parse_stylesheet(NULL, small, BYTES("a{}"), &sheet) == SIMDCSS_STATUS_OUT_OF_MEMORY);
    assert(simdcss_arena_allocated_bytes(small) <= 100);
    simdcss_arena_free(small);

    assert(strstr(simdcss_status_message(SIMDCSS_STATUS_TOO_LARGE), "max_size"));
    assert(strstr(simdcss_status_message(SIMDCSS_STATUS_INTERNAL), "bug"));
    assert(!strcmp(simdcss_status_message(-1), "unknown status"));
}

static void properties_have_ids(void) {
    uint32_t color = simdcss_property_named(BYTES("Color"));
    assert(color && is(simdcss_property_name(color), "color"));
    const char *css = "CO\\4Cor:red;colour:red;--color:red;word-wrap:normal;color{}";
    simdcss_iter items = simdcss_sheet_contents(parse(simdcss_parse_block_contents, css));
    const uint32_t ids[] = {color, 0, 0, simdcss_property_named(BYTES("word-wrap")), 0};
    for (size_t i = 0; i < sizeof ids / sizeof *ids; i++) {
        simdcss_node item = next(&items);
        assert(simdcss_node_property(&item) == ids[i]);
    }
    assert(is(simdcss_property_name(simdcss_property_unaliased(ids[3])), "overflow-wrap"));

    uint32_t last = simdcss_property_count();
    for (uint32_t id = 1; id <= last; id++) {
        simdcss_text name = simdcss_property_name(id);
        assert(simdcss_property_named(name.data, name.len) == id);
    }
    assert(is(simdcss_property_name(0), "") && is(simdcss_property_name(last + 1), ""));
    assert(!simdcss_property_unaliased(UINT32_MAX) && !simdcss_property_named(BYTES("\xFF")));
    assert(!simdcss_property_named(NULL, 3) && !simdcss_node_property(NULL));
}

static bool prints(const simdcss_sheet *sheet, uint32_t flags, const char *expected) {
    simdcss_text text;
    assert(simdcss_serialize_sheet(arena, sheet, flags, &text) == SIMDCSS_STATUS_OK);
    return is(text, expected);
}

static const simdcss_sheet *validated(simdcss_validator *validator, const simdcss_sheet *sheet) {
    assert(simdcss_validate(NULL, validator, arena, sheet, &sheet) == SIMDCSS_STATUS_OK);
    return sheet;
}

static void validation_has_two_levels(void) {
    simdcss_validator *rules = simdcss_validator_new(), *all = simdcss_validator_new_all();
    const char *css = "@charset \"latin1\";\xE9{top:red;left:0}a..b{}";
    const simdcss_sheet *sheet = parse(simdcss_parse_stylesheet, css), *valid = validated(rules, sheet);
    assert(prints(valid, 0, "@charset \"UTF-8\";\né{top:red;left:0}\n"));
    assert(simdcss_sheet_error_count(valid) == 1 && simdcss_sheet_error_count(sheet) == 0);
    assert(simdcss_sheet_source(valid).data == simdcss_sheet_source(sheet).data);
    assert(count(simdcss_sheet_contents(sheet)) == 3);

    valid = validated(all, valid);
    simdcss_node rule = first(simdcss_sheet_contents(valid));
    simdcss_text kept;
    assert(simdcss_serialize_nodes(arena, &rule, 1, SIMDCSS_SERIALIZE_LOSSLESS, &kept) == SIMDCSS_STATUS_OK);
    assert(is(kept, "é{left:0}"));
    assert(prints(valid, SIMDCSS_SERIALIZE_ASCII, "\\e9 {left:0}\n"));
    simdcss_diagnostics found = simdcss_sheet_diagnostics(valid);
    simdcss_diagnostic one;
    assert(simdcss_diagnostics_next(&found, &one) && is(one.code, "rejected-declaration"));
    assert(simdcss_diagnostics_next(&found, &one) && is(one.code, "invalid-selector"));
    assert(prints(validated(all, parse(simdcss_parse_block_contents, "top:red;top:0")), 0, "top:0"));

    const simdcss_sheet *tokens = parse(simdcss_tokenize, "a");
    assert(simdcss_validate(NULL, all, arena, tokens, &valid) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    assert(!valid && strstr(simdcss_arena_error(arena), "no rules"));
    simdcss_validator_set_max_steps(rules, 5);
    sheet = parse(simdcss_parse_stylesheet, "@layer a;");
    assert(simdcss_validate(NULL, rules, arena, sheet, &valid) == SIMDCSS_STATUS_TOO_COMPLEX);
    assert(strstr(simdcss_arena_error(arena), "limit of 5 steps"));
    assert(strstr(simdcss_status_message(SIMDCSS_STATUS_TOO_COMPLEX), "max_steps"));

    assert(simdcss_validate(NULL, NULL, arena, sheet, &valid) == SIMDCSS_STATUS_NULL_ARGUMENT);
    assert(simdcss_validate(NULL, all, arena, NULL, &valid) == SIMDCSS_STATUS_NULL_ARGUMENT);
    simdcss_validator_set_max_steps(NULL, 0);
    simdcss_validator_free(NULL);
    simdcss_validator_free(rules);
    simdcss_validator_free(all);
}

static bool weighs(simdcss_selector selector, int ids, int classes, int types) {
    simdcss_specificity it = selector.specificity;
    return it.ids == ids && it.classes == classes && it.types == types;
}

static void selectors_have_the_specificity_of_their_place(void) {
    const char *css = "#a , b:not(.c){@media print{>d{}}}e..f{}@keyframes g{to{}}";
    const simdcss_sheet *sheet = parse(simdcss_parse_stylesheet, css);
    simdcss_iter rules = simdcss_sheet_contents(sheet);
    simdcss_node outer = next(&rules), invalid = next(&rules), keyframes = next(&rules);
    simdcss_node media = first(simdcss_node_block(&outer)), inner = first(simdcss_node_block(&media));

    simdcss_selectors list = simdcss_sheet_selectors(sheet, &outer);
    assert(list.len == 2 && is(list.error, "") && weighs(list.data[0], 1, 0, 0));
    assert(is(list.data[1].source, "b:not(.c)") && list.data[1].span.start == 5);
    assert(weighs(list.data[1], 0, 1, 1));
    list = simdcss_sheet_selectors(sheet, &inner);
    assert(list.len == 1 && weighs(list.data[0], 1, 0, 1));

    list = simdcss_sheet_selectors(sheet, &invalid);
    assert(!list.len && !list.data && is(list.error, "a class name must follow `.`"));
    assert(css[list.error_span.start] == '.');

    const simdcss_sheet *style = parse(simdcss_parse_block_contents, "+a{}");
    simdcss_node foreign = first(simdcss_sheet_contents(style));
    assert(weighs(simdcss_sheet_selectors(style, &foreign).data[0], 0, 0, 1));
    simdcss_node keyframe = first(simdcss_node_block(&keyframes));
    const simdcss_node *without[] = {&media, &keyframe, &foreign, NULL};
    for (size_t i = 0; i < sizeof without / sizeof *without; i++) {
        list = simdcss_sheet_selectors(sheet, without[i]);
        assert(!list.len && is(list.error, ""));
    }
    assert(!simdcss_sheet_selectors(NULL, &outer).len);
}

static void urls_are_listed(void) {
    const char *css = "@import 'a';@supports (b:url(no)){c{d:url(\\65) src('f');--g:image-set('h' 1x) image('i')}}";
    simdcss_urls urls = simdcss_sheet_urls(parse(simdcss_parse_stylesheet, css));
    const char *values[] = {"a", "e", "f", "h", "i"}, *items[] = {"import", "d", "d", "--g", "--g"};
    const simdcss_url_kind kinds[] = {SIMDCSS_URL_KIND_IMPORT, SIMDCSS_URL_KIND_URL, SIMDCSS_URL_KIND_SRC,
                                      SIMDCSS_URL_KIND_IMAGE_SET, SIMDCSS_URL_KIND_IMAGE};
    assert(urls.len == 5 && simdcss_node_span(&urls.data[0].token).start == 8);
    for (size_t i = 0; i < urls.len; i++) {
        char buffer[8];
        assert(urls.data[i].kind == kinds[i]);
        assert(is(simdcss_node_text(&urls.data[i].token, buffer, sizeof buffer), values[i]));
        assert(is(simdcss_node_text(&urls.data[i].item, NULL, 0), items[i]));
    }
    assert(simdcss_sheet_urls(parse(simdcss_parse_block_contents, "a:url(b)")).len == 1);
    assert(!simdcss_sheet_urls(parse(simdcss_tokenize, "url(a)")).data && !simdcss_sheet_urls(NULL).len);
}

static void urls_are_rewritten_in_the_bytes_that_were_parsed(void) {
    const char *css = "@charset \"latin1\";@import 'a'; \xE9{b:url(c) url(d);*e:0}";
    const simdcss_sheet *sheet = parse(simdcss_parse_stylesheet, css);
    simdcss_text urls[3] = {{BYTES("'</style>")}, {NULL, 0}, {BYTES("à")}}, bytes;
    assert(simdcss_rewrite_urls(arena, sheet, urls, 3, &bytes) == SIMDCSS_STATUS_OK);
    assert(is(bytes, "@charset \"latin1\";@import '\\'<\\/style>'; \xE9{b:url(c) url(\xE0);*e:0}"));

    const simdcss_sheet *style = parse(simdcss_parse_block_contents, "a:url(b)");
    assert(simdcss_rewrite_urls(arena, style, &urls[2], 1, &bytes) == SIMDCSS_STATUS_OK);
    assert(is(bytes, "a:url(à)"));
    simdcss_text both = {BYTES("c")};
    assert(simdcss_rewrite_urls(arena, style, &both, 1, &both) == SIMDCSS_STATUS_OK && is(both, "a:url(c)"));
    assert(simdcss_rewrite_urls(arena, style, &both, 1, NULL) == SIMDCSS_STATUS_NULL_ARGUMENT);

    assert(simdcss_rewrite_urls(arena, sheet, urls, 2, &bytes) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    assert(is(bytes, "") && strstr(simdcss_arena_error(arena), "one entry for each URL"));
    urls[0] = (simdcss_text){BYTES("\xFF")};
    assert(simdcss_rewrite_urls(arena, sheet, urls, 3, &bytes) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    const simdcss_sheet *tokens = parse(simdcss_tokenize, "a");
    assert(simdcss_rewrite_urls(arena, tokens, NULL, 0, &bytes) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    assert(simdcss_rewrite_urls(arena, sheet, NULL, 3, &bytes) == SIMDCSS_STATUS_NULL_ARGUMENT);
}

static void sheets_and_lists_of_nodes_are_serialized(void) {
    const char *css = "a { b : '\\3c/style>\\f101' /* é */ }";
    const simdcss_sheet *sheet = parse(simdcss_parse_stylesheet, css);
    assert(prints(sheet, 0, "a {b:\"<\\/style>\\f101\"}\n") && prints(sheet, SIMDCSS_SERIALIZE_LOSSLESS, css));
    assert(prints(parse(simdcss_parse_component_values, "f( a/**/b"), 0, "f( a/**/b)"));
    assert(prints(parse(simdcss_tokenize, "é/**/ f("), SIMDCSS_SERIALIZE_LOSSLESS | SIMDCSS_SERIALIZE_ASCII,
                  "\\e9 /**/ f("));

    const char *style = "font-family:\"a\n;top:0;width:\";position:fixed;x:\"";
    simdcss_iter items = simdcss_sheet_contents(parse(simdcss_parse_block_contents, style));
    simdcss_node kept[2] = {next(&items)};
    next(&items);
    kept[1] = next(&items);
    simdcss_text text;
    assert(simdcss_serialize_nodes(arena, kept, 2, 0, &text) == SIMDCSS_STATUS_OK);
    assert(is(text, "font-family:\"a\n;width:\";position:fixed;x:\""));
    assert(simdcss_serialize_nodes(arena, NULL, 0, 0, &text) == SIMDCSS_STATUS_OK && is(text, ""));

    kept[1] = first(simdcss_node_values(&kept[1]));
    assert(simdcss_serialize_nodes(arena, kept, 2, 0, &text) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    assert(is(text, "") && strstr(simdcss_arena_error(arena), "index 1"));
    assert(simdcss_serialize_sheet(arena, sheet, 4, &text) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    assert(simdcss_serialize_nodes(arena, NULL, 1, 0, &text) == SIMDCSS_STATUS_NULL_ARGUMENT);
    assert(simdcss_serialize_sheet(arena, NULL, 0, &text) == SIMDCSS_STATUS_NULL_ARGUMENT);
    assert(simdcss_serialize_sheet(arena, sheet, 0, NULL) == SIMDCSS_STATUS_NULL_ARGUMENT);
    assert(simdcss_serialize_sheet(NULL, sheet, 0, &text) == SIMDCSS_STATUS_NULL_ARGUMENT);
}

static void values_are_escaped(void) {
    simdcss_text name, string, url;
    assert(simdcss_escape_identifier(arena, BYTES("1/2"), 0, &name) == SIMDCSS_STATUS_OK);
    assert(simdcss_escape_string(arena, BYTES("\"</style"), 0, &string) == SIMDCSS_STATUS_OK);
    assert(simdcss_escape_url(arena, BYTES("é)"), SIMDCSS_SERIALIZE_ASCII, &url) == SIMDCSS_STATUS_OK);
    assert(is(name, "\\31 \\/2") && is(string, "\"\\\"<\\/style\"") && is(url, "url(\\e9 \\))"));
    assert(simdcss_escape_url(arena, BYTES("\xFF"), 0, &url) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    assert(simdcss_escape_url(arena, BYTES("a"), SIMDCSS_SERIALIZE_LOSSLESS, &url) == SIMDCSS_STATUS_INVALID_ARGUMENT);
    assert(simdcss_escape_url(arena, NULL, 1, 0, &url) == SIMDCSS_STATUS_NULL_ARGUMENT);
}

static void what_a_sheet_borrows_may_be_freed_before_its_arena(void) {
    simdcss_arena *one = simdcss_arena_new(SIZE_MAX), *other = simdcss_arena_new(SIZE_MAX);
    char *css = strcpy(malloc(16), "a{b:url(c)}");
    const simdcss_sheet *sheet, *checked;
    assert(simdcss_parse_stylesheet(NULL, one, css, strlen(css), &sheet) == SIMDCSS_STATUS_OK);
    assert(simdcss_find_mistakes(NULL, other, sheet, &checked) == SIMDCSS_STATUS_OK);
    simdcss_node rule = first(simdcss_sheet_contents(checked));
    assert(simdcss_sheet_selectors(checked, &rule).len == 1 && simdcss_sheet_urls(checked).len == 1);
    assert(simdcss_sheet_position(checked, 2).column == 3);
    free(css);
    simdcss_arena_free(one);
    simdcss_arena_free(other);
}

static void null_is_never_followed(void) {
    const simdcss_sheet *sheet;
    assert(simdcss_parse_stylesheet(NULL, NULL, BYTES("a"), &sheet) == SIMDCSS_STATUS_NULL_ARGUMENT);
    assert(simdcss_parse_stylesheet(NULL, arena, BYTES("a"), NULL) == SIMDCSS_STATUS_NULL_ARGUMENT);
    assert(simdcss_parse_stylesheet(NULL, arena, NULL, 1, &sheet) == SIMDCSS_STATUS_NULL_ARGUMENT);
    assert(!sheet && strstr(simdcss_arena_error(arena), "null"));
    assert(simdcss_parse_stylesheet(NULL, arena, NULL, 0, &sheet) == SIMDCSS_STATUS_OK);
    assert(is(simdcss_sheet_source(sheet), "") && is(simdcss_sheet_source(NULL), ""));
    assert(count(simdcss_sheet_walk(NULL)) == 0 && count(simdcss_node_values(NULL)) == 0);
    assert(!simdcss_iter_next(NULL, NULL) && !simdcss_diagnostics_next(NULL, NULL));
    assert(simdcss_node_kind(NULL) == SIMDCSS_KIND_UNKNOWN && simdcss_sheet_position(NULL, 0).line == 0);
    simdcss_parser_set_max_size(NULL, 0);
    simdcss_parser_free(NULL);
    simdcss_arena_reset(NULL);
    simdcss_arena_free(NULL);
}

static void a_warm_arena_allocates_nothing(void) {
    static char css[10001];
    for (size_t i = 0; i < 1000; i++) memcpy(css + 10 * i, "a{b:'\\e9'}", 10);
    count_allocations();
    for (int round = 0; round < 3; round++) {
        allocations = 0;
        simdcss_iter walk = simdcss_sheet_walk(parse(simdcss_parse_stylesheet, css));
        char buffer[8];
        for (simdcss_node node; simdcss_iter_next(&walk, &node);) {
            assert(simdcss_node_text(&node, buffer, sizeof buffer).data);
        }
        simdcss_arena_reset(arena);
        assert(round > 0 ? allocations == 0 : allocations > 0);
    }
}

static void the_header_has_the_version_of_the_library(void) {
#if SIMDCSS_VERSION_NUMBER < 101
#error "the preprocessor cannot compare versions"
#endif
    char parts[32];
    sprintf(parts, "%d.%d.%d", SIMDCSS_VERSION_MAJOR, SIMDCSS_VERSION_MINOR, SIMDCSS_VERSION_PATCH);
    assert(!strcmp(parts, SIMDCSS_VERSION) && !strcmp(SIMDCSS_VERSION, simdcss_version()));
}

int main(void) {
    the_header_has_the_version_of_the_library();
    arena = simdcss_arena_new(SIZE_MAX);
    a_tree_can_be_descended();
    every_kind_of_token_has_its_number();
    values_are_decoded();
    diagnostics_have_codes_and_places();
    mistakes_are_found_and_names_choose_what_counts();
    bytes_are_decoded();
    options_apply_and_limits_give_a_status();
    properties_have_ids();
    validation_has_two_levels();
    selectors_have_the_specificity_of_their_place();
    urls_are_listed();
    urls_are_rewritten_in_the_bytes_that_were_parsed();
    sheets_and_lists_of_nodes_are_serialized();
    values_are_escaped();
    what_a_sheet_borrows_may_be_freed_before_its_arena();
    null_is_never_followed();
    a_warm_arena_allocates_nothing();
    simdcss_arena_free(arena);
    puts(simdcss_version());
    return 0;
}
