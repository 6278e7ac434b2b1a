// The panel that draws one global constraint.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { grouped, placeText } from "../../format";
import { Menu, Toggle } from "../../parts/controls";
import { Sized } from "../../parts/figure";
import { Legend } from "../../parts/legend";
import { Panel } from "../../parts/panel";
import type { Constraint, State } from "./answers";
import { Circuit } from "./pictures/circuit";
import { Rectangles } from "./pictures/rectangles";
import { Tasks } from "./pictures/tasks";
import { ValueMatrix } from "./pictures/value_matrix";
import { fateWords, unlistedLegend } from "./values";

const places = { fixed: "sure to be covered", left: "may be covered", removed: "lost here" };
const shapes = {
  tasks: { Draw: Tasks, legend: { ...places, "outline solution": "earliest and shortest" } },
  values: { Draw: ValueMatrix, legend: fateWords },
  rectangles: {
    Draw: Rectangles,
    legend: {
      fixed: places.fixed,
      "outline solution": "lowest and smallest",
      "outline left": places.left,
      "outline removed": "narrowed here",
    },
  },
  circuit: {
    Draw: Circuit,
    legend: { fixed: "chosen", left: fateWords.left, removed: fateWords.removed },
  },
};

function choiceText(constraint: Constraint): string {
  return [placeText(constraint), constraint.indices, constraint.title].filter(Boolean).join(", ");
}

export function PicturePanel(props: {
  state: State;
  choose: (id: string) => void;
}): JSX.Element | null {
  const { picture, pictures, rejected } = props.state;
  const [large, setLarge] = useState(false);
  if (!picture) {
    return null;
  }
  const { Draw, legend } = shapes[picture.shape];
  const options = Object.fromEntries(pictures.map((each) => [each.constraint, choiceText(each)]));
  const failed = rejected?.constraint;
  const variables = Object.values(picture.parts).flatMap((part) => part ?? []);
  return (
    <Panel
      name={`picture ${picture.shape}${large ? " large" : ""}`}
      title={
        <Menu label="Picture" value={picture.constraint} options={options} choose={props.choose} />
      }
      tools={
        <>
          {failed && failed !== picture.constraint && failed in options && (
            <button onClick={() => props.choose(failed)}>Show the failed one</button>
          )}
          <Toggle label="Large" on={large} set={setLarge} />
        </>
      }
      hasFigure
      footer={
        <>
          <Legend items={{ ...legend, ...unlistedLegend(variables) }} />
          {picture.left_out > 0 && (
            <span class="note">
              {grouped(picture.left_out)} more are not drawn
              {picture.shape === "tasks" && ", and are not in the load"}.
            </span>
          )}
          {picture.notes.map((note) => (
            <span class="note">{note}</span>
          ))}
        </>
      }
    >
      <Sized>{(size) => <Draw parts={picture.parts} size={size} />}</Sized>
    </Panel>
  );
}
