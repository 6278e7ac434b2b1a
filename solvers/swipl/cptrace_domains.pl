/** <module> A copy of each domain as the trace knows it, from which reductions are found

A record is variable(Id, Name, Variable, Domain), whose Domain is an FD set that backtracking restores.
*/
:- module(cptrace_domains, [name_variables/1, record_of/2, all_records/1, take_change/3]).

:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(cptrace_events).

attr_unify_hook(_, _).
attribute_goals(_) --> [].

%!  name_variables(+Names) is det.
%   Each is Name = Term. The variables in a list are named as the elements of an array.
name_variables(Names) :-
    b_setval(cptrace_records, []),
    b_setval(cptrace_names, Names).

name_in(Term, [], Variable) :-
    Term == Variable.
name_in(Term, [Index|Indices], Variable) :-
    is_list(Term),
    nth1(Index, Term, Element),
    name_in(Element, Indices, Variable).

name_of(Variable, Id, Name) :-
    b_getval(cptrace_names, Names),
    (   member(Base = Term, Names), name_in(Term, Indices, Variable)
    ->  atomic_list_concat(Indices, ',', Index),
        (   Indices == [] -> Name = Base ; format(atom(Name), '~w[~w]', [Base, Index]) )
    ;   format(atom(Name), '_~d', [Id])
    ).

%!  record_of(+Variable, -Record) is det.
%   A variable is declared when it is first met, with the domain that it has then.
record_of(Variable, Record) :-
    get_attr(Variable, cptrace_domains, Record),
    !.
record_of(Variable, Record) :-
    fresh(variable, Id),
    name_of(Variable, Id, Name),
    fd_set(Variable, Domain),
    Record = variable(Id, Name, Variable, Domain),
    put_attr(Variable, cptrace_domains, Record),
    b_getval(cptrace_records, Records),
    b_setval(cptrace_records, [Record|Records]),
    ranges(Domain, Ranges),
    declare([port='new-variable', variable=Id, name=Name, domain=Ranges]).

all_records(Records) :-
    b_getval(cptrace_records, Records).

%!  take_change(+Record, -Reduction, -Decision) is semidet.
%   Fails unless the variable has lost values. Decision is the Relation-Value that best says which.
take_change(Record, [variable=Id, values=Ranges, events=Events], Decision) :-
    Record = variable(Id, _, Variable, Before),
    fd_set(Variable, Current),
    Current \== Before,
    fdset_subtract(Before, Current, Removed),
    \+ empty_fdset(Removed),
    fdset_intersection(Before, Current, After),
    setarg(4, Record, After),
    ranges(Removed, Ranges),
    findall(Event, raised(Event, Before, After), Events),
    decision(Removed, Before, After, Decision).

raised(min, Before, After) :- \+ ( fdset_min(Before, Low), fdset_min(After, Low) ).
raised(max, Before, After) :- \+ ( fdset_max(Before, High), fdset_max(After, High) ).
raised(minmax, Before, After) :- once(( raised(min, Before, After) ; raised(max, Before, After) )).
raised(val, _, After) :- fdset_size(After, 1).
raised(dom, _, _).

decision(_, _, After, (=)-Value) :- fdset_size(After, 1), !, fdset_min(After, Value).
decision(Removed, _, _, '!='-Value) :- fdset_size(Removed, 1), !, fdset_min(Removed, Value).
decision(_, Before, After, (>=)-Low) :- raised(min, Before, After), !, fdset_min(After, Low).
decision(_, _, After, '<='-High) :- fdset_max(After, High).

% A trace has 64-bit values, so its ends stand for all beyond them.
ranges(Set, []) :-
    empty_fdset(Set),
    !.
ranges(Set, [[From, To]|Ranges]) :-
    fdset_parts(Set, Low, High, Rest),
    maplist(within_64_bits, [Low, High], [From, To]),
    ranges(Rest, Ranges).

within_64_bits(inf, Value) :- !, Value is -(2 ** 63).
within_64_bits(sup, Value) :- !, Value is 2 ** 63 - 1.
within_64_bits(Integer, Value) :- Value is max(-(2 ** 63), min(2 ** 63 - 1, Integer)).
