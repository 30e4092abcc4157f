// C answers the cases that the tests of Rust, the command, Python and JavaScript answer too. Their file is
// the standard input.

#include "support.h"
#include <stdarg.h>

// A text as the arguments of "%.*s".
#define TEXT(text) (int)(text).len, (text).data

static char answer[1024];

// Adds a part to the answer.
static void say(const char *format, ...) {
    if (*answer) strcat(answer, " | ");
    size_t len = strlen(answer);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(answer + len, sizeof answer - len - 4, format, arguments);
    va_end(arguments);
}

static const simdcss_sheet *sheet_of(const char *css) { return parse(simdcss_parse_stylesheet, css); }

static const simdcss_sheet *valid_part(const char *css) {
    simdcss_validator *validator = simdcss_validator_new_all();
    const simdcss_sheet *valid;
    OK(simdcss_validate(NULL, validator, arena, sheet_of(css), &valid));
    simdcss_validator_free(validator);
    return valid;
}

// Sets `*node` to the next one of this `kind`.
static bool next_of(simdcss_iter *walk, simdcss_kind kind, simdcss_node *node) {
    while (simdcss_iter_next(walk, node)) {
        if (simdcss_node_kind(node) == kind) return true;
    }
    return false;
}

static void tokens(const char *css) {
    simdcss_iter all = simdcss_sheet_tokens(sheet_of(css));
    for (simdcss_node token; simdcss_iter_next(&all, &token);) {
        say("%.*s", TEXT(simdcss_node_kind_name(&token)));
    }
}

static void declarations(const char *css) {
    simdcss_iter walk = simdcss_sheet_walk(sheet_of(css));
    for (simdcss_node it; next_of(&walk, SIMDCSS_KIND_DECLARATION, &it);) {
        char buffer[64];
        simdcss_text name = simdcss_node_text(&it, buffer, sizeof buffer);
        simdcss_iter value = simdcss_node_values(&it);
        const char *mark = simdcss_node_is_important(&it) ? " !important" : "";
        say("%.*s: %.*s%s", TEXT(name), TEXT(simdcss_iter_source(&value)), mark);
    }
}

static void specificity(const char *css) {
    const simdcss_sheet *sheet = sheet_of(css);
    simdcss_iter walk = simdcss_sheet_walk(sheet);
    for (simdcss_node rule; next_of(&walk, SIMDCSS_KIND_QUALIFIED_RULE, &rule);) {
        simdcss_selectors all = simdcss_sheet_selectors(sheet, &rule);
        for (size_t at = 0; at < all.len; at++) {
            simdcss_specificity it = all.data[at].specificity;
            say("%.*s %d,%d,%d", TEXT(all.data[at].source), it.ids, it.classes, it.types);
        }
    }
}

static void urls(const char *css) {
    const char *kinds[] = {"", "url", "src", "import", "image-set", "image"};
    simdcss_urls all = simdcss_sheet_urls(sheet_of(css));
    for (size_t at = 0; at < all.len; at++) {
        char buffer[64];
        simdcss_text url = simdcss_node_text(&all.data[at].token, buffer, sizeof buffer);
        say("%s %.*s", kinds[all.data[at].kind], TEXT(url));
    }
}

static void check_in(const char *dialect, const char *css) {
    simdcss_validator *validator = simdcss_validator_new_all();
    simdcss_checker *checker = simdcss_checker_new(validator);
    simdcss_validator_free(validator);
    if (dialect) OK(simdcss_checker_add_dialect(checker, dialect, strlen(dialect)));
    const simdcss_sheet *report;
    OK(simdcss_check(NULL, checker, arena, css, strlen(css), &report));
    simdcss_checker_free(checker);
    simdcss_diagnostics all = simdcss_sheet_diagnostics(report);
    for (simdcss_diagnostic it; simdcss_diagnostics_next(&all, &it);) {
        simdcss_position at = simdcss_sheet_position(report, it.span.start);
        say("%zu:%zu %.*s", at.line, at.column, TEXT(it.code));
    }
}

static void check(const char *css) { check_in(NULL, css); }
static void check_tailwind(const char *css) { check_in("tailwind", css); }

static void normalize(const char *css) {
    simdcss_text text;
    OK(simdcss_serialize_sheet(arena, valid_part(css), 0, &text));
    for (size_t start = 0, end = 0; end < text.len; end++) {
        if (text.data[end] != '\n') continue;
        say("%.*s", (int)(end - start), text.data + start);
        start = end + 1;
    }
}

static void keep_valid(const char *css) {
    simdcss_change change = {.action = SIMDCSS_EDIT_REMOVE_DROPPED};
    simdcss_text text;
    OK(simdcss_edit(arena, valid_part(css), &change, 1, &text));
    say("%.*s", TEXT(text));
}

static void color(const char *css) {
    simdcss_color parsed;
    simdcss_rgba8 it;
    if (simdcss_parse_color(value(css), &parsed, NULL) == SIMDCSS_STATUS_INVALID_VALUE) {
        say("invalid");
        return;
    }
    OK(simdcss_color_to_rgba8(&parsed, NULL, &it, NULL));
    say("%d,%d,%d,%d", it.red, it.green, it.blue, it.alpha);
}

static void length(const char *css) {
    simdcss_numeric parsed;
    if (simdcss_parse_numeric(value(css), &parsed, NULL) == SIMDCSS_STATUS_INVALID_VALUE) {
        say("invalid");
        return;
    }
    simdcss_value_context *context = simdcss_value_context_new();
    OK(simdcss_value_context_set(context, BYTES("em"), 16));
    OK(simdcss_value_context_set(context, BYTES("percent"), 1000));
    double pixels;
    OK(simdcss_numeric_resolve(&parsed, context, &pixels, NULL));
    simdcss_value_context_free(context);
    say("%g", pixels);
}

static void longhands(const char *css) {
    simdcss_node shorthand = first(simdcss_sheet_contents(parse(simdcss_parse_block_contents, css)));
    simdcss_splitter *splitter = simdcss_splitter_new();
    simdcss_longhand_list all;
    OK(simdcss_longhands(splitter, arena, &shorthand, &all));
    simdcss_splitter_free(splitter);
    for (size_t at = 0; at < all.len; at++) {
        say("%.*s: %.*s", TEXT(simdcss_property_name(all.data[at].property)), TEXT(all.data[at].text));
    }
}

static void media(const char *css) {
    simdcss_device *device = simdcss_device_new();
    OK(simdcss_device_set_keyword(device, BYTES("type"), BYTES("screen")));
    OK(simdcss_device_set(device, BYTES("width"), 800));
    simdcss_media_queries queries;
    bool matches;
    OK(simdcss_parse_media_queries(arena, values(css), &queries));
    OK(simdcss_media_queries_matches(&queries, device, &matches, NULL));
    simdcss_device_free(device);
    say(matches ? "true" : "false");
}

static void rewrite(const char *css) {
    const simdcss_sheet *sheet = sheet_of(css);
    simdcss_urls old = simdcss_sheet_urls(sheet);
    char texts[8][80];
    simdcss_text new[8], result;
    assert(old.len <= 8);
    for (size_t at = 0; at < old.len; at++) {
        char buffer[64];
        simdcss_text url = simdcss_node_text(&old.data[at].token, buffer, sizeof buffer);
        snprintf(texts[at], sizeof texts[at], "/v 2/%.*s", TEXT(url));
        new[at] = (simdcss_text){texts[at], strlen(texts[at])};
    }
    OK(simdcss_rewrite_urls(arena, sheet, new, old.len, &result));
    say("%.*s", TEXT(result));
}

static void edit(const char *css) {
    const simdcss_sheet *sheet = sheet_of(css);
    simdcss_iter walk = simdcss_sheet_walk(sheet);
    simdcss_node nodes[8];
    simdcss_change changes[8];
    size_t len = 0;
    for (; len < 8 && next_of(&walk, SIMDCSS_KIND_DECLARATION, &nodes[len]); len++) {
        changes[len] = (simdcss_change){SIMDCSS_EDIT_REPLACE_VALUES, &nodes[len], {BYTES("blue")}};
    }
    simdcss_text result;
    OK(simdcss_edit(arena, sheet, changes, len, &result));
    say("%.*s", TEXT(result));
}

static const struct {
    const char *name;
    void (*run)(const char *css);
} jobs[] = {
    {"tokens", tokens}, {"declarations", declarations}, {"specificity", specificity},
    {"urls", urls}, {"check", check}, {"check-tailwind", check_tailwind},
    {"normalize", normalize}, {"keep-valid", keep_valid}, {"color", color},
    {"length", length}, {"longhands", longhands}, {"media", media},
    {"rewrite", rewrite}, {"edit", edit},
};

int main(void) {
    arena = simdcss_arena_new(SIZE_MAX);
    int cases = 0, wrong = 0;
    for (char line[1024]; fgets(line, sizeof line, stdin);) {
        if (*line == '#') continue;
        const char *job = strtok(line, "\t"), *css = strtok(NULL, "\t"), *expected = strtok(NULL, "\n");
        *answer = 0;
        for (size_t at = 0; at < sizeof jobs / sizeof *jobs; at++) {
            if (!strcmp(jobs[at].name, job)) jobs[at].run(css);
        }
        cases++;
        if (strcmp(answer, expected)) {
            fprintf(stderr, "%s of %s gave %s\n", job, css, answer);
            wrong++;
        }
        simdcss_arena_reset(arena);
    }
    simdcss_arena_free(arena);
    return wrong || !cases;
}
