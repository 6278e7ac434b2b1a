a(X,1), a(Y,2), b([X|_]), (X = Y ; X = f(Y), Y = 0'a), findall(C, find_chr_constraint(C), L)
:- chr_constraint a(?, +int), b/1.
:- op(700, xfx, ~>).
one @ a(X, N) # I \ a(X, M) <=> N < M, K is M - N | a(X, K) pragma passive(I).
b([X|_]), a(X, N) ==> member(Y, [1, 2]), \+ Y = N | format('~w ~2f~t~9|~n', [X ~> "s", 1r3]).
