// What the test programs share.

#undef NDEBUG
#include <assert.h>
#include <simdcss.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A string literal as a pointer and a length.
#define BYTES(literal) literal, sizeof literal - 1

typedef simdcss_status entry_point(const simdcss_parser *, simdcss_arena *, const char *, size_t,
                                   const simdcss_sheet **);

static simdcss_arena *arena;

static inline bool is(simdcss_text text, const char *expected) {
    return text.data && text.len == strlen(expected) && !memcmp(text.data, expected, text.len);
}

static inline const simdcss_sheet *parse(entry_point *entry, const char *css) {
    const simdcss_sheet *sheet;
    assert(entry(NULL, arena, css, strlen(css), &sheet) == SIMDCSS_STATUS_OK);
    assert(!*simdcss_arena_error(arena));
    return sheet;
}

static inline simdcss_node next(simdcss_iter *iter) {
    simdcss_node node;
    assert(simdcss_iter_next(iter, &node));
    return node;
}

static inline simdcss_node first(simdcss_iter iter) { return next(&iter); }

static inline size_t count(simdcss_iter iter) {
    size_t count = 0;
    for (simdcss_node node; simdcss_iter_next(&iter, &node);) count++;
    return count;
}

#define OK(call) assert((call) == SIMDCSS_STATUS_OK)

// `css` as a list of component values. The pointer lasts until the next call.
static inline simdcss_iter *values(const char *css) {
    static simdcss_iter iter;
    iter = simdcss_sheet_contents(parse(simdcss_parse_component_values, css));
    return &iter;
}

// The one component value of `css`. The pointer lasts until the next call.
static inline const simdcss_node *value(const char *css) {
    static simdcss_node node;
    assert(simdcss_iter_only(values(css), &node));
    return &node;
}

int __sanitizer_install_malloc_and_free_hooks(void (*)(const volatile void *, size_t),
                                              void (*)(const volatile void *));

static size_t allocations;
static inline void on_malloc(const volatile void *block, size_t size) {
    (void)block, (void)size, allocations++;
}
static inline void on_free(const volatile void *block) { (void)block; }

// From now on, each allocation adds one to `allocations`.
static inline void count_allocations(void) {
    assert(__sanitizer_install_malloc_and_free_hooks(on_malloc, on_free));
}
