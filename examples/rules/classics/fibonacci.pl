% Fibonacci numbers from the bottom up, keeping the last two: up_to(N).
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint up_to(+int), fib(+int, +int).

start @ up_to(_) ==> fib(0, 0), fib(1, 1).
next  @ up_to(Last), fib(M, B) \ fib(N, A) <=> M =:= N + 1, M < Last |
    Next is M + 1, Sum is A + B, fib(Next, Sum).
