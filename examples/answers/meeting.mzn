% A meeting starts at a full hour, when neither room is booked.
enum Room = {Attic, Hall, Studio};
var 8..18: start;
var 1..2: hours;
var Room: room;

constraint start + hours <= 10 \/ (start >= 13 /\ start + hours <= 17);
constraint hours = 2;
constraint room = Attic -> start >= 14;
