import type { JSX } from "preact";
import type { Cost, Profile, ProfileRow } from "../../answers";
import { brief, grouped, percent } from "../../format";
import { samePlace } from "../../parts/controls";
import { ShareBar } from "../../parts/legend";
import { Notice } from "../../parts/panel";
import { Table, type Column } from "../../parts/table";
import { select, useSelection } from "../../selection";
import { bestMeasure, shareOf, usefulShare } from "./measure";

function countColumn(title: string, key: "wakeups" | "failures"): Column<Cost> {
  return { title, value: (row) => row[key], show: (row) => brief(row[key]) };
}

export const costColumns: Column<Cost>[] = [
  { title: "Time", value: (row) => row.time_share, show: (row) => percent(row.time_share) },
  countColumn("Wake-ups", "wakeups"),
  { title: "Useful", value: usefulShare, show: (row) => percent(usefulShare(row)) },
  countColumn("Failures", "failures"),
];

interface ProfileTableProps {
  profile: Profile;
  most?: number;
  /** The view that a click on a line goes to. */
  view?: string;
  ofVariables?: boolean;
}

export function ProfileTable({ profile, most, view, ofVariables }: ProfileTableProps): JSX.Element {
  const selection = useSelection();
  const measure = bestMeasure(profile.rows);
  const share = shareOf(profile.rows, measure);
  const rows = profile.rows.toSorted((a, b) => share(b) - share(a)).slice(0, most);
  if (rows.length === 0) {
    return <Notice>The model has no constraints.</Notice>;
  }
  const choose = ({ name, file, line }: ProfileRow): void =>
    select(ofVariables ? { variable: name } : { file, line, ...(view && { view }) });
  const placed = rows.some((row) => row.line !== undefined);
  const line: Column<ProfileRow> = { title: "Line", value: (row) => row.line };
  return (
    <>
      <Table<ProfileRow>
        rows={rows}
        selected={(row) =>
          ofVariables ? row.name === selection.variable : samePlace(row, selection)
        }
        choose={placed || ofVariables ? choose : undefined}
        columns={[
          ...(placed ? [line] : []),
          { title: "", value: share, show: (row) => <ShareBar share={share(row)} /> },
          {
            title: ofVariables ? "Variable" : "Constraint",
            kind: "wide",
            value: (row) => row.text || row.name,
          },
          ...costColumns,
        ]}
      />
      <p class="small-print">
        {measure !== "seconds" && "The run has too few time samples, so the bars show counts. "}
        {profile.time &&
          measure === "seconds" &&
          `Search took ${percent(profile.time.search_share)}, and copying ${percent(profile.time.copying_share)}. `}
        {profile.row_count > rows.length &&
          `These are the first ${rows.length} of ${grouped(profile.row_count)}.`}
      </p>
    </>
  );
}
