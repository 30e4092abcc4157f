// Keeps the valid declarations of a `style` attribute whose properties are on a list.
//
//     ./style_attribute 'color: red; position: fixed; font-weight: 12px'

#include <simdcss.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const NAMES[] = {"color", "font-family", "font-weight", "text-align"};
enum { NAME_COUNT = sizeof NAMES / sizeof *NAMES, MOST_KEPT = 256 };
static uint32_t ids[NAME_COUNT];

static bool is_allowed(const simdcss_node *node) {
    uint32_t id = simdcss_node_property(node);
    for (size_t i = 0; i < NAME_COUNT; i++) {
        if (id != 0 && id == ids[i]) return true;
    }
    return false;
}

// Prints what is kept of `style`. Gives null, or else why it could not.
static const char *filter(const simdcss_parser *parser, simdcss_validator *validator,
                          simdcss_arena *arena, const char *style) {
    const simdcss_sheet *parsed, *valid;
    if (simdcss_parse_block_contents(parser, arena, style, strlen(style), &parsed) ||
        simdcss_validate(parser, validator, arena, parsed, &valid)) {
        return simdcss_arena_error(arena);
    }
    simdcss_node kept[MOST_KEPT];
    size_t count = 0;
    simdcss_iter items = simdcss_sheet_contents(valid);
    for (simdcss_node item; simdcss_iter_next(&items, &item);) {
        if (!is_allowed(&item)) continue;
        if (count == MOST_KEPT) return "too many declarations";
        kept[count++] = item;
    }
    simdcss_text css;
    if (simdcss_serialize_nodes(arena, kept, count, 0, &css)) return simdcss_arena_error(arena);
    printf("%.*s\n", (int)css.len, css.data);
    return NULL;
}

int main(int argc, char **argv) {
    for (size_t i = 0; i < NAME_COUNT; i++) ids[i] = simdcss_property_named(NAMES[i], strlen(NAMES[i]));

    simdcss_parser *parser = simdcss_parser_new();
    // The attribute is already text, and a filter must see the tokens that a browser will.
    simdcss_parser_set_encoding(parser, "utf-8", strlen("utf-8"));
    simdcss_parser_set_any_idents(parser, true);
    simdcss_validator *validator = simdcss_validator_new_all();
    simdcss_arena *arena = simdcss_arena_new(SIZE_MAX);

    const char *error =
        argc == 2 ? filter(parser, validator, arena, argv[1]) : "usage: style_attribute DECLARATIONS";
    if (error) fprintf(stderr, "%s\n", error);

    simdcss_arena_free(arena);
    simdcss_validator_free(validator);
    simdcss_parser_free(parser);
    return error ? EXIT_FAILURE : EXIT_SUCCESS;
}
