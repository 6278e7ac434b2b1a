% How many trays of bread and of cake to bake on each day.
enum Day;
array[Day] of int: orders;
int: oven_hours;

array[Day] of var 0..8: bread;
array[Day] of var 0..4: cake;

constraint forall (day in Day) (4 * bread[day] + 3 * cake[day] >= orders[day]);
constraint forall (day in Day) (bread[day] + 2 * cake[day] <= oven_hours);
constraint sum(cake) >= 4;

solve :: int_search(bread ++ cake, input_order, indomain_min) minimize sum(bread);
