// The attributes of events, as numbers that can be sorted and plotted.
import type { SampledEvent } from "../../answers";
import { grouped, largest, placeText, smallest } from "../../format";

export const attributes = {
  port: "port",
  event: "number",
  constraint: "constraint",
  variable: "variable",
  depth: "depth",
  minimum: "minimum",
  size: "size",
};

export type Attribute = keyof typeof attributes;

const ports = (
  "new-variable new-constraint post awake schedule reduce suspend entail reject remove restore " +
  "choice-point back-to failure solution skipped restart nogood annotation level"
).split(" ");

export function portAt(position: number): string {
  return ports[position] ?? "";
}

export function valueOf(event: SampledEvent, attribute: Attribute): number | undefined {
  switch (attribute) {
    case "port":
      return ports.indexOf(event.port);
    case "constraint":
      return event.constraint_id ?? undefined;
    case "variable":
      return event.variable_id;
    default:
      return event[attribute];
  }
}

export function extentOf(events: SampledEvent[], attribute: Attribute): [number, number] {
  const values = events.flatMap((event) => valueOf(event, attribute) ?? []);
  return values.length > 0 ? [smallest(values), largest(values, -Infinity)] : [0, 0];
}

export function eventText(event: SampledEvent): string {
  return [
    `Event ${grouped(event.event)}: ${event.port}, at depth ${event.depth}`,
    event.constraint && `${event.line ? `${placeText(event)}: ` : ""}${event.text ?? "a decision"}`,
    event.variable &&
      event.variable +
        (event.size ? ` has ${grouped(event.size)} values from ${event.minimum}` : ""),
  ]
    .filter(Boolean)
    .join("\n");
}
