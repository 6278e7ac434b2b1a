// What a learning solver's nogoods are about, and the patterns that they repeat.
import type { JSX } from "preact";
import type { Nogoods } from "../../answers";
import { useAnswer } from "../../api";
import { brief, counted, percent } from "../../format";
import { Panel, Shown } from "../../parts/panel";
import { Table } from "../../parts/table";

const mostArrays = 6;
const mostPlaces = 100;

function arraysText({ count, arrays }: Nogoods): string {
  const names = arrays.slice(0, mostArrays).map((each) => `${each.name} (${percent(each.share)})`);
  const mention = names.length > 0 ? ` They mention ${names.join(", ")}.` : "";
  return `The solver learnt ${counted(count, "nogood")}.${mention}`;
}

export function LearningPanel(): JSX.Element {
  const asked = useAnswer<Nogoods>("nogoods", {}, true);
  return (
    <Panel name="learning" title="What the solver learnt">
      <Shown asked={asked}>
        {(data) => (
          <>
            <p class="small-print">{arraysText(data)}</p>
            {data.patterns.length > 0 && (
              <>
                <Table<Nogoods["patterns"][number]>
                  rows={data.patterns}
                  most={8}
                  columns={[
                    {
                      title: "Pattern",
                      kind: "wide",
                      value: (row) => `${row.text}, such as ${row.example}`,
                      show: (row) => row.text,
                    },
                    {
                      title: "Nogoods",
                      value: (row) => row.nogoods,
                      show: (row) => brief(row.nogoods),
                    },
                    {
                      title: "Places",
                      value: (row) => row.places,
                      show: (row) => `${row.places}${row.places < mostPlaces ? "" : "+"}`,
                    },
                  ]}
                />
                <p class="small-print">
                  If a pattern holds for all indices, state it as a redundant constraint.
                </p>
              </>
            )}
          </>
        )}
      </Shown>
    </Panel>
  );
}
