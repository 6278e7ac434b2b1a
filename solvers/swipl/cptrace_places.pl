/** <module> Finds the line of the user's program that is running, and declares it
*/
:- module(cptrace_places, [forget_places/0, current_place/1]).

:- use_module(library(prolog_stack)).
:- use_module(library(readutil)).
:- use_module(cptrace_events).

:- dynamic known_file/2, known_place/3.

forget_places :-
    retractall(known_file(_, _)),
    retractall(known_place(_, _, _)).

%!  current_place(-Pairs) is det.
%   Pairs give a declaration the innermost call in the user's own clauses, if there is one.
current_place(Pairs) :-
    prolog_current_frame(Frame),
    (   user_call(Frame, Clause, Counter)
    ->  (   known_place(Clause, Counter, Pairs)
        ->  true
        ;   declare_place(Clause, Counter, Pairs),
            assertz(known_place(Clause, Counter, Pairs))
        )
    ;   Pairs = []
    ).

user_call(Frame, Clause, Counter) :-
    prolog_frame_attribute(Frame, parent, Parent),
    (   prolog_frame_attribute(Parent, clause, Clause),
        clause_property(Clause, file(_)),
        clause_property(Clause, module(Module)),
        module_property(Module, class(user)),
        \+ sub_atom(Module, 0, _, _, cptrace),
        prolog_frame_attribute(Frame, pc, Counter)
    ->  true
    ;   user_call(Parent, Clause, Counter)
    ).

declare_place(Clause, Counter, [frame_id=Id]) :-
    clause_property(Clause, file(File)),
    (   catch(prolog_stack_frame_property(frame(0, clause(Clause, Counter), _), location(_:Line)),
              _, fail)
    ->  true
    ;   clause_property(Clause, line_count(Line))
    ),
    declare_file(File, FileId),
    fresh(frame, Id),
    declare([frame=json([id=Id, file_id=FileId, line=Line, end_line=Line])]).

declare_file(File, Id) :-
    known_file(File, Id),
    !.
declare_file(File, Id) :-
    fresh(file, Id),
    assertz(known_file(File, Id)),
    catch(read_file_to_string(File, Text, []), _, Text = ""),
    file_base_name(File, Name),
    declare([file=json([id=Id, name=Name, text=Text])]).
