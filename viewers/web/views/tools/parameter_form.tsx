// A field for each parameter of a tool.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { ToolParameter } from "../../answers";
import type { Parameters } from "../../parameters";

interface FieldProps {
  parameter: ToolParameter;
  value: Parameters[string];
  set: (value: string | boolean) => void;
}

function Field({ parameter, value, set }: FieldProps): JSX.Element {
  if (parameter.type === "flag") {
    return <input type="checkbox" checked={Boolean(value)} onChange={() => set(!value)} />;
  }
  const text = String(value ?? "");
  return parameter.type === "choice" ? (
    <select value={text} onChange={(e) => set(e.currentTarget.value)}>
      <option value="">default</option>
      {parameter.words.map((word) => (
        <option value={word}>{word}</option>
      ))}
    </select>
  ) : (
    <input
      size={parameter.type === "text" ? 14 : 6}
      placeholder={parameter.default ?? ""}
      value={text}
      onInput={(e) => set(e.currentTarget.value)}
    />
  );
}

export function ParameterForm(props: {
  parameters: ToolParameter[];
  values: Parameters;
  submit: (values: Parameters) => void;
}): JSX.Element {
  const [draft, setDraft] = useState(props.values);
  const submit = (e: Event): void => {
    e.preventDefault();
    props.submit(draft);
  };
  return (
    <form class="parameters" onSubmit={submit}>
      {props.parameters.map((parameter) => (
        <label class="menu" title={parameter.help}>
          {parameter.name}
          <Field
            parameter={parameter}
            value={Object.hasOwn(draft, parameter.name) ? draft[parameter.name] : undefined}
            set={(value) => setDraft({ ...draft, [parameter.name]: value })}
          />
        </label>
      ))}
      <button>Run</button>
    </form>
  );
}
