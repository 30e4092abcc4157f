/* What surrounds a specification's scanner. Each of its actions becomes EMIT(number of the rule). */

%option noyywrap nounput noinput never-interactive

%{
#include <stdint.h>
#define YY_DECL static size_t run(const char *text, uint8_t *rules, uint32_t *starts, size_t count)
#define EMIT(rule) { rules[count] = rule; starts[count++] = (uint32_t)(yytext - text); }
#define yyterminate() return count
%}

@SCANNER@

%%

/* Scans `size` bytes, of which the last two are NUL, and gives the number of tokens. */
__attribute__((visibility("default")))
size_t scan(char *text, size_t size, uint8_t *rules, uint32_t *starts) {
    YY_BUFFER_STATE buffer = yy_scan_buffer(text, size);
    size_t count = run(text, rules, starts, 0);
    yy_delete_buffer(buffer);
    return count;
}
