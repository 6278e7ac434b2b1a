-- title: List the solutions, with what each gained and how much search it took
-- ports: choice-point, solution, failure
-- parameter: last integer = 50, Show the last N solutions
--
-- Many small gains suggest a better value order. A long wait suggests restarts.
WITH visited AS (
  SELECT node, kind, depth, objective,
         count(*) OVER so_far AS nodes,
         sum(kind = 'failure') OVER so_far AS failures
  FROM nodes
  WHERE kind != 'skipped'
  WINDOW so_far AS (ORDER BY event ROWS UNBOUNDED PRECEDING)),
found AS (
  SELECT row_number() OVER in_order AS solution, node, depth, objective,
         CASE WHEN typeof(lag(objective) OVER in_order) = 'real'
           THEN CAST(printf('%.9g', abs(objective - lag(objective) OVER in_order)) AS REAL)
           ELSE abs(objective - lag(objective) OVER in_order) END AS gain,
         nodes - lag(nodes, 1, 0) OVER in_order AS nodes_to_find,
         failures - lag(failures, 1, 0) OVER in_order AS failures_to_find
  FROM visited
  WHERE kind = 'solution'
  WINDOW in_order AS (ORDER BY nodes))
SELECT * FROM (SELECT * FROM found ORDER BY solution DESC LIMIT :last) ORDER BY solution;
