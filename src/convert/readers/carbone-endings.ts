import { CODE_KINDS } from "../../pictures/draw-code.js";
import { enclosing, not, NotCarried, type Expression, type Statement, type Step, type Tag } from "../model.js";
import type { Outcome } from "./carbone-formatters.js";
import { unquoted } from "./carbone-path.js";

/** What a tag does, apart from where it stands. */
export type Effect = Pick<Step, "statement" | "covers" | "note">;

const UNITS = new Map<string, Step["covers"]>([
  ["p", "w:p"],
  ["row", "w:tr"],
  ["table", "w:tbl"],
]);
const SCOPES = new Map(Object.entries({ p: "w:p", paragraph: "w:p", cell: "w:tc", row: "w:tr" }));
/** The kinds of barcode that docgate names otherwise. */
const SYMBOLOGIES = new Map(
  Object.entries({
    qrcode: "qr",
    azteccode: "aztec",
    interleaved2of5: "itf",
    rationalizedCodabar: "codabar",
    gs1datamatrix: "gs1-datamatrix",
  }),
);

function barcode(tag: Tag, value: Expression, [kind = "", ...options]: string[]): Effect {
  const symbology = SYMBOLOGIES.get(kind) ?? kind;
  if (!CODE_KINDS.includes(symbology)) throw new NotCarried(`docgate draws no ${kind}, only ${CODE_KINDS.join(", ")}`);
  const notes = [
    ...(tag.place ? [] : ["it is drawn as a picture, and needs no barcode font. A placeholder sets its size"]),
    ...(options.length > 0 ? [`it is drawn without ${options.join(", ")}`] : []),
  ];
  return { statement: { type: "print", value, as: "picture", symbology }, note: notes.join("; ") };
}

function paint(tag: Tag, colour: Expression, [scope = "p", kind = "text"]: string[]): Statement {
  const over = enclosing(tag, SCOPES.get(scope) ?? "");
  if (!over) throw new NotCarried("only the p, cell or row that it stands in can be coloured");
  if (kind === "text") return { type: "paint", builtin: "color", colour, over };
  if (kind !== "background") throw new NotCarried("only a text or a background can be coloured");
  if (over.name === "w:p" && enclosing(tag, "w:tc")) throw new NotCarried("in a table, ?fill colours the whole cell");
  return { type: "paint", builtin: "fill", colour, over: scope === "row" ? over : undefined };
}

export function effectOf(tag: Tag, { value, test, ending }: Outcome): Effect {
  if (!ending) return { statement: { type: "print", value, skipsObjects: true } };
  const { name } = ending;
  const args = ending.args.map(unquoted);
  if (name === "barcode") return barcode(tag, value, args);
  if (name === "color") return { statement: paint(tag, value, args) };
  if (name === "html") {
    const note = args.length > 0 ? `it is written without ${args.join(", ")}` : undefined;
    return { statement: { type: "print", value, as: "rich", skipsObjects: true }, note };
  }
  if (!test) throw new NotCarried("it has no condition");
  const statement: Statement = { type: "if", test: name === "showBegin" || name === "keep" ? test : not(test) };
  if (name.endsWith("Begin")) return { statement };
  const covers = UNITS.get(args.join());
  if (!covers) throw new NotCarried("only one p, row or table can be dropped");
  return { statement, covers };
}
