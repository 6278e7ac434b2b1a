/** <module> Traces a program that uses library(clpfd), for cptrace

    ?- cptrace(queens(8, Qs), 'queens.jsonl', [q=Qs]), fail.

Neither the program nor the library is changed. While the goal runs, two of the library's own
predicates are wrapped: the one that runs a propagator, and the one that branches. docs/prolog.md
says what the trace then holds.
*/
:- module(cptrace, [cptrace/2, cptrace/3]).

:- use_module(library(apply)).
:- use_module(library(clpfd)).
:- use_module(library(prolog_wrap)).
:- use_module(cptrace_domains).
:- use_module(cptrace_events).
:- use_module(cptrace_places).

% A clause whose constraints were expanded as it was loaded cannot be matched to its lines.
% SWI-Prolog 9.2 has another name for the flag.
:- set_prolog_flag(clpfd_goal_expansion, false).
:- create_prolog_flag(optimise_clpfd, false, [type(boolean)]).

% The same goes for maplist/2 and the like, which library(apply_macros) expands.
:- forall(( member(Head, [expand_apply(_, _), expand_apply(_, _, _, _)]),
            current_predicate(_, apply_macros:Head)
          ),
          wrap_predicate(apply_macros:Head, cptrace, _, fail)).

:- meta_predicate cptrace(0, +), cptrace(0, +, +).

attr_unify_hook(_, _).
attribute_goals(_) --> [].

%!  cptrace(:Goal, +Target) is nondet.
%!  cptrace(:Goal, +Target, +Names) is nondet.
%   Calls Goal, and traces it to a file or to the Host:Port of `cptrace listen`. The trace ends when
%   Goal has no more solutions, or is cut. Names is a list of Name = Term.
cptrace(Goal, Target) :-
    cptrace(Goal, Target, []).

cptrace(Goal, Target, Names) :-
    strip_module(Goal, _, Plain),
    functor(Plain, Model, _),
    current_prolog_flag(last_call_optimisation, Optimised),
    open_trace(Target, Model),
    forget_places,
    name_variables(Names),
    b_setval(cptrace_cause, none),
    b_setval(cptrace_unfinished, []),
    setup_call_catcher_cleanup(attach, traced(Goal), Ending, detach(Ending, Optimised)).

traced(Goal) :-
    call(Goal),
    report_all,
    emit_node(solution).

% A frame that last-call optimisation has dropped could not give its line.
attach :-
    set_prolog_flag(last_call_optimisation, false),
    wrap_predicate(clpfd:activate_propagator(Propagator), cptrace, Run, cptrace:run(Propagator, Run)),
    wrap_predicate(clpfd:choice_order_variable(_, _, Variable, _, _, _, _), cptrace, Branch,
                   ( cptrace:branch(Variable), Branch )).

detach(Ending, Optimised) :-
    unwrap_predicate(clpfd:activate_propagator/1, cptrace),
    unwrap_predicate(clpfd:choice_order_variable/7, cptrace),
    set_prolog_flag(last_call_optimisation, Optimised),
    (   Ending == fail -> close_trace(true) ; close_trace(false) ).

% The cause of the changes since the last event is `none`, branching(Record) or running(Id, Records).
branch(Variable) :-
    record_of(Variable, Record),
    report_all,
    emit_node('choice-point'),
    b_setval(cptrace_cause, branching(Record)).

% Binding a variable runs other propagators at once, so the one that did it sleeps meanwhile. It may
% even run again inside itself, and is then not entailed before its outermost run ends.
run(propagator(Term, State), Run) :-
    report_cause,
    b_getval(cptrace_cause, Outer),
    emit_for(Outer, suspend),
    activate(Term, State, Own),
    b_setval(cptrace_cause, Own),
    Own = running(Id, _),
    b_getval(cptrace_unfinished, Unfinished),
    b_setval(cptrace_unfinished, [Id|Unfinished]),
    (   call(Run)
    *-> report_cause,
        (   State == dead, \+ memberchk(Id, Unfinished)
        ->  emit_for(Own, entail)
        ;   emit_for(Own, suspend)
        ),
        b_setval(cptrace_unfinished, Unfinished),
        b_setval(cptrace_cause, Outer),
        emit_for(Outer, awake)
    ;   emit_failure([[port=reject, constraint=Id]]),
        fail
    ).

emit_for(none, _).
emit_for(running(Id, _), Port) :-
    emit([port=Port, constraint=Id]).

activate(_, State, Own) :-
    get_attr(State, cptrace, Own),
    !,
    Own = running(_, Records),
    maplist(report_outside, Records),
    emit_for(Own, awake).
activate(Term, State, running(Id, Records)) :-
    term_variables(Term, All),
    include(is_constrained, All, Variables),
    maplist(record_of, Variables, Records),
    maplist(report_outside, Records),
    functor(Term, Kind, _),
    text_of(Term, Records, Text),
    post(Kind, Text, Records, Id),
    put_attr(State, cptrace, running(Id, Records)).

is_constrained(Variable) :-
    (   fd_var(Variable) -> true ; get_attr(Variable, cptrace_domains, _) ).

text_of(Term, Records, Text) :-
    maplist(arg(3), Records, Variables),
    maplist(arg(2), Records, Names),
    copy_term_nat(Variables-Term, Names-Copy),
    term_variables(Copy, Others),
    maplist(=('_'), Others),
    format(string(Text), '~W', [Copy, [max_depth(14), spacing(next_argument)]]).

post(Kind, Text, Records, Id) :-
    fresh(constraint, Id),
    maplist(arg(1), Records, Scope),
    current_place(Place),
    declare([port='new-constraint', constraint=Id, kind=Kind, text=Text, scope=Scope|Place]),
    emit([port=post, constraint=Id]).

report_cause :-
    b_getval(cptrace_cause, Cause),
    report_cause(Cause).

report_cause(none).
report_cause(running(Id, Records)) :-
    maplist(report_change(Id), Records).
report_cause(branching(Record)) :-
    b_setval(cptrace_cause, none),
    (   take_change(Record, Reduction, Relation-Value)
    ->  arg(1, Record, Variable),
        emit(decision(Variable, Relation, Value, Reduction))
    ;   true
    ).

report_change(Id, Record) :-
    (   take_change(Record, Reduction, _)
    ->  emit([port=reduce, constraint=Id|Reduction])
    ;   true
    ).

% A change that no propagator made, as by `in` or a unification, is a constraint of its own.
report_outside(Record) :-
    (   take_change(Record, Reduction, _)
    ->  Record = variable(_, Name, _, Domain),
        fdset_to_range(Domain, Range),
        format(string(Text), '~w in ~W', [Name, Range, [module(clpfd)]]),
        post(in, Text, [Record], Id),
        emit([port=reduce, constraint=Id|Reduction]),
        emit([port=entail, constraint=Id])
    ;   true
    ).

report_all :-
    report_cause,
    all_records(Records),
    maplist(report_outside, Records).
