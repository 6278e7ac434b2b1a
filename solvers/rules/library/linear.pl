% Linear equations and inequalities over the rationals, as in {2*X + Y = 3, X >= 0}.
%
% Variables are numbered. A sum is a list of Number-Coefficient, highest number first, in which
% number 0 stands for the constant 1. An equation defines its highest variable (Gauss). An
% inequality bounds it, and opposite bounds combine (Fourier), which can take exponential time.
:- module(linear, [{}/1, holds/1, project_attributes/2]).
:- use_module(library(chr)).
:- chr_constraint numbered/2, last_number/1, number_of/2, value_of/2, defined/2, mentions/2,
                  bound/5, gather/1, holds/1.

{A, B} :- !, {A}, {B}.
{A = B} :- !, state(A - B, =).
{A >= B} :- !, state(A - B, >=).
{A =< B} :- !, state(B - A, >=).
{A > B} :- !, state(A - B, >).
{A < B} :- !, state(B - A, >).
{Other} :- type_error(equation_or_inequality, Other).

state(Expression, Relation) :- sum_of(Expression, Sum), assume(Sum, Relation).

% Variables and their numbers.
known_number @ numbered(X, N) \ number_of(X, Own) <=> Own = N.
next_number  @ last_number(Last), number_of(X, N) <=> N is Last + 1, last_number(N), numbered(X, N).
first_number @ number_of(X, N) <=> N = 1, last_number(1), numbered(X, 1).
bound_outside   @ numbered(X, N) <=> nonvar(X) | sum_of(X, Sum), add([N-1], -1, Sum, D), assume(D, =).
unified_outside @ numbered(X, N) \ numbered(X, M) <=> add([N-1], -1, [M-1], D), assume(D, =).

% defined(N, Sum): N is a sum of lower variables. mentions(M, N): the definition of M has N.
look_up     @ defined(N, Sum) \ value_of(N, Value) <=> Value = Sum.
not_defined @ value_of(N, Value) <=> Value = [N-1].
mentioned_once @ mentions(M, N) \ mentions(M, N) <=> true.
substitute  @ defined(N, _) \ mentions(M, N), defined(M, Old) <=> reduced(Old, New), define(M, New).
solved_zero @ defined(N, []) \ numbered(X, N) <=> X = 0.
solved      @ defined(N, [0-Value]) \ numbered(X, N) <=> X = Value.

% bound(N, Sign, Rest, Constant, Relation): Sign * N + Rest + Constant is above 0, or at least 0.
bound_defined @ defined(N, _) \ bound(N, Sign, Rest, Constant, Relation) <=>
    bound_sum(N, Sign, Rest, Constant, Sum), assume(Sum, Relation).
weaker_bound @ bound(N, Sign, Rest, Kept, Own) \ bound(N, Sign, Rest, Constant, Relation) <=>
    ( Kept < Constant ; Kept =:= Constant, ( Own == (>) ; Relation == (>=) ) ) | true.
opposite_bounds @ bound(N, 1, Rest1, C1, R1), bound(N, -1, Rest2, C2, R2) ==>
    bound_sum(N, 1, Rest1, C1, Lower), bound_sum(N, -1, Rest2, C2, Upper),
    add(Lower, 1, Upper, Both), reduced(Both, Gap),
    (   R1 == (>=), R2 == (>=)
    ->  ( Gap == [] -> assume(Lower, =) ; assume(Gap, >=) )
    ;   assume(Gap, >)
    ).

% gather(List) takes the whole system out of the store.
gather_number     @ gather(All), numbered(X, N) <=> All = [numbered(X, N)|Rest], gather(Rest).
gather_mention    @ gather(_) \ mentions(_, _) <=> true.
gather_definition @ gather(All), defined(N, Sum) <=>
    add([N-1], -1, Sum, Zero), All = [Zero-(=)|Rest], gather(Rest).
gather_bound      @ gather(All), bound(N, Sign, Others, Constant, Relation) <=>
    bound_sum(N, Sign, Others, Constant, Sum), All = [Sum-Relation|Rest], gather(Rest).
gather_counter    @ gather(_) \ last_number(_) <=> true.
gather_end        @ gather(All) <=> All = [].

assume(Given, Relation) :-
    reduced(Given, Sum),
    (   constant(Sum, Value)
    ->  ( Relation == (=) -> Value =:= 0 ; call(Relation, Value, 0) )
    ;   Sum = [N-C|Others],
        (   Relation == (=)
        ->  Factor is -1 rdiv C, add([], Factor, Others, Definition), define(N, Definition)
        ;   Factor is 1 rdiv abs(C), Sign is sign(C), add([], Factor, Others, Scaled),
            split(Scaled, Rest, Constant), bound(N, Sign, Rest, Constant, Relation)
        )
    ).

define(N, Sum) :- note_mentions(Sum, N), defined(N, Sum).

note_mentions([], _).
note_mentions([N-_|Rest], M) :- ( N > 0 -> mentions(M, N) ; true ), note_mentions(Rest, M).

% With each defined variable replaced.
reduced([], []).
reduced([N-C|Rest], Sum) :-
    reduced(Rest, Others), value_of(N, Value),
    ( Value = [N-_] -> Own = Value ; reduced(Value, Own) ),
    add(Others, C, Own, Sum).

constant([], 0).
constant([0-Value], Value).

split(Sum, Rest, Constant) :- ( append(Rest, [0-Constant], Sum) -> true ; Rest = Sum, Constant = 0 ).

bound_sum(N, Sign, Rest, Constant, Sum) :- add([N-Sign|Rest], Constant, [0-1], Sum).

% add(A, K, B, Sum): Sum is A + K * B.
add(A, K, B, Sum) :-
    (   ( B == [] ; K =:= 0 )
    ->  Sum = A
    ;   B = [M-D|Bs],
        (   A = [N-C|As], N > M
        ->  Sum = [N-C|Rest], add(As, K, B, Rest)
        ;   ( A = [M-C|As] -> true ; C = 0, As = A ),
            Total is C + K * D,
            ( Total =:= 0 -> Sum = Rest ; Sum = [M-Total|Rest] ),
            add(As, K, Bs, Rest)
        )
    ).

sum_of(X, Sum) :- var(X), !, number_of(X, N), Sum = [N-1].
sum_of(K, Sum) :- number(K), !, Exact is rationalize(K), add([], Exact, [0-1], Sum).
sum_of(-A, Sum) :- !, sum_of(0 - A, Sum).
sum_of(A + B, Sum) :- !, sum_of(A, S), sum_of(B, T), add(S, 1, T, Sum).
sum_of(A - B, Sum) :- !, sum_of(A, S), sum_of(B, T), add(S, -1, T, Sum).
sum_of(A * B, Sum) :- ground(A), !, value(A, K), sum_of(B, S), add([], K, S, Sum).
sum_of(A * B, Sum) :- ground(B), !, sum_of(B * A, Sum).
sum_of(A / B, Sum) :- ground(B), !, value(B, K), Inverse is 1 rdiv K, sum_of(Inverse * A, Sum).
sum_of(Other, _) :- type_error(linear_expression, Other).

value(Ground, Value) :- sum_of(Ground, Sum), once(constant(Sum, Value)).

% Replaces the system by what it says of these variables alone, as holds/1 constraints. It states
% the system again with them numbered lowest, so that every other variable is eliminated first.
project_attributes(Variables, _) :-
    gather(Old),
    partition(is_numbered, Old, Numbers, System),
    length(Variables, Count),
    maplist(renumbered(Variables, Count, Numbers), System, Renumbered),
    maplist(assume_pair, Renumbered),
    gather(New),
    msort(New, Sorted),
    maplist(report(Variables, Count), Sorted).

is_numbered(numbered(_, _)).
assume_pair(Sum-Relation) :- assume(Sum, Relation).

renumbered(Variables, Count, Numbers, Sum-Relation, New-Relation) :-
    foldl(add_renumbered(Variables, Count, Numbers), Sum, [], New).

add_renumbered(Variables, Count, Numbers, N-C, Before, After) :-
    (   N =:= 0
    ->  M = 0
    ;   memberchk(numbered(X, N), Numbers), nth1(M, Variables, Y), Y == X
    ->  true
    ;   M is Count + N
    ),
    add(Before, C, [M-1], After).

report(Variables, Count, [N-Sign|Others]-Relation) :-
    (   N =< Count
    ->  nth1(N, Variables, X),
        Factor is -Sign, add([], Factor, Others, Right), expression(Right, Variables, Expression),
        ( Sign > 0 -> Name = Relation ; Relation == (>) -> Name = (<) ; Name = (=<) ),
        Constraint =.. [Name, X, Expression],
        ( Name == (=), number(Expression) -> X = Expression ; holds(Constraint) )
    ;   true
    ).

expression([], _, 0).
expression([N-C|Rest], Variables, Expression) :-
    product(N, C, Variables, First), foldl(extend(Variables), Rest, First, Expression).

extend(Variables, N-C, Before, After) :-
    Size is abs(C), product(N, Size, Variables, Product),
    ( C < 0 -> After = Before - Product ; After = Before + Product ).

product(N, C, Variables, Product) :-
    (   N =:= 0
    ->  Product = C
    ;   nth1(N, Variables, X), ( C =:= 1 -> Product = X ; C =:= -1 -> Product = -X ; Product = C * X )
    ).
