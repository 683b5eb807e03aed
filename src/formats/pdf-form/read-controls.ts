// Says what data the fields of a PDF form take. Buttons and signatures take none.
import type { FieldKind } from "../../fields/field.js";
import { append } from "../../package/xml/editing.js";
import type { Widget } from "./widget.js";

/** One field of the form. It may show in several places. */
export interface Control {
  name: string;
  location: string;
  tooltip: string;
  kind: Extract<FieldKind, "TEXT" | "BOOLEAN" | "CHOICE" | "CHOICES">;
  options: string[];
  isRequired: boolean;
  /** 0 for any length. */
  maxLength: number;
  /** What its scripts do that bears on the page. */
  scripts: string[];
}

const SCRIPTS = { C: "calculates", F: "formats" };
const FILLED_TYPES = ["Tx", "Ch", "Btn"];

export function takesData(widget: Widget): boolean {
  return widget.isShown && widget.name !== "" && FILLED_TYPES.includes(widget.text("FT")) && !widget.is("push");
}

/** A checkbox or a radio button. */
export function isBox(widget: Widget): boolean {
  return widget.text("FT") === "Btn";
}

/** The option that ticks a box. */
export function optionOf(box: Widget): string {
  return box.lists("Opt")[box.position]?.[0]?.trim() || box.onState.trim() || "Yes";
}

/** What a text or a list holds in the file. A list shows its options by their labels. */
export function presetTexts(widget: Widget): string[] {
  const options = widget.lists("Opt");
  return widget.lists("V").map(([value = ""]) => options.find(([exported]) => exported === value)?.at(-1) ?? value);
}

export function readControls(widgets: readonly Widget[]): Control[] {
  const byName = new Map<string, Widget[]>();
  for (const widget of widgets.filter(takesData)) append(byName, widget.name, widget);
  return [...byName].map(([name, namesakes]) => {
    const first = namesakes[0]!;
    const actions = namesakes.flatMap((widget) => widget.dicts("AA"));
    return {
      name,
      location: `page ${first.page + 1}, field "${name}"`,
      tooltip: first.text("TU").replace(/\s+/g, " ").trim(),
      ...(isBox(first) ? boxesOf(namesakes) : textOrList(first)),
      isRequired: first.is("required") && ["", "Off"].includes(first.text("V").trim()),
      maxLength: first.number("MaxLen"),
      scripts: Object.entries(SCRIPTS).flatMap(([key, does]) => (actions.some((each) => each.has(key)) ? does : [])),
    };
  });
}

/** Checkboxes of one name that differ in their values behave as radio buttons. */
function boxesOf(boxes: readonly Widget[]): Pick<Control, "kind" | "options"> {
  const options = [...new Set(boxes.map(optionOf))];
  return options.length > 1 ? { kind: "CHOICE", options } : { kind: "BOOLEAN", options: [] };
}

function textOrList(widget: Widget): Pick<Control, "kind" | "options"> {
  const labels = widget.text("FT") === "Ch" ? widget.lists("Opt").map((option) => option.at(-1)?.trim() ?? "") : [];
  const options = [...new Set(labels)].filter(Boolean);
  if (options.length === 0 || widget.is("editable")) return { kind: "TEXT", options: [] };
  return { kind: widget.is("multiple") && options.length > 1 ? "CHOICES" : "CHOICE", options };
}
