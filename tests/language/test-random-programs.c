/* Seeded random programs have to echo the same, and make the same tree, as in the installed OpenSCAD.
 * SELVAGE_SOAK=N tries N of them, and SELVAGE_SEED gives the first seed. */
#include "tests/support/scad-run.h"
#include "tests/support/suite.h"

#include <math.h>

enum {
    USUAL_PROGRAMS = 8,
    DEFINITIONS = 5,
    STATEMENTS = 60,
    DEPTH = 4,
};

/* A grammar. In a production, @ and a letter is another rule; F and M name a function or a module that has
 * been defined already, so that nothing recurses. Names are few, so that they often hide one another. */
typedef struct {
    char letter;
    int leaf_count; /* the first productions, which go no deeper */
    const char *productions[40];
} Rule;

static const Rule rules[] = {
    {'v', 5, {"a", "b", "c", "$p", "$q"}},
    {'n',
     12,
     {"0",
      "1",
      "2",
      "3",
      "-1",
      "0.5",
      "30",
      "7.25",
      "a",
      "b",
      "c",
      "$p",
      "(@n + @n)",
      "(@n - @n)",
      "(@n * @n)",
      "(@n / @n)",
      "(@n % @n)",
      "-(@n)",
      "pow(@n, @n)",
      "(@t ? @n : @n)",
      "sin(@n)",
      "cos(@n)",
      "atan2(@n, @n)",
      "floor(@n)",
      "round(@n)",
      "sqrt(abs(@n))",
      "max(@n, @n)",
      "min(@l)",
      "len(@l)",
      "norm(@w)",
      "(@w * @w)",
      "@l[@n]",
      "@w.y",
      "lookup(@n, [[0, 1], [2, 5], [9, -1]])",
      "(let(@v = @n, @v = @n) @n)",
      "@F(@a)",
      "(function(@v) @n)(@n)",
      "(let(g = function(b = 2) @n, @v = @n) [g()][0])"}},
    {'t',
     3,
     {"true", "false", "a", "(@n < @n)", "(@n >= @n)", "(@x == @x)", "(@t && @t)", "(@t || @x)", "!@t",
      "(@s < @s)", "is_num(@x)", "is_list(@x)", "is_undef(@v)", "(@w <= @w)"}},
    {'s', 3, {"\"\"", "\"ab\"", "\"ébb\"", "str(@x, @x)", "@s[@n]", "chr(65 + min(abs(@n), 20))"}},
    {'w',
     2,
     {"[1, 2, 3]", "[a, 1, b]", "[@n, @n, @n]", "[@n, @n, @n]", "(@w + @w)", "(@n * @w)", "(@w / @n)",
      "cross(@w, @w)", "([@w, @w, @w] * @w)", "(@w * [@w, @w, @w])", "rands(0, 9, 3, 1 + len(str(@n)))"}},
    {'r', 3, {"[0:2]", "[3:-1.5:0]", "[2:1]", "[0:len(str(@n)) % 3]", "[@x, @x]", "\"ab\""}},
    {'g',
     1,
     {"@x", "for (@v = @r) @g", "for (a = @r, b = @r) @g", "if (@t) (@g)", "if (@t) (@g) else @g",
      "each [@g]", "each @r", "let(@v = @x) @g", "for (i = 0, c = @n; i < 2; i = i + 1, c = @n) @g"}},
    {'l',
     2,
     {"[]", "[4, 5]", "@w", "[@g]", "[@g, @g]", "concat(@l, @x)", "(@l - @l)", "search(@n, @l, 0)",
      "search(@l, @l)", "search(@s, \"abéb\", @n)"}},
    {'x', 3, {"undef", "$q", "c", "@n", "@n", "@n", "@t", "@s", "@l", "@l", "@F(@a)"}},
    {'a', 1, {"", "@n", "@n, @x", "b = @n", "@n, $p = @n", "c = @n, a = @n"}},
    {'p', 4, {"", "a", "a = 1, b = 2", "b, a = c"}},
    {'e',
     4,
     {"cube(@n);",
      "echo(@x);",
      "children();",
      "sphere(@n, $fn = @n);",
      "echo(@x, name = @x);",
      "echo(@n, @n, @l);",
      "cube(@w, @t);",
      "cylinder(@n, d = @n, r2 = @n);",
      "polygon(@l);",
      "translate(@w) @b",
      "rotate(@n, [1, 2, 0]) @b",
      "rotate(@w) @b",
      "scale(@n) @b",
      "mirror([1, 0, 2]) @b",
      "color([0, 1, 0.5], @n) @b",
      "linear_extrude(@n, twist = @n) @b",
      "offset(delta = @n) @b",
      "difference() @b",
      "%hull() @b",
      "#union() @b",
      "if (@t) {@e}",
      "if (@t) {@e} else @b",
      "for (@v = @r) @b",
      "intersection_for (a = @r) @b",
      "let(@v = @x) @b",
      "@M(@a) @b",
      "@M(@a) @b",
      "children(0);",
      "children([1, 0]);"}},
    {'b', 2, {";", "@e", "{ @e @e }", "{ @v = @n; @e @e }"}},
};

typedef struct {
    GRand *random;
    GString *text;
    int function_count, module_count;
} Writer;

static void expand(Writer *writer, const char *production, int depth)
{
    for (const char *at = production; *at; at++) {
        if (*at != '@') {
            g_string_append_c(writer->text, *at);
        } else if (*++at == 'F' || *at == 'M') {
            const int count = *at == 'F' ? writer->function_count : writer->module_count;
            g_string_append_printf(writer->text, "%c%d", *at, g_rand_int_range(writer->random, 0, count));
        } else {
            const Rule *rule = rules;
            while (rule->letter != *at)
                rule++;
            const int count = depth > 0 ? (int)g_strv_length((GStrv)rule->productions) : rule->leaf_count;
            const int first = depth >= DEPTH - 1 && count > rule->leaf_count ? rule->leaf_count : 0;
            expand(writer, rule->productions[g_rand_int_range(writer->random, first, count)], depth - 1);
        }
    }
}

static char *write_program(guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Writer writer = {
        random,
        g_string_new(
            "a = 2; b = 5; c = -3; $p = 4; $q = [1];\nfunction F0(a, b) = a;\nmodule M0(a, b) children();\n"),
        1, 1};
    for (; writer.function_count <= DEFINITIONS; writer.function_count++, writer.module_count++) {
        g_string_append_printf(writer.text, "function F%d", writer.function_count);
        expand(&writer, "(@p) = @n;\n", DEPTH);
        g_string_append_printf(writer.text, "module M%d", writer.module_count);
        expand(&writer, "(@p) { @v = @n; @e @e }\n", DEPTH);
    }
    for (int i = 0; i < STATEMENTS; i++)
        expand(&writer, i % 2 ? "@e\n" : "echo(@x, @n, @l);\n", DEPTH);
    return g_string_free(writer.text, false);
}

/* OpenSCAD's have six digits. */
static bool values_agree(const SvCsgValue *ours, const SvCsgValue *theirs)
{
    if (ours->type != theirs->type || sv_csg_length(ours) != sv_csg_length(theirs))
        return false;
    for (size_t i = 0; i < sv_csg_length(ours); i++)
        if (!values_agree(&ours->items[i], &theirs->items[i]))
            return false;
    if (ours->type != SV_CSG_NUMBER && ours->type != SV_CSG_BOOLEAN)
        return true;
    return ours->number == theirs->number || (isnan(ours->number) && isnan(theirs->number)) ||
           fabs(ours->number - theirs->number) <= 1e-5 * fabs(theirs->number) + 1e-12;
}

static bool has_nan(const SvCsgValue *value)
{
    for (size_t i = 0; i < sv_csg_length(value); i++)
        if (has_nan(&value->items[i]))
            return true;
    return value->type == SV_CSG_NUMBER && isnan(value->number);
}

/* Returns our first node that differs, or NULL. A matrix with a NaN removes its children, wherever that NaN
 * is. */
static const SvCsgNode *find_difference(const SvCsgNode *ours, const SvCsgNode *theirs)
{
    if (ours->kind != theirs->kind || ours->ghost != theirs->ghost || ours->highlight != theirs->highlight ||
        ours->argument_count != theirs->argument_count || ours->child_count != theirs->child_count)
        return ours;
    for (size_t i = 0; i < ours->argument_count; i++) {
        const SvCsgValue *our = &ours->arguments[i].value, *their = &theirs->arguments[i].value;
        const bool both_void = ours->kind == SV_CSG_MULTMATRIX && has_nan(our) && has_nan(their);
        if (!g_str_equal(ours->arguments[i].name, theirs->arguments[i].name) ||
            !(both_void || values_agree(our, their)))
            return ours;
    }
    const SvCsgNode *found = NULL;
    for (size_t i = 0; i < ours->child_count && !found; i++)
        found = find_difference(ours->children[i], theirs->children[i]);
    return found;
}

static int from_environment(const char *name, int otherwise)
{
    return g_getenv(name) ? (int)g_ascii_strtoll(g_getenv(name), NULL, 10) : otherwise;
}

START_TEST(a_random_program_runs_as_in_openscad)
{
    g_autofree char *text = write_program(_i);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_auto(SvTestRun) ours = sv_test_run_scad(text, NULL);
    g_auto(SvTestRun) theirs = sv_test_run_scad(text, &(SvLoadOptions){.openscad = "openscad"});
    if (g_getenv("SELVAGE_SEED"))
        g_print("%s", text);
    ck_assert_msg(ours.tree && theirs.tree, "%s", (ours.error ? ours.error : theirs.error)->message);
    const GPtrArray *our_echoes = ours.report->echoes, *their_echoes = theirs.report->echoes;
    for (guint i = 0; i < MIN(our_echoes->len, their_echoes->len); i++)
        ck_assert_msg(g_str_equal(our_echoes->pdata[i], their_echoes->pdata[i]),
                      "echo %u is\n%.1000s, not\n%.1000s", i, (char *)our_echoes->pdata[i],
                      (char *)their_echoes->pdata[i]);
    ck_assert_uint_eq(our_echoes->len, their_echoes->len);
    ck_assert_uint_ge(our_echoes->len, STATEMENTS / 2);
    const SvCsgNode *different = find_difference(ours.tree->root, theirs.tree->root);
    ck_assert_msg(!different, "%s differs in %.2000s", sv_csg_kind_name(different->kind),
                  lines[MAX(different->line, 1) - 1]);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("random programs", &tests);
    const int first = from_environment("SELVAGE_SEED", 1);
    tcase_add_loop_test(tests, a_random_program_runs_as_in_openscad, first,
                        first + from_environment("SELVAGE_SOAK", USUAL_PROGRAMS));
    return suite;
}
