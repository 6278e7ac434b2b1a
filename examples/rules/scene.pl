% A line drawing that no solid object has. Each edge, seen from each end, is convex (plus), concave
% (minus), or hides what is to its left or right. Generate the junctions' rules first:
%
%   cptrace rules generate tables/{arrow,ell,fork,line}.csv --kind membership -o junctions.pl
%   cptrace rules run junctions.pl scene.pl --query 'scene(AF, AI, AB, CB, CD, ED, EF)'
scene(AF, AI, AB, CB, CD, ED, EF) :-
    arrow(AF, AB, AI), ell(BC, BA), arrow(CB, CD, CG), ell(DE, DC), arrow(ED, EG, EF),
    ell(FA, FE), fork(GH, GC, GE), arrow(HG, HI, HJ), fork(IA, IJ, IH), ell(JH, JI),
    line(AF, FA), line(AB, BA), line(AI, IA), line(IJ, JI), line(IH, HI), line(JH, HJ),
    line(GH, HG), line(GC, CG), line(GE, EG), line(EF, FE), line(ED, DE), line(CD, DC),
    line(CB, BC).
