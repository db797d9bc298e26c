function sum(v, i = 0, s = 0) = i < len(v) ? sum(v, i + 1, s + v[i]) : s;
function grow(n, a = []) = n ? let($n = n) grow(n - 1, concat(a, [n]), extra = 1) : [each a, $n];
f = let(g = function(n, $k = 1) n ? g(n - 1, $k = 2) : $k) g;
o = object(object(a = 1), [["b", [1, 2]], ["a"]], c = f);
echo(sum(grow(20)), f(2), o, o.b.yx, has_key(o, "a"), [for (k = o, c = "é!") str(k, c)], [for (i = 0; i < 2; i = i + 1) each [i:2]]);
echo([[1, 2], [3, 4]] * [[1, 0], [0, 1]] * [1, 2] / 2 - [1, "a"], [1] < [2], "a" >= "b", 5 % 3 | 2, chr([65:67]), ord("a"));
echo(search("ab", [["a"], ["b"]], 0), search([1], [1], 1, 0), lookup(1, [[0, 1], [2, 3]]), rands(0, 1, 2, 7), cross([1, 2, 3], [3, 2, 1]));
echo(norm([1]), min(1, 2), max([1]), sin(30), tan(90), atan2(1, 2), log(2, 8), is_undef(q), version_num(), parent_module(0));
o = object(a = 1, f = function(n, this) n ? this.f(n - 1) : this.a); echo(o.f(2), o["f"] == o.f);
