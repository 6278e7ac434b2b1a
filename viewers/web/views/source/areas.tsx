// The flame graph and the treemap, in which a part of the model is as large as its cost.
import { hierarchy, partition, treemap, type HierarchyRectangularNode } from "d3-hierarchy";
import type { JSX } from "preact";
import type { CostNode } from "../../answers";
import { fitted, shortPlace, sum } from "../../format";
import { samePlace } from "../../parts/controls";
import { Figure, type Size } from "../../parts/figure";
import { heat } from "../../parts/legend";
import { Notice } from "../../parts/panel";
import { useSelection } from "../../selection";
import { costMeasures, costText, usefulShare, type CostMeasure } from "./measure";

interface AreasProps {
  node: CostNode;
  measure: CostMeasure;
  flame: boolean;
  size: Size;
  choose: (node: CostNode) => void;
}

const titleHeight = 19;

function layOut({ node, measure, flame, size }: AreasProps): HierarchyRectangularNode<CostNode>[] {
  const weight = (each: CostNode): number => each[measure] ?? 0;
  const root = hierarchy(node)
    .sum((each) => Math.max(0, weight(each) - sum((each.children ?? []).map(weight))))
    .sort((a, b) => (b.value ?? 0) - (a.value ?? 0));
  const height = Math.min(size.height, 44 * (root.height + 1));
  const laid = flame
    ? partition<CostNode>().size([size.width, height])(root)
    : treemap<CostNode>()
        .size([size.width, size.height])
        .paddingOuter(3)
        .paddingTop((each) => (each.y1 - each.y0 > 2 * titleHeight ? titleHeight : 3))(root);
  return laid.descendants().filter((each) => each.x1 - each.x0 >= 1.5 && each.y1 - each.y0 >= 1.5);
}

/** The colour is the share of wake-ups that did nothing. */
export function Areas(props: AreasProps): JSX.Element {
  const { node, measure, flame, size, choose } = props;
  const selection = useSelection();
  if (!node[measure]) {
    return <Notice>The trace shows no {costMeasures[measure]} here.</Notice>;
  }
  return (
    <Figure label={flame ? "Flame graph" : "Treemap"} size={size}>
      {layOut(props).map(({ data, x0, x1, y0, y1, children }) => {
        const name =
          data.kind !== "index" && data.kind !== "constraint" && data.line
            ? `${shortPlace(data)}: ${data.name}`
            : data.name;
        const colour = heat(1 - (usefulShare(data) ?? 1));
        const titled = y1 - y0 > (children && !flame ? 2 * titleHeight : 15);
        const chosen = data.kind === "line" && samePlace(data, selection);
        return (
          <g class="clickable" data-tip={`${name}\n${costText(data)}`} onClick={() => choose(data)}>
            <rect
              class={`cell ${colour} ${chosen ? "chosen" : ""}`}
              x={x0}
              y={y0}
              width={x1 - x0}
              height={y1 - y0}
            />
            {titled && (
              <text class={`on-${colour}`} x={x0 + 5} y={flame ? (y0 + y1) / 2 : y0 + 10}>
                {fitted(name, x1 - x0 - 8)}
              </text>
            )}
          </g>
        );
      })}
    </Figure>
  );
}
