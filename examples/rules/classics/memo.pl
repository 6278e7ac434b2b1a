% The number of paths through a grid, modulo a prime, with each call remembered: paths(R, C, N).
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint paths(+int, +int, ?int).

remembered @ paths(R, C, Known) \ paths(R, C, N) <=> N = Known.
top        @ paths(0, _, N) ==> N = 1.
side       @ paths(_, 0, N) ==> N = 1.
inside     @ paths(R, C, N) ==> R > 0, C > 0 |
    Up is R - 1, Left is C - 1, paths(Up, C, A), paths(R, Left, B), N is (A + B) mod 1000003.
