-- title: Deep failures
-- ports: failure, choice-point
-- parameter: min_depth integer = 3, From this depth
-- parameter: label text = 'it''s', With this label
-- parameter: share number
-- parameter: all flag
-- finding: Node {node} fails at depth {depth},
--   which is deep.
-- advice: Branch on something else.
SELECT node, depth FROM nodes WHERE depth >= :min_depth OR :all OR label = :label;
