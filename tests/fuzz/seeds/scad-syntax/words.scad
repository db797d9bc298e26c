include <a/b.scad> use <c.ttf>
/* [One] [Two] */
side = "l\u00e9ft\n"; // [left:Left, "a, b":Both]
corner = [1.e2, -.5, 0x1F]; // [-5:0.5:5]
function f(a, b = 2,) = let(c = a) assert(c, "m") echo(c) c ? -f(b)[0].x ^ 2 : function(d) !d || d << 1 & ~2;
module m() { if (true) %#children(); else *!for (i = [0:2], j = [each [1], for (k = 0; k < 1; k = k + 1) if (k) k else undef]) ; }
