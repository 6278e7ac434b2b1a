import type { JSX } from "preact";
import type { Cost, Profile, ProfileRow } from "../../answers";
import { brief, counted, grouped, percent, shortPlace } from "../../format";
import { samePlace } from "../../parts/controls";
import { ShareBar } from "../../parts/legend";
import { Notice } from "../../parts/panel";
import { Table, type Column } from "../../parts/table";
import { select, useSelection } from "../../selection";
import { costMeasures, measureOf, shareOf, usefulShare } from "./measure";

function countColumn(title: string, key: "wakeups" | "failures"): Column<Cost> {
  return { title, value: (row) => row[key], show: (row) => brief(row[key]) };
}

const propagationColumns: Column<Cost>[] = [
  { title: "Time", value: (row) => row.time_share, show: (row) => percent(row.time_share) },
  countColumn("Wake-ups", "wakeups"),
  { title: "Useful", value: usefulShare, show: (row) => percent(usefulShare(row)) },
  countColumn("Failures", "failures"),
  {
    title: "Copying",
    value: (row) => row.copying_share,
    show: (row) => (row.copying_share ? "≈" : "") + percent(row.copying_share),
  },
];

type Sized = Cost & { constraints?: number };

const sizeColumn: Column<Sized> = {
  title: "Constraints",
  value: (row) => row.constraints ?? 1,
  show: (row) => brief(row.constraints ?? 1),
};

/** A run with neither time nor propagation has only its size, and perhaps its conflicts. */
export function costColumns(whole: Cost): Column<Sized>[] {
  const conflicts: Column<Sized> = {
    title: "Conflict analysis",
    value: (row) => row.conflict_share,
    show: (row) => percent(row.conflict_share),
  };
  if (whole.seconds !== null || whole.wakeups !== null || whole.reductions !== null) {
    return propagationColumns;
  }
  return whole.conflict_share === null ? [sizeColumn] : [conflicts, sizeColumn];
}

interface ProfileTableProps {
  profile: Profile;
  most?: number;
  /** The view that a click on a line goes to. */
  view?: string;
  ofVariables?: boolean;
}

const fewSamples = 100;

function basisText({ measure, time, whole, learning, unreported }: Profile): string {
  if (unreported) {
    const fits =
      learning && measure === "conflict_share"
        ? `Of the steps of conflict analysis, ${percent(learning.exact_share)} fit one line, ${percent(learning.shared_share)} are shared among lines, and ${percent(learning.unknown_share)} fit none. `
        : "";
    return `${fits}${unreported} `;
  }
  if (measure === "seconds" && time) {
    const rough = time.samples < fewSamples ? `, from only ${counted(time.samples, "sample")}` : "";
    return `Search took ${percent(time.search_share)}, and copying ${percent(time.copying_share)}${rough}. ${whole.copying_share ? "A row's copying is an estimate. " : ""}`;
  }
  const lack = time ? "No time sample fell in a constraint" : "The trace has no time samples";
  return measure === "none" ? `${lack}. ` : `${lack}, so the bars show ${costMeasures[measure]}. `;
}

export function ProfileTable({ profile, most, view, ofVariables }: ProfileTableProps): JSX.Element {
  const selection = useSelection();
  const { rows, row_count } = profile;
  const share = (row: ProfileRow): number | null => shareOf(profile.whole, measureOf(profile), row);
  const listed = Math.min(rows.length, most ?? Infinity);
  if (rows.length === 0) {
    return <Notice>The trace has no constraints.</Notice>;
  }
  const choose = ({ name, file, line }: ProfileRow): void =>
    select(ofVariables ? { variable: name } : { file, line, ...(view && { view }) });
  const placed = rows.some((row) => row.line !== undefined);
  const line: Column<ProfileRow> = {
    title: "Line",
    value: (row) => (rows.some((each) => each.file_label) ? shortPlace(row) : row.line),
  };
  return (
    <>
      <Table<ProfileRow>
        rows={rows}
        most={most}
        can={(row) => ofVariables === true || row.line !== undefined}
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
          ...costColumns(profile.whole),
        ]}
      />
      <p class="small-print">
        {basisText(profile)}
        {profile.counts_partial && "The counts stop where the trace passed --max-size. "}
        {row_count > listed && `These are the first ${listed} of ${grouped(row_count)}.`}
      </p>
    </>
  );
}
