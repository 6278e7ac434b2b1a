-- title: Show what the search branches on, and how often a branch fails at once
-- ports: new-constraint, choice-point, failure
-- parameter: limit integer = 20, Show N rows
-- parameter: by_array flag, Add up the elements of each array
--
-- A variable whose branches nearly always fail at once has values that propagation could not
-- remove. A variable that is chosen deep in the tree and fails often may be worth choosing earlier.
WITH steps AS (
  -- Each decision of the search, with the kind of event that follows it. For the last decision on
  -- the way to a node, that is the node. A decision that a limit cut off leads to no node.
  SELECT port, variable_id, depth, lead(port) OVER (ORDER BY event) AS outcome
  FROM events
  WHERE port IN ('new-constraint', 'choice-point', 'solution', 'failure', 'skipped', 'back-to')
    AND (port != 'new-constraint'
         OR (decision_id IS NOT NULL AND kind IN ('annotated', 'default-search'))))
SELECT CASE WHEN :by_array AND instr(v.name, '[') > 1 AND v.name LIKE '%]' AND NOT v.introduced
            THEN substr(v.name, 1, instr(v.name, '[') - 1) ELSE v.name END AS variable,
       count(*) AS branches,
       sum(s.outcome IS 'failure') AS failed,
       round(100.0 * sum(s.outcome IS 'failure') / count(*), 1) AS failed_percent,
       min(s.depth) AS first_depth,
       round(avg(s.depth), 1) AS mean_depth
FROM steps s JOIN variables v ON v.id = s.variable_id
WHERE s.port = 'new-constraint' AND s.outcome NOT IN ('skipped', 'back-to')
GROUP BY 1
ORDER BY branches DESC, 1
LIMIT :limit;
