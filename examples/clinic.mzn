% A week of shifts for three doctors. It has no solution.
enum Doctor = {Ada, Ben, Cy};
enum Shift = {Day, Night, Off};
array[Doctor, 1..5] of var Shift: shift;
constraint :: "day cover" forall (d in 1..5) (exists (p in Doctor) (shift[p, d] = Day));
constraint :: "night cover" forall (d in 1..5) (exists (p in Doctor) (shift[p, d] = Night));
constraint :: "a day off" forall (p in Doctor) (exists (d in 1..5) (shift[p, d] = Off));
constraint :: "course" forall (d in 3..4) (shift[Ada, d] = Off);
constraint :: "no nights" forall (d in 1..3) (shift[Ben, d] != Night /\ shift[Cy, d + 2] != Night);
output ["\(p): \(shift[p, ..])\n" | p in Doctor];
