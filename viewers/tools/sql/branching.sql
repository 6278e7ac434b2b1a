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
         OR (decision_id IS NOT NULL AND kind IN ('annotated', 'default-search')))),
labelled AS (
  -- A solver that runs as a separate program gives only labels, such as `x[2] != 3`. Trimming a text
  -- of all its characters but the space takes off its last word.
  SELECT rtrim(rtrim(rtrim(rtrim(label, replace(label, ' ', ''))), '<>!=')) AS name, depth, kind
  FROM nodes
  WHERE NOT EXISTS (SELECT 1 FROM decisions) AND label LIKE '% % %' AND kind != 'skipped'),
branches AS (
  SELECT v.name, v.introduced, s.depth, s.outcome
  FROM steps s JOIN variables v ON v.id = s.variable_id
  WHERE s.port = 'new-constraint' AND s.outcome NOT IN ('skipped', 'back-to')
  UNION ALL
  SELECT name, name LIKE '(%', depth, kind FROM labelled)
SELECT CASE WHEN :by_array AND instr(name, '[') > 1 AND name LIKE '%]' AND NOT introduced
            THEN substr(name, 1, instr(name, '[') - 1) ELSE name END AS variable,
       count(*) AS branches,
       sum(outcome IS 'failure') AS failed,
       round(100.0 * sum(outcome IS 'failure') / count(*), 1) AS failed_percent,
       min(depth) AS first_depth,
       round(avg(depth), 1) AS mean_depth
FROM branches
GROUP BY 1
ORDER BY 2 DESC, 1
LIMIT :limit;
