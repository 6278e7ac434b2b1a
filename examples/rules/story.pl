% Allen's relations between three intervals of time: if A to B is First, and B to C is Second, then
% A to C may be Third. Generate the rules first:
%
%   cptrace rules generate tables/allen.csv --kind equality -o allen.pl
%   cptrace rules run allen.pl story.pl --query 'story(R1, R2, R3), labelling([R1, R2, R3])'
story(First, Second, Third) :-
    allen(First, Second, Third),
    dom(First, [oi, mi]),
    dom(Second, [b, m, bi, mi]).
