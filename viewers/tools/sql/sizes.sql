-- title: Show how many constraints each line of the model became
-- ports: new-constraint
-- parameter: limit integer = 20, Show N lines
--
-- A line that becomes very many small constraints is often a global constraint written by hand.
WITH kinds AS (
  SELECT file, line, kind, count(*) AS constraints, max(json_array_length(scope)) AS widest
  FROM constraints
  GROUP BY file, line, kind),
ranked AS (
  SELECT *, first_value(kind) OVER (PARTITION BY file, line ORDER BY constraints DESC, kind) AS top
  FROM kinds)
SELECT file, line,
       sum(constraints) AS constraints,
       round(100.0 * sum(constraints) / (SELECT count(*) FROM constraints), 1) AS percent,
       max(widest) AS most_variables,
       top AS commonest_kind
FROM ranked
GROUP BY file, line
ORDER BY 3 DESC, file, line
LIMIT :limit;
