// Columns and valued tokens.

#include "support.h"

static simdcss_columns decode(const simdcss_sheet *sheet) {
    simdcss_columns columns;
    OK(simdcss_sheet_columns(arena, sheet, &columns));
    return columns;
}

static size_t count_tokens(const simdcss_columns *columns, uint32_t skip) {
    size_t count = 0;
    simdcss_valued_tokens tokens = simdcss_columns_tokens(columns, skip);
    for (simdcss_valued_token token; simdcss_valued_tokens_next(&tokens, &token);) count++;
    return count;
}

static void each_token_has_its_value(void) {
    const char *css = ".a\\:b { *zoom: 1; top: -1.5em 50% /**/ ''; unicode-range: U+2? }";
    simdcss_columns columns = decode(parse(simdcss_parse_stylesheet, css));
    const struct { simdcss_kind kind; const char *text; double number; uint32_t end; } expected[] = {
        {SIMDCSS_KIND_IDENT, "a:b", 0, 0},
        {SIMDCSS_KIND_IDENT, "top", 0, 0},
        {SIMDCSS_KIND_DIMENSION, "em", -1.5, 0},
        {SIMDCSS_KIND_PERCENTAGE, "%", 50, 0},
        {SIMDCSS_KIND_STRING, "", 0, 0},
        {SIMDCSS_KIND_IDENT, "unicode-range", 0, 0},
        {SIMDCSS_KIND_UNICODE_RANGE, "", 0, 0x2F},
    };
    simdcss_valued_tokens tokens = simdcss_columns_tokens(&columns, SIMDCSS_SKIP_PUNCTUATION);
    simdcss_valued_token token;
    for (size_t at = 0; at < sizeof expected / sizeof *expected; at++) {
        assert(simdcss_valued_tokens_next(&tokens, &token));
        assert(token.kind == expected[at].kind && is(token.text, expected[at].text));
        assert(token.number == expected[at].number && token.unicode_range.end == expected[at].end);
    }
    assert(is(simdcss_node_source(&token.node), "U+2?"));
    assert(!simdcss_valued_tokens_next(&tokens, &token));

    simdcss_numbers numbers = simdcss_columns_numbers(&columns);
    assert(numbers.len == 2 && numbers.data[0] == -1.5 && numbers.data[1] == 50);
}

static void a_declaration_has_its_part(void) {
    const simdcss_sheet *sheet = parse(simdcss_parse_block_contents, "a: 1; b: f(2, 3); c: 4");
    simdcss_columns columns = decode(sheet), part;
    simdcss_iter items = simdcss_sheet_contents(sheet);
    next(&items);
    simdcss_node second = next(&items);
    simdcss_iter value = simdcss_node_values(&second);
    assert(simdcss_columns_of(&columns, &value, &part));
    assert(count_tokens(&part, 0) == 6 && count_tokens(&part, SIMDCSS_SKIP_WHITESPACE) == 5);
    assert(simdcss_columns_numbers(&part).len == 2 && simdcss_columns_numbers(&part).data[0] == 2);

    assert(!simdcss_columns_of(&columns, values("of another sheet"), &part));
    assert(count_tokens(&part, 0) == 0 && !simdcss_columns_numbers(&part).data);
    assert(!simdcss_columns_of(&columns, &items, &part));
}

static void tokens_and_values_have_columns_too(void) {
    simdcss_columns tokens = decode(parse(simdcss_tokenize, "a{*b:1}"));
    simdcss_columns list = decode(parse(simdcss_parse_component_values, "a{*b:1}"));
    assert(count_tokens(&tokens, 0) == 7 && count_tokens(&list, SIMDCSS_SKIP_PUNCTUATION) == 3);
}

static void a_failure_leaves_empty_columns(void) {
    const simdcss_sheet *sheet = parse(simdcss_parse_stylesheet, "a { top: 0 }");
    simdcss_arena *full = simdcss_arena_new(0);
    simdcss_columns columns;
    assert(simdcss_sheet_columns(full, sheet, &columns) == SIMDCSS_STATUS_OUT_OF_MEMORY);
    assert(count_tokens(&columns, 0) == 0 && count_tokens(NULL, 0) == 0);
    assert(simdcss_sheet_columns(full, NULL, &columns) == SIMDCSS_STATUS_NULL_ARGUMENT);
    assert(!simdcss_columns_of(NULL, NULL, NULL) && !simdcss_valued_tokens_next(NULL, NULL));
    simdcss_arena_free(full);
}

int main(void) {
    arena = simdcss_arena_new(SIZE_MAX);
    each_token_has_its_value();
    a_declaration_has_its_part();
    tokens_and_values_have_columns_too();
    a_failure_leaves_empty_columns();
    simdcss_arena_free(arena);
    return 0;
}
