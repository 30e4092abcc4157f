// Prints the declarations and the problems of a stylesheet. It is also valid C++.
//
//     cc declarations.c $(pkg-config --cflags --libs simdcss)

#include <simdcss.h>
#include <stdio.h>
#include <string.h>

int main(void) {
    const char *css = "a { color: red; 9bad: 1 }\n@media print { a { top: 0 !important } }";

    simdcss_arena *arena = simdcss_arena_new(SIZE_MAX);
    const simdcss_sheet *sheet;
    if (simdcss_parse_stylesheet(NULL, arena, css, strlen(css), &sheet) != SIMDCSS_STATUS_OK) {
        fprintf(stderr, "%s\n", simdcss_arena_error(arena));
        simdcss_arena_free(arena);
        return 1;
    }

    simdcss_iter walk = simdcss_sheet_walk(sheet);
    for (simdcss_node node; simdcss_iter_next(&walk, &node);) {
        if (simdcss_node_kind(&node) == SIMDCSS_KIND_DECLARATION) {
            simdcss_text source = simdcss_node_source(&node);
            printf("%.*s\n", (int)source.len, source.data);
        }
    }

    simdcss_diagnostics problems = simdcss_sheet_diagnostics(sheet);
    for (simdcss_diagnostic problem; simdcss_diagnostics_next(&problems, &problem);) {
        simdcss_position at = simdcss_sheet_position(sheet, problem.span.start);
        printf("%zu:%zu: %.*s\n", at.line, at.column, (int)problem.code.len, problem.code.data);
    }

    simdcss_arena_free(arena);
    return 0;
}
