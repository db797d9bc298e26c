/* What the language means. The first table is held to the installed OpenSCAD too. */
#include "language/lone-expression.h"
#include "tests/support/openscad.h"
#include "tests/support/scad-run.h"
#include "tests/support/suite.h"

typedef struct {
    const char *text, *echoes;
} Case;

static const Case shared_cases[] = {
    {"echo(1e6, 123456789, 0.00001, 1e-6, 999999.5, 100000.5, -0, 0.1 + 0.2, 1 / 0, 0 / 0, -2.5e-5);",
     "1e+6, 1.23457e+8, 0.00001, 1e-6, 1e+6, 100001, 0, 0.3, inf, nan, -0.000025"},
    {"2d = 3; echo(2d, .5, 1.e2, -2^2, 2^3^2, 5 % -3, [1,,2,], \"\\x41\\u00e9\\q\"[1]);",
     "3, 0.5, 100, -4, 512, 2, [1, 2], \"é\""},
    {"echo(function(x, y = 2) let(a = x) [for (i = [0:a]) if (i) -y.z]);",
     "function(x, y = 2) let(a = x) [for(i = [0 : a]) (if(i) (-y.z))]"},
    {"a = 1; b = a; a = 2; c = d; d = 1; echo(b, c);", "2, undef"},
    {"r = 9; module m(p) { function q() = [p, r]; s = q(); r = 1; p = p + 1; echo(s, q()); } m(1);",
     "[1, 9], [2, 1]"},
    {"a = 7; function f(a, b = a) = [a, b]; echo(f(1), f(b = 2, 1, 3), f(1, undef));",
     "[1, 7], [1, 3], [1, undef]"},
    {"d = 1; function f() = d; module m() echo(d); echo(f(d = 4), f()); m(d = 5);", "4, 1; 5"},
    {"function f(n) = n == 0 ? $y : let($y = n) f(n - 1); $y = 9; echo(f(3), $y);", "1, 9"},
    {"module m() { $v = 1; children(); } $v = 0; m() { x = $v; echo(x, $v); }", "0, 1"},
    {"function f(a, b) = [a, b]; $p = 0; echo(f($p, $p = 1, $p)); offset(1, $p = 2) { $p = 3; echo($p); }",
     "[1, 0]; 2"},
    {"module m(a, $fn = 30) echo(a, $fn); $fn = 5; m($fn, $fn = $fn + 1);", "31, 31"},
    {"v = 1; module m(a) echo(a); m(v) { v = 2; }", "2"},
    {"module m() { echo($children); children([2, 0]); } m() { echo(1); if (false) echo(2); *echo(3); "
     "echo(4); }",
     "3; 4; 1"},
    {"module a() echo($parent_modules, parent_module(0), parent_module()); module b() children(); b() a();",
     "2, \"a\", \"b\""},
    {"echo(let(g = function(n) n == 0 ? 0 : g(n - 1) + 1) g(3), let(g = function() b, b = 2) g());", "3, 2"},
    {"echo([for (i = [0:2]) function() i][1](), [for (i = [0:2]) let(j = i) function() j][1]());", "2, 1"},
    {"cos = function(x) 5; tan = 3; echo(cos(0), tan(45));", "5, 1"},
    {"echo([for (i = 0, j = 1; i < 3; i = i + 1, j = i + j) j], [each for (i = [[1, 2], \"ab\"]) i], [for (i "
     "= undef) i]);",
     "[1, 2, 4], [1, 2, \"a\", \"b\"], []"},
    {"echo([for (i = [3:1]) i], len([each [0:0.1:0.3]]), [for (i = [0:1e7]) i], [1:2:7].step);",
     "[1, 2, 3], 4, [], 2"},
    {"echo([1, \"a\"] + [1, 2, 3], 2 / [1, [4]], [[1, 2], [3, 4]] * [1, 1], [1, 1] * [[1, 2], [3, 4]], [1, "
     "2] < [1, 3], [1] * [\"a\"]);",
     "[2, undef], [2, [0.5]], [3, 7], [4, 6], true, undef"},
    {"echo(sin(30) == 0.5, cos(30) == sqrt(3) / 2, 1 / sin(180), tan(-90), acos(cos(17)) == 17, log(2, 8), "
     "round(-2.5));",
     "true, true, -inf, -inf, true, 3, -3"},
    {"echo(rands(0, 1, 2, 42), rands(5, 1, 1, 0.5), rands(0, 1, 1, -1), rands(0, 1, 1, 1e10));",
     "[0.796543, 0.183435], [2.68477], [0.111607], [0.411248]"},
    {"echo(search(\"ab\", \"aab\", 0), search([1, 5], [[1], 1]), search(3, [[1, 3]], 1, 1), search(\"b\", "
     "[[\"a\"], [\"bc\"]]));",
     "[[0, 1], [2]], [0, []], [0], [1]"},
    {"echo(lookup(1, [[2, 3], [0, 1]]), lookup(9, [[0, 1]]), max([\"a\", \"b\"]), chr([65, [66:67]]), "
     "ord(\"é\"), cross([1, 2], [3, 4]));",
     "2, 1, \"b\", \"ABC\", 233, -2"},
    /* Lists that begin alike share their storage. */
    {"a = concat([each [1:20]], [0]); b = concat(a, [1]); c = [each a, 2]; echo(len(a), b[21], c[21], "
     "concat(b, [b])[22][21]);",
     "21, 1, 2, 1"},
};

START_TEST(it_means_what_openscad_does)
{
    sv_test_assert_echoes(shared_cases[_i].text, NULL, shared_cases[_i].echoes);
    sv_test_assert_echoes(shared_cases[_i].text, &(SvLoadOptions){.openscad = "openscad"},
                          shared_cases[_i].echoes);
}
END_TEST

static const Case newer_cases[] = {
    {"echo(5 & 3, 5 | 3, ~5, 1 << 4, -16 >> 2, 1 | 2 == 3, 0x1F, 1 << 64);",
     "1, 7, -6, 16, -4, true, 31, undef"},
    {"$f = function(x) 2 * x; echo($f(2), [1, 2, 3, 4].wx, [1, 2].g);", "4, [4, 1], 2"},
    {"o = object(a = 1, b = \"x\"); echo(object(o, [[\"c\", 2], [\"a\"]]), o.a, o[\"b\"], [for (k = o) k], "
     "has_key(o, \"z\"));",
     "{ b = \"x\"; c = 2; }, 1, \"x\", [\"a\", \"b\"], false"},
    {"m = textmetrics(\"Hi\", size = 5, halign = \"center\"); echo(round(m.advance.x * 10), "
     "fontmetrics().font.style);",
     "66, \"Regular\""},
    /* Syntax that 2021.01 refuses shows which version a model is for. So does an assertion that only it
       fails. */
    {"module m() { $v = 1; children(); } $v = 0; m() { x = $v; echo(x, [each [3:1]], [for (i = [0:2]) "
     "function() i][1](),); }",
     "1, [], 1"},
    {"echo(0); module m() { $v = 1; children(); } m() { x = assert($v == 1) 5; echo(x); }", "0; 5"},
    {"function f(a, b) = [a, b]; echo(f(a = 1, 2),);", "[1, 2]"},
    {"o = object([for (i = [1:1e5]) [str(i), i]]); echo(len([for (k = o) if (str(o[k]) == k) k]), o.x);",
     "100000, undef"},
    {"o = object(a = 1, f = function(n, this) n ? this.f(n - 1) : this.a); g = object(o, a = 2).f; "
     "echo(o.f(3), g(0));",
     "1, 2"},
    /* Past what OpenSCAD can do, or do in reasonable time. */
    {"function f(n, a = []) = n == 0 ? a : f(n - 1, concat(a, [n])); echo(len(f(500000)));", "500000"},
    {"function e(n) = n == 0 || o(n - 1); function o(n) = n != 0 && e(n - 1); echo(e(50000));", "true"},
    {"function e(n) = n == 0 ? true : o(n - 1); function o(n) = n == 0 ? false : e(n - 1); echo(e(500001));",
     "false"},
    {"function nest(n, a) = n == 0 ? a : nest(n - 1, [a]); echo(len(nest(999999, 1)));", "1"},
    {"module m(n) if (n > 0) translate([1, 0, 0]) m(n - 1); else echo(n); m(1500);", "0"},
};

START_TEST(it_accepts_what_newer_versions_do)
{
    sv_test_assert_echoes(newer_cases[_i].text, NULL, newer_cases[_i].echoes);
}
END_TEST

START_TEST(a_used_file_sees_the_special_variables_of_each_call)
{
    g_free(sv_test_write_model("inner.scad", "deep = $j; function inner() = deep;"));
    g_free(sv_test_write_model("used.scad", "use <inner.scad>\nx = [$k, inner()]; $fn = 7; top = 1; function "
                                            "g(n = 1) = [x, $fn, n * top]; echo(0);"));
    const char *text = "use <used.scad>\n$k = 1; $j = 1; top = 2; echo(g(), let($k = 2) g(), let($j = 3) "
                       "g(), g($fn = 3), g($fn));";
    const char *echoes = "[[1, 1], 7, 1], [[2, 1], 7, 1], [[1, 3], 7, 1], [[1, 1], 3, 1], [[1, 1], 7, 7]";
    sv_test_assert_echoes(text, &(SvLoadOptions){.openscad = _i ? "openscad" : NULL}, echoes);
}
END_TEST

START_TEST(an_expression_runs_with_named_values)
{
    const SvSetting label = {.kind = SV_SETTING_TEXT, .text = "a\"b"}, width = sv_setting_of_number(0.1);
    g_autoptr(SvLoneExpression) expression =
        sv_lone_expression_new("let(a = width) [a / 3, len(label), 2 * PI]", NULL);
    ck_assert(
        g_strv_equal(sv_lone_expression_names(expression), (const char *const[]){"label", "width", NULL}));
    g_auto(SvSetting) result = {0};
    ck_assert(sv_lone_expression_evaluate(expression, (const SvSetting *const[]){&label, &width},
                                          &(int64_t){1}, &result, NULL));
    const SvSetting expected = {.kind = SV_SETTING_VECTOR, .numbers = {0.1 / 3, 3, 2 * G_PI}, .count = 3};
    ck_assert(sv_setting_equal(&result, &expected));
}
END_TEST

static const struct {
    const char *text, *cause;
} bad_expressions[] = {
    {"wdth + 1", "wdth"},
    {"1 +", "syntax"},
    {"1; cube()", "syntax"},
    {"1 / 0", "finite"},
    {"[[1]]", "vector"},
    {"", "syntax"},
    {"rands(0, 1, 1)[0]", "rands"},
    {"$t", "$t"},
    {"1 // one", "comment"},
    {"import(\"a.json\")", "unknown function"},
    {"let(f = function(n) 1 + f(n + 1)) f(0)", "ecursion"},
    {"len([for (i = [1:1e5], j = [1:1e5]) if (false) 1])", "limit"},
    {"include <other.scad>\n1", "include"},
};

START_TEST(a_bad_expression_says_why)
{
    g_auto(SvSetting) result = {0};
    g_autoptr(GError) error = NULL;
    ck_assert(!sv_expression_evaluate(bad_expressions[_i].text, &result, &error));
    ck_assert_msg(strstr(error->message, bad_expressions[_i].cause), "%s", error->message);
}
END_TEST

Suite *sv_test_suite(void)
{
    TCase *tests;
    Suite *suite = sv_test_suite_new("semantics", &tests);
    tcase_add_loop_test(tests, it_means_what_openscad_does, 0, G_N_ELEMENTS(shared_cases));
    tcase_add_loop_test(tests, it_accepts_what_newer_versions_do, 0, G_N_ELEMENTS(newer_cases));
    tcase_add_loop_test(tests, a_used_file_sees_the_special_variables_of_each_call, 0, 2);
    tcase_add_test(tests, an_expression_runs_with_named_values);
    tcase_add_loop_test(tests, a_bad_expression_says_why, 0, G_N_ELEMENTS(bad_expressions));
    return suite;
}
