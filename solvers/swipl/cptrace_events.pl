/** <module> Writes a trace as JSON Lines, in step with Prolog's backtracking

Prolog backtracks without telling. So the count of steps written is kept twice, and only one copy is
undone. When the two differ, the trace goes back to the last choice point that still stands, and the
steps since then that still stand are written again.
*/
:- module(cptrace_events,
          [ open_trace/2, close_trace/1, fresh/2, declare/1, emit/1, emit_node/1, emit_failure/1 ]).

:- use_module(library(apply)).
:- use_module(library(http/json)).
:- use_module(library(lists)).
:- use_module(library(socket)).

%!  open_trace(+Target, +Model) is det.
%   Target is a file's name, or Host:Port.
open_trace(Target, Model) :-
    open_target(Target, Stream),
    set_stream(Stream, encoding(utf8)),
    nb_setval(cptrace_stream, Stream),
    nb_setval(cptrace_counts, counts{}),
    nb_setval(cptrace_at_leaf, false),
    current_prolog_flag(version_data, swi(Major, Minor, Patch, _)),
    atomic_list_concat([Major, Minor, Patch], '.', Version),
    write_line([ header=json([ solver='SWI-Prolog clpfd', solver_version=Version, model=Model,
                            depth_first= @(true), ends_with_summary= @(true),
                            ports=[ 'new-variable', 'new-constraint', post, awake, reduce, suspend,
                                    entail, reject, 'choice-point', 'back-to', solution, failure ]
                          ]) ]),
    b_setval(cptrace_position, position(0, none, [])),
    nb_setval(cptrace_steps, 0),
    emit_node('choice-point').

open_target(Host:Port, Stream) :-
    !,
    tcp_connect(Host:Port, Stream, []).
open_target(File, Stream) :-
    open(File, write, Stream).

%!  close_trace(+Exhausted) is det.
close_trace(Exhausted) :-
    nb_getval(cptrace_counts, Counts),
    (   get_dict(solution, Counts, _)
    ->  Status = satisfiable
    ;   Exhausted == true
    ->  Status = unsatisfiable
    ;   Status = unknown
    ),
    (   Exhausted == true, nb_getval(cptrace_at_leaf, false)
    ->  write_node(failure, _)
    ;   true
    ),
    write_line([summary=json([status=Status])]),
    nb_getval(cptrace_stream, Stream),
    close(Stream, [force(true)]).

%!  fresh(+Counter, -Number) is det.
%   Numbers from 0, which backtracking does not take back.
fresh(Counter, Number) :-
    nb_getval(cptrace_counts, Counts),
    Number = Counts.get(Counter, 0),
    Next is Number + 1,
    nb_setval(cptrace_counts, Counts.put(Counter, Next)).

%!  declare(+Pairs) is det.
%   Writes a line that backtracking does not undo.
declare(Pairs) :-
    catch_up,
    write_line(Pairs).

% If that fails, the program goes on untraced.
write_line(Pairs) :-
    nb_getval(cptrace_stream, Stream),
    catch(( json_write(Stream, json(Pairs), [width(0)]), nl(Stream) ),
          error(Fault, _),
          give_up(Stream, Fault)).

give_up(Stream, Fault) :-
    print_message(warning, format("cptrace: the trace ends here (~q)", [Fault])),
    close(Stream, [force(true)]),
    open_null_stream(Null),
    nb_setval(cptrace_stream, Null).

%!  emit(+Step) is det.
%   Step is a list of pairs, or decision(Variable, Relation, Value, Reduction).
emit(Step) :-
    catch_up,
    write_step(Step),
    b_getval(cptrace_position, position(_, Node, Steps)),
    advance(Node, [Step|Steps]).

write_step(decision(Variable, Relation, Value, Reduction)) :-
    !,
    fresh(decision, Id),
    write_line([port='new-constraint', decision=Id, variable=Variable, relation=Relation, value=Value]),
    write_line([port=post, decision=Id]),
    write_line([port=reduce, decision=Id|Reduction]),
    write_line([port=entail, decision=Id]).
write_step(Pairs) :-
    write_line(Pairs).

%!  emit_node(+Port) is det.
emit_node(Port) :-
    catch_up,
    write_node(Port, Id),
    b_getval(cptrace_position, position(_, Node, Steps)),
    (   Port == 'choice-point'
    ->  advance(Id, [])
    ;   advance(Node, Steps)
    ).

%!  emit_failure(+Steps) is det.
%   Writes the steps and a failure, unless a failure has just been written.
emit_failure(Steps) :-
    (   nb_getval(cptrace_at_leaf, true)
    ->  true
    ;   maplist(write_step, Steps),
        write_node(failure, _)
    ).

write_node(Port, Id) :-
    fresh(node, Id),
    write_line([port=Port, node=Id]),
    (   Port == solution -> fresh(solution, _) ; true ),
    (   Port == 'choice-point' -> true ; nb_setval(cptrace_at_leaf, true) ).

advance(Node, Steps) :-
    nb_getval(cptrace_steps, Count),
    Next is Count + 1,
    nb_setval(cptrace_steps, Next),
    b_setval(cptrace_position, position(Next, Node, Steps)).

catch_up :-
    b_getval(cptrace_position, position(Count, Node, Steps)),
    (   nb_getval(cptrace_steps, Count), nb_getval(cptrace_at_leaf, false)
    ->  true
    ;   emit_failure([]),
        nb_setval(cptrace_at_leaf, false),
        write_line([port='back-to', node=Node]),
        reverse(Steps, Oldest),
        maplist(write_step, Oldest),
        advance(Node, Steps)
    ).
