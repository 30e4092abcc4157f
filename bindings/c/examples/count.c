// Counts what is in each stylesheet named, with one arena for all. count.rs prints the same.

#include <inttypes.h>
#include <simdcss.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t tokens, rules, declarations, important, values;
    // Of every span, name, string and number in the tree.
    uint64_t checksum;
} counts;

static void mix(counts *counts, uint64_t value) {
    counts->checksum = counts->checksum * 31 + value;
}

static void mix_text(counts *counts, simdcss_text text) {
    for (size_t i = 0; i < text.len; i++) mix(counts, (unsigned char)text.data[i]);
}

static void mix_value(counts *counts, const simdcss_node *node) {
    char small[16], *large = NULL;
    simdcss_text text = simdcss_node_text(node, small, sizeof small);
    if (!text.data) {
        if (!(large = malloc(text.len))) abort();
        text = simdcss_node_text(node, large, text.len);
    }
    mix_text(counts, text);
    free(large);

    double number = simdcss_node_number(node);
    uint64_t bits;
    memcpy(&bits, &number, sizeof bits);
    mix(counts, bits);
}

static counts count(const simdcss_sheet *sheet) {
    counts counts = {0};
    simdcss_node node;
    for (simdcss_iter tokens = simdcss_sheet_tokens(sheet); simdcss_iter_next(&tokens, &node);) {
        counts.tokens++;
    }
    for (simdcss_iter walk = simdcss_sheet_walk(sheet); simdcss_iter_next(&walk, &node);) {
        switch (simdcss_node_kind(&node)) {
        case SIMDCSS_KIND_QUALIFIED_RULE:
        case SIMDCSS_KIND_AT_RULE: counts.rules++; break;
        case SIMDCSS_KIND_DECLARATION: counts.declarations++; break;
        default: counts.values++;
        }
        counts.important += simdcss_node_is_important(&node);
        simdcss_span span = simdcss_node_span(&node);
        mix(&counts, span.start);
        mix(&counts, span.end);
        mix_value(&counts, &node);
    }
    return counts;
}

// The bytes of the file at `path`, with no spare byte after them, or null.
static char *read_file(const char *path, size_t *len) {
    FILE *file = fopen(path, "rb");
    if (!file) return NULL;
    long size = fseek(file, 0, SEEK_END) ? -1 : ftell(file);
    char *bytes = size < 0 ? NULL : malloc(size ? (size_t)size : 1);
    rewind(file);
    if (bytes && (*len = fread(bytes, 1, (size_t)size, file)) != (size_t)size) {
        free(bytes);
        bytes = NULL;
    }
    fclose(file);
    return bytes;
}

int main(int argc, char **argv) {
    simdcss_arena *arena = simdcss_arena_new(SIZE_MAX);
    int status = 0;
    for (int i = 1; i < argc; i++) {
        size_t len;
        char *css = read_file(argv[i], &len);
        const simdcss_sheet *sheet;
        if (!css) {
            perror(argv[i]);
            status = 2;
        } else if (simdcss_parse_stylesheet(NULL, arena, css, len, &sheet) != SIMDCSS_STATUS_OK) {
            fprintf(stderr, "%s: %s\n", argv[i], simdcss_arena_error(arena));
            status = 2;
        } else {
            counts found = count(sheet);
            printf("%s: %zu tokens, %zu rules, %zu declarations, %zu important, %zu values, "
                   "%zu errors, %zu warnings, checksum %016" PRIx64 "\n",
                   argv[i], found.tokens, found.rules, found.declarations, found.important,
                   found.values, simdcss_sheet_error_count(sheet),
                   simdcss_sheet_warning_count(sheet),
                   found.checksum);
        }
        simdcss_arena_reset(arena);
        free(css);
    }
    simdcss_arena_free(arena);
    return status;
}
