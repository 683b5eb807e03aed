import { CircleAlert } from "lucide-react";
import { type ComponentProps, type ReactNode, useId } from "react";

/** What ties a control to its label and messages. */
interface ControlAttributes {
  id: string;
  "aria-describedby": string;
  "aria-invalid": boolean;
}

export interface Caption {
  label: string;
  /** Said quietly after the label. */
  note?: string;
  hint?: ReactNode;
  problems?: string[];
  /** Of its value in the document's data. */
  path?: string;
}

function Messages({ id, hint, problems = [] }: Pick<Caption, "hint" | "problems"> & { id: string }): ReactNode {
  return (
    <div id={id} className="messages">
      {problems.map((problem) => (
        <p key={problem} className="field-problem">
          <CircleAlert /> {problem}
        </p>
      ))}
      {hint && <p className="hint">{hint}</p>}
    </div>
  );
}

interface LabelledProps extends Caption {
  children: (control: ControlAttributes) => ReactNode;
}

/** One control with its label, problems and hint. */
export function Labelled({ label, note, path, children, ...messages }: LabelledProps): ReactNode {
  const id = useId();
  return (
    <div className="field" data-path={path}>
      <div className="caption">
        <label htmlFor={id}>{label}</label> {note && <span className="note">{note}</span>}
      </div>
      {children({ id, "aria-describedby": `${id}-messages`, "aria-invalid": Boolean(messages.problems?.length) })}
      <Messages id={`${id}-messages`} {...messages} />
    </div>
  );
}

interface GroupProps extends Caption {
  className?: string;
  children: ReactNode;
}

/** Several controls under one label. */
export function Group({ label, note, path, className = "", children, ...messages }: GroupProps): ReactNode {
  const id = useId();
  return (
    <div
      role="group"
      className={`field ${className}`}
      aria-labelledby={id}
      aria-describedby={`${id}-messages`}
      data-path={path}
    >
      <div className="caption">
        <span id={id}>{label}</span> {note && <span className="note">{note}</span>}
      </div>
      {children}
      <Messages id={`${id}-messages`} {...messages} />
    </div>
  );
}

interface TextFieldProps extends Caption, Omit<ComponentProps<"input">, "onChange"> {
  onChange: (text: string) => void;
}

export function TextField(props: TextFieldProps): ReactNode {
  const { label, note, hint, problems, path, onChange, ...input } = props;
  return (
    <Labelled {...{ label, note, hint, problems, path }}>
      {(control) => (
        <input autoComplete="off" {...control} {...input} onChange={(event) => onChange(event.target.value)} />
      )}
    </Labelled>
  );
}

interface SelectFieldProps<Value> extends Caption {
  value: Value;
  /** Pairs of value and name. */
  options: readonly (readonly [Value, string])[];
  onChange: (value: Value) => void;
}

export function SelectField<Value extends string>(props: SelectFieldProps<Value>): ReactNode {
  const { value, options, onChange, ...caption } = props;
  return (
    <Labelled {...caption}>
      {(control) => (
        <select {...control} value={value} onChange={(event) => onChange(event.target.value as Value)}>
          {options.map(([option, name]) => (
            <option key={option} value={option}>
              {name}
            </option>
          ))}
        </select>
      )}
    </Labelled>
  );
}

interface CheckboxProps extends Omit<Caption, "note"> {
  checked: boolean;
  onChange: (checked: boolean) => void;
}

export function Checkbox({ label, path, checked, onChange, ...messages }: CheckboxProps): ReactNode {
  const id = useId();
  return (
    <div className="field checkbox" data-path={path}>
      <label>
        <input
          type="checkbox"
          checked={checked}
          aria-describedby={id}
          aria-invalid={Boolean(messages.problems?.length)}
          onChange={(event) => onChange(event.target.checked)}
        />
        {label}
      </label>
      <Messages id={id} {...messages} />
    </div>
  );
}
