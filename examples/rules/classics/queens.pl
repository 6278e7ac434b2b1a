% N queens, by a disjunction in the body of a rule: queens(N).
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint place(+int, +int), try(+int, +int), queen(+int, +int).

placed   @ place(0, _) <=> true.
row      @ place(Row, N) <=> try(Row, N), Next is Row - 1, place(Next, N).
column   @ try(Row, Column) <=> Column > 0, ( queen(Row, Column) ; Next is Column - 1, try(Row, Next) ).
straight @ queen(_, Column), queen(_, Column) <=> fail.
diagonal @ queen(R1, C1), queen(R2, C2) <=> abs(R1 - R2) =:= abs(C1 - C2) | fail.

queens(N) :- place(N, N).
