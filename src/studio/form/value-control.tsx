import { use, useId, useState, type ReactNode } from "react";
import type { Field, FieldKind, Json } from "../api/types.js";
import { Checkbox, Group, Labelled, SelectField, TextField } from "../ui/labelled.js";
import { FormContext } from "./caption.js";
import type { ControlProps } from "./control-props.js";
import { DocumentControl } from "./document-control.js";
import { LocalizedControl } from "./localized-control.js";
import { MomentControl } from "./moment-control.js";
import { PictureControl } from "./picture-control.js";
import { readingOf, readNumber } from "./read-number.js";
import { adviceOnUnfinished } from "./unfinished.js";

const asText = (value: Json | undefined): string => (value === undefined ? "" : String(value));
const defaultText = (field: Field): string => (typeof field.default === "object" ? "" : asText(field.default));

/** Shows the text as it was typed for as long as it means the value, so that "1.0" can go on to "1.05". */
function useTypedText(
  { value, onChange }: ControlProps,
  parse: (text: string) => Json | undefined,
  print: (value: Json | undefined) => string,
): [string, ControlProps["onChange"]] {
  const [typed, setTyped] = useState("");
  function change(text: Json | undefined): void {
    setTyped(asText(text));
    onChange(parse(asText(text)));
  }
  return [JSON.stringify(parse(typed)) === JSON.stringify(value) ? typed : print(value), change];
}

/** A text area that grows, since any text may hold line breaks. */
function TextArea({ field, caption, value, onChange, code }: ControlProps & { code?: boolean }): ReactNode {
  return (
    <Labelled {...caption}>
      {(control) => (
        <textarea
          {...control}
          className={code ? "code" : undefined}
          dir="auto"
          rows={code ? 5 : 1}
          spellCheck={!code}
          placeholder={defaultText(field)}
          value={asText(value)}
          onChange={(event) => onChange(event.target.value || undefined)}
        />
      )}
    </Labelled>
  );
}

function Input({ type, field, caption, value, onChange }: ControlProps & { type: string }): ReactNode {
  return (
    <TextField
      {...caption}
      type={type}
      placeholder={defaultText(field)}
      value={asText(value)}
      onChange={(text) => onChange(text || undefined)}
    />
  );
}

function SuggestedText({ field, caption, value, onChange }: ControlProps): ReactNode {
  const id = useId();
  return (
    <>
      <TextField
        {...caption}
        list={id}
        dir="auto"
        placeholder={defaultText(field)}
        value={asText(value)}
        onChange={(text) => onChange(text || undefined)}
      />
      <datalist id={id}>
        {field.suggestions?.map((text) => (
          <option key={text} value={text} />
        ))}
      </datalist>
    </>
  );
}

function Text(props: ControlProps): ReactNode {
  const { format, suggestions } = props.field;
  if (suggestions) return <SuggestedText {...props} />;
  return format ? <Input {...props} type={format.toLowerCase()} /> : <TextArea {...props} />;
}

function RichText(props: ControlProps): ReactNode {
  const hint =
    props.caption.hint ?? "Type plain text, or format it with the HTML or Markdown that this document takes.";
  return <TextArea {...props} caption={{ ...props.caption, hint }} code />;
}

/** A text box, since the browser's number box drops a comma that its own language does not expect. */
function NumberInput(props: ControlProps): ReactNode {
  const sign = use(FormContext).decimalSign;
  const print = (value: Json | undefined): string =>
    typeof value === "number" ? String(value).replace(".", sign) : asText(value);
  const [text, change] = useTypedText(props, (typed) => readNumber(typed, sign), print);
  const { field, caption } = props;
  const reading = readingOf(text, sign);
  return (
    <TextField
      {...caption}
      className="number"
      // A phone's decimal keys have no minus.
      inputMode={(field.min ?? -1) >= 0 ? "decimal" : undefined}
      hint={[reading, caption.hint].filter(Boolean).join(". ")}
      placeholder={defaultText(field)}
      value={text}
      onChange={change}
    />
  );
}

function Tick({ field, caption, value, onChange }: ControlProps): ReactNode {
  return <Checkbox {...caption} checked={(value ?? field.default) === true} onChange={onChange} />;
}

function Choice({ field, caption, value, onChange }: ControlProps): ReactNode {
  const options = [
    ["", defaultText(field) ? `Default: ${defaultText(field)}` : "—"] as const,
    ...field.options.map(({ label }) => [label, label] as const),
  ];
  return (
    <SelectField
      {...caption}
      options={options}
      value={asText(value)}
      onChange={(label) => onChange(label || undefined)}
    />
  );
}

function Choices({ field, caption, value, onChange }: ControlProps): ReactNode {
  const labels = field.options.map(({ label }) => label);
  const chosen = value ?? field.default;
  const isTicked = (label: string): boolean => Array.isArray(chosen) && chosen.includes(label);
  return (
    <Group {...caption}>
      <div className="choices">
        {labels.map((label) => (
          <Checkbox
            key={label}
            label={label}
            checked={isTicked(label)}
            onChange={(ticked) => onChange(labels.filter((other) => (other === label ? ticked : isTicked(other))))}
          />
        ))}
      </div>
    </Group>
  );
}

function parseJsonOrKeep(text: string): Json | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return text || undefined;
  }
}

/** For a map, and for a list or group whose members the template never names. */
function JsonArea(props: ControlProps): ReactNode {
  const [text, change] = useTypedText(props, parseJsonOrKeep, JSON.stringify);
  const hint =
    props.caption.hint ??
    (props.field.kind === "MAP"
      ? 'JSON with keys of your own: {"key": …}.'
      : "JSON, since the template does not name its parts.");
  return <TextArea {...props} code caption={{ ...props.caption, hint }} value={text} onChange={change} />;
}

const CONTROLS: Record<FieldKind, (props: ControlProps) => ReactNode> = {
  TEXT: Text,
  LOCALIZED_TEXT: LocalizedControl,
  RICH_TEXT: RichText,
  NUMBER: NumberInput,
  BOOLEAN: Tick,
  DATE: MomentControl,
  DATETIME: MomentControl,
  CHOICE: Choice,
  CHOICES: Choices,
  IMAGE: PictureControl,
  DOCUMENT: DocumentControl,
  LIST: JsonArea,
  OBJECT: JsonArea,
  MAP: JsonArea,
  WORD_XML: Text,
};

export function ValueControl(props: ControlProps): ReactNode {
  const Control = CONTROLS[props.field.kind];
  const advice = adviceOnUnfinished(props.field.kind, props.value);
  return <Control {...props} caption={advice ? { ...props.caption, problems: [advice] } : props.caption} />;
}
