% The primes up to N, by sifting: candidate(N).
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint candidate(+int), prime(+int).

done     @ candidate(1) <=> true.
generate @ candidate(N) <=> Next is N - 1, candidate(Next), prime(N).
sift     @ prime(I) \ prime(J) <=> J mod I =:= 0 | true.
