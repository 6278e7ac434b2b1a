#include <cptrace/solvers/rules/engine/builtins.hpp>

namespace cptrace::rules {

// A helper takes the list as its first argument, so that the last item leaves no choice behind.
std::string_view built_in_clauses() {
    return R"prolog(
% Control. '$control' runs a goal that was built at run time, and cuts back to a height.
'$control'(G, _) :- var(G), !, call(G).
'$control'((A, B), H) :- !, '$control'(A, H), '$control'(B, H).
'$control'((A ; B), H) :- nonvar(A), A = (C -> T), !, ( C -> '$control'(T, H) ; '$control'(B, H) ).
'$control'((A ; B), H) :- !, ( '$control'(A, H) ; '$control'(B, H) ).
'$control'('|'(A, B), H) :- !, '$control'((A ; B), H).
'$control'((C -> T), H) :- !, ( C -> '$control'(T, H) ).
'$control'(\+ G, _) :- !, \+ G.
'$control'(!, H) :- !, '$cut'(H).
'$control'(G, _) :- G =.. [call, Closure|More], !, '$extend'(Closure, More, Whole), call(Whole).
'$control'(G, _) :- call(G).
'$extend'(G, More, Whole) :- nonvar(G), G = _:Inner, !, '$extend'(Inner, More, Whole).
'$extend'(G, More, Whole) :- G =.. Parts, append(Parts, More, All), Whole =.. All.
'$project'(Values) :- term_variables(Values, Free), once(project_attributes(Free, [])).
not(G) :- \+ G.
once(G) :- G, !.
time(G) :- G.
ignore(G) :- ( G -> true ; true ).
forall(C, A) :- \+ ( C, \+ A ).
otherwise.
repeat.
repeat :- repeat.
findall(T, G, L) :- '$open_bag', ( G, '$add_to_bag'(T), fail ; '$close_bag'(L) ).
_ ^ G :- G.
bagof(T, Quantified, L) :-
    '$bound_in'(Quantified, T, Bound, G),
    term_variables(Bound, Hidden), term_variables(G, All), exclude('$in_set'(Hidden), All, Free),
    findall(Free-T, G, Pairs), keysort(Pairs, Sorted), '$group'(Sorted, Free, L).
'$bound_in'(Q, Before, After, G) :-
    ( nonvar(Q), Q = V ^ Inner -> '$bound_in'(Inner, Before-V, After, G) ; After = Before, G = Q ).
'$group'([Key-T|Pairs], Free, L) :-
    partition('$has_key'(Key), Pairs, Same, Others),
    (   pairs_keys_values(Same, Keys, Ts), maplist(=(Key), Keys), Free = Key, L = [T|Ts],
        ( Others == [] -> ! ; true )
    ;   '$group'(Others, Free, L)
    ).
'$has_key'(Key, Own-_) :- Key =@= Own.
setof(T, G, S) :- bagof(T, G, L), sort(L, S).
assertion(G) :- ( \+ \+ G -> true ; throw(assertion_failed(G)) ).
aggregate_all(count, G, N) :- !, findall(x, G, L), length(L, N).
aggregate_all(sum(E), G, S) :- !, findall(E, G, L), sum_list(L, S).
aggregate_all(max(E), G, M) :- !, findall(E, G, L), max_list(L, M).
aggregate_all(min(E), G, M) :- !, findall(E, G, L), min_list(L, M).
aggregate_all(bag(E), G, L) :- !, findall(E, G, L).
aggregate_all(set(E), G, S) :- !, findall(E, G, L), sort(L, S).
aggregate_all(Other, _, _) :- '$refuse'('count, sum, max, min, bag or set', Other).
instantiation_error(_) :- throw(instantiation_error).
type_error(Type, Value) :- '$refuse'(Type, Value).
domain_error(Domain, Value) :- '$refuse'(Domain, Value).

% The store.
find_chr_constraint(C) :- '$constraints'(C, All), member(C, All).
current_chr_constraint(C) :- ( nonvar(C), C = _:Own -> true ; Own = C ), find_chr_constraint(Own).
chr_show_store(_) :- forall(find_chr_constraint(C), ( print(C), nl )).

% Dynamic predicates and global variables.
'$dynamic'(G) :- '$height'(H), clause(G, Body), '$control'(Body, H).
clause(Head, Body) :- '$clauses'(Head, All), member(_-(Head :- Body), All).
retract(C) :-
    ( nonvar(C), C = (Head :- Body) -> true ; Head = C, Body = true ),
    '$clauses'(Head, All), member(N-(Head :- Body), All), '$erase'(Head, N).
retractall(Head) :- forall(retract((Head :- _)), true).
nb_setval(Key, V) :- retractall('$global'(Key, _)), assertz('$global'(Key, V)).
nb_getval(Key, V) :-
    ( clause('$global'(Key, Own), _) -> V = Own ; '$refuse'('a global variable that is set', Key) ).

% Numbers and terms.
between(Low, High, X) :-
    (   \+ integer(Low) -> '$refuse'('an integer', Low)
    ;   Low =< High, ( var(X) -> '$between'(Low, High, X) ; X >= Low, X =< High )
    ).
'$between'(Low, High, X) :-
    ( Low =:= High -> X = Low ; ( X = Low ; Next is Low + 1, '$between'(Next, High, X) ) ).
succ(A, B) :- ( var(A) -> B > 0, A is B - 1 ; B is A + 1 ).
plus(A, B, C) :- ( var(C) -> C is A + B ; var(B) -> B is C - A ; A is C - B ).
random_between(Low, High, X) :- X is Low + random(High - Low + 1).
arg(N, T, A) :- ( var(N) -> functor(T, _, Arity), between(1, Arity, N) ; true ), '$arg'(N, T, A).
'?='(A, B) :- ( A == B -> true ; A \= B ).
A =@= B :- '$numbered'(A, Own), '$numbered'(B, Other), Own == Other.
A \=@= B :- \+ A =@= B.
'$numbered'(T, Copy) :- copy_term(T, Copy), term_variables(Copy, Vs), foldl('$number', Vs, 0, _).
'$number'('$variable'(N), N, Next) :- Next is N + 1.
subsumes_term(General, T) :-
    copy_term(General-T, G-S), term_variables(S, Vs), foldl('$number', Vs, 0, _), G = S.
sub_term(S, T) :- ( S = T ; compound(T), arg(_, T, A), sub_term(S, A) ).

% Text.
writeln(T) :- write(T), nl.
tab(N) :- Count is max(N, 0), format('~*c', [Count, 32]).
flush_output.
format(F) :- format(F, []).
format(To, F, Arguments) :-
    (   nonvar(To), To = atom(A) -> '$format'(F, Arguments, A)
    ;   To == user_output -> format(F, Arguments)
    ;   '$refuse'('atom(A) or user_output', To)
    ).
atom_length(A, N) :- atom_codes(A, Codes), length(Codes, N).
char_code(Character, Code) :- atom_codes(Character, [Code]).
number_codes(N, Codes) :- ( var(N) -> atom_codes(A, Codes), atom_number(A, N) ; atom_codes(N, Codes) ).
atomic_list_concat(Parts, Whole) :- atomic_list_concat(Parts, '', Whole).
atom_concat(A, B, Whole) :-
    (   nonvar(A), nonvar(B) -> atomic_list_concat([A, B], Whole)
    ;   atom_codes(Whole, Codes), append(As, Bs, Codes), atom_codes(A, As), atom_codes(B, Bs)
    ).

% Lists.
member(X, [Y|Ys]) :- '$member'(Ys, Y, X).
'$member'(_, X, X).
'$member'([Y|Ys], _, X) :- '$member'(Ys, Y, X).
append([], L, L).
append([X|Xs], L, [X|Ys]) :- append(Xs, L, Ys).
append([], []).
append([L|Ls], All) :- append(L, Rest, All), append(Ls, Rest).
select(X, [Y|Ys], Rest) :- '$select'(Ys, Y, X, Rest).
'$select'(Ys, X, X, Ys).
'$select'([Z|Zs], Y, X, [Y|Rest]) :- '$select'(Zs, Z, X, Rest).
selectchk(X, L, Rest) :- select(X, L, Own), !, Rest = Own.
permutation(L, P) :- '$same_length'(L, P), '$permutation'(L, P).
'$same_length'([], []).
'$same_length'([_|As], [_|Bs]) :- '$same_length'(As, Bs).
'$permutation'([], []).
'$permutation'([X|Xs], [Y|Ys]) :- select(Y, [X|Xs], Rest), '$permutation'(Rest, Ys).
length(L, N) :-
    '$skip_list'(L, Known, Tail),
    (   Tail == [] -> N = Known
    ;   nonvar(Tail) -> '$refuse'('a list', L)
    ;   between(Known, inf, N), More is N - Known, functor(T, f, More), T =.. [_|Tail]
    ).
reverse(L, R) :- '$reverse'(L, [], R).
'$reverse'([], R, R).
'$reverse'([X|Xs], Done, R) :- '$reverse'(Xs, [X|Done], R).
nth0(N, L, X) :- '$nth'(L, 0, N, X).
nth1(N, L, X) :- '$nth'(L, 1, N, X).
'$nth'([Y|Ys], At, N, X) :-
    (   var(N) -> ( N = At, X = Y ; Next is At + 1, '$nth'(Ys, Next, N, X) )
    ;   N =:= At -> X = Y
    ;   N > At, Next is At + 1, '$nth'(Ys, Next, N, X)
    ).
last(L, X) :- append(_, [Y], L), !, X = Y.
numlist(Low, High, L) :- Low =< High, findall(X, between(Low, High, X), L).
sum_list(L, S) :- foldl('$combine'(+), L, 0, S).
sumlist(L, S) :- sum_list(L, S).
max_list([X|Xs], M) :- First is X, foldl('$combine'(max), Xs, First, M).
min_list([X|Xs], M) :- First is X, foldl('$combine'(min), Xs, First, M).
'$combine'(Function, X, Before, After) :- E =.. [Function, Before, X], After is E.
max_member(M, L) :- sort(0, @>=, L, [M|_]).
min_member(M, L) :- msort(L, [M|_]).
delete([], _, []).
delete([Y|Ys], X, L) :- ( Y \= X -> L = [Y|Rest] ; L = Rest ), delete(Ys, X, Rest).
subset([], _).
subset([X|Xs], L) :- memberchk(X, L), subset(Xs, L).
subtract([], _, []).
subtract([X|Xs], L, R) :- ( memberchk(X, L) -> R = Rest ; R = [X|Rest] ), subtract(Xs, L, Rest).
intersection([], _, []).
intersection([X|Xs], L, R) :- ( memberchk(X, L) -> R = [X|Rest] ; R = Rest ), intersection(Xs, L, Rest).
union(A, B, U) :- subtract(A, B, Own), append(Own, B, U).
list_to_set([], []).
list_to_set([X|Xs], [X|Set]) :- exclude(==(X), Xs, Rest), list_to_set(Rest, Set).
flatten(L, Flat) :- '$flatten'(L, Own, []), Flat = Own.
'$flatten'(T, L, Rest) :-
    (   T == [] -> L = Rest
    ;   nonvar(T), T = [X|Xs] -> '$flatten'(X, L, Middle), '$flatten'(Xs, Middle, Rest)
    ;   L = [T|Rest]
    ).
sort(L, S) :- sort(0, @<, L, S).
msort(L, S) :- sort(0, @=<, L, S).
keysort(L, S) :- sort(1, @=<, L, S).
predsort(P, L, S) :-
    (   L = [_, _|_]
    ->  length(L, N), Half is N // 2, length(Front, Half), append(Front, Back, L),
        predsort(P, Front, As), predsort(P, Back, Bs), '$merge'(As, Bs, P, S)
    ;   S = L
    ).
'$merge'([], Bs, _, Bs).
'$merge'([A|As], Others, P, S) :-
    (   Others = [B|Bs]
    ->  once(call(P, Order, A, B)),
        (   Order == (<) -> S = [A|Rest], '$merge'(As, Others, P, Rest)
        ;   Order == (>) -> S = [B|Rest], '$merge'([A|As], Bs, P, Rest)
        ;   '$merge'([A|As], Bs, P, S)
        )
    ;   S = [A|As]
    ).
pairs_keys_values([], [], []).
pairs_keys_values([K-V|Pairs], [K|Ks], [V|Vs]) :- pairs_keys_values(Pairs, Ks, Vs).
pairs_keys(Pairs, Ks) :- pairs_keys_values(Pairs, Ks, _).
pairs_values(Pairs, Vs) :- pairs_keys_values(Pairs, _, Vs).

% Sorted sets.
list_to_ord_set(L, S) :- sort(L, S).
ord_memberchk(X, S) :- member(Y, S), X == Y, !.
ord_subset(A, B) :- ord_subtract(A, B, []).
ord_union(A, B, U) :- append(A, B, All), sort(All, U).
ord_add_element(S, X, U) :- sort([X|S], U).
ord_del_element(S, X, R) :- exclude(==(X), S, R).
ord_intersection(A, B, I) :- include('$in_set'(B), A, I).
ord_subtract(A, B, D) :- exclude('$in_set'(B), A, D).
'$in_set'(S, X) :- ord_memberchk(X, S).

% Goals over lists.
maplist(G, As) :- '$map'(As, G).
'$map'([], _).
'$map'([A|As], G) :- call(G, A), '$map'(As, G).
maplist(G, As, Bs) :- '$map'(As, Bs, G).
'$map'([], [], _).
'$map'([A|As], [B|Bs], G) :- call(G, A, B), '$map'(As, Bs, G).
maplist(G, As, Bs, Cs) :- '$map'(As, Bs, Cs, G).
'$map'([], [], [], _).
'$map'([A|As], [B|Bs], [C|Cs], G) :- call(G, A, B, C), '$map'(As, Bs, Cs, G).
foldl(G, L, Before, After) :- '$fold'(L, G, Before, After).
'$fold'([], _, V, V).
'$fold'([X|Xs], G, Before, After) :- call(G, X, Before, Next), '$fold'(Xs, G, Next, After).
include(G, L, In) :- partition(G, L, In, _).
exclude(G, L, Out) :- partition(G, L, _, Out).
partition(G, L, In, Out) :- '$partition'(L, G, In, Out).
'$partition'([], _, [], []).
'$partition'([X|Xs], G, In, Out) :-
    ( call(G, X) -> In = [X|Ins], Out = Outs ; In = Ins, Out = [X|Outs] ),
    '$partition'(Xs, G, Ins, Outs).
)prolog";
}

} // namespace cptrace::rules
