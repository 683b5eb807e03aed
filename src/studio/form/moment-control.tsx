import { type FocusEvent, type ReactNode, use, useEffect, useRef, useState } from "react";
import { TextField } from "../ui/labelled.js";
import { FormContext } from "./caption.js";
import type { ControlProps } from "./control-props.js";
import { begunText, unfinished } from "./unfinished.js";

const HAS_OFFSET = /:.*(Z|[+-]\d\d:?\d\d)$/;

/** As the control takes it. Only a time with an offset, which a file may bring, moves to the zone's clock. */
function onClock(moment: string, timeZone: string | undefined): string {
  // Swedish dates are written as ISO 8601 writes them.
  const local = HAS_OFFSET.test(moment) ? new Date(moment).toLocaleString("sv", { timeZone }) : moment;
  return `${local.slice(0, 10)}T${local.slice(11, 16) || "00:00"}`;
}

/** A date, or a date and time. A typed time has no offset, so it is printed as it was typed in every zone. */
export function MomentControl({ field, caption, value, onChange }: ControlProps): ReactNode {
  const { timeZone } = use(FormContext);
  // On the way to 2027 the year is 2, 20 and 202, which is no value yet, and no mistake until the focus leaves.
  const [typing, setTyping] = useState<string>();
  const input = useRef<HTMLInputElement>(null);
  const hasTime = field.kind === "DATETIME";
  const moment = String(value ?? "");
  const text = begunText(value) ?? (hasTime && moment ? onClock(moment, timeZone) : moment);
  const zoneHint = hasTime && HAS_OFFSET.test(moment) && `Shown in the time zone ${timeZone ?? "of this device"}`;

  // React sees no change from an unfinished date to none, as after Clear, and would leave its parts on show.
  useEffect(() => {
    if (value === undefined && !input.current!.matches(":focus")) input.current!.value = "";
  }, [value]);

  function change(typed: string): void {
    setTyping(typed);
    onChange(typed && !typed.startsWith("0") ? typed : undefined);
  }

  function leave({ target }: FocusEvent<HTMLInputElement>): void {
    setTyping(undefined);
    if (!target.validity.valid) onChange(unfinished(target.value));
    else if (!target.value && value !== undefined) onChange(undefined);
  }

  return (
    <TextField
      {...caption}
      type={hasTime ? "datetime-local" : "date"}
      min={hasTime ? "1000-01-01T00:00" : "1000-01-01"}
      max={hasTime ? "9999-12-31T23:59" : "9999-12-31"}
      hint={zoneHint ? [zoneHint, caption.hint].filter(Boolean).join(". ") : caption.hint}
      value={typing ?? text}
      onChange={change}
      onBlur={leave}
      ref={input}
    />
  );
}
