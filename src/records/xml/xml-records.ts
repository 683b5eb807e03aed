import type { FieldNode } from "../../fields/field-tree.js";
import type { FieldKind } from "../../fields/field.js";
import { localName } from "../../package/xml/tree.js";
import { take } from "../byte-source.js";
import { unsupported, type ReaderContext, type RecordReader } from "../record-file.js";
import type { Text } from "../text/open-text.js";
import { ElementReader } from "./element-reader.js";
import { RecordPicker } from "./record-picker.js";
import { streamXml, type XmlElement, type XmlSelection } from "./stream-xml.js";

const OTHER_DOCUMENTS: [RegExp, string][] = [
  [/urn:schemas-microsoft-com:office:spreadsheet/, "an Excel 2003 XML spreadsheet"],
  [/<(w:wordDocument|pkg:package)[\s>]/, "a Word document"],
  [/^\s*(<\?xml[^>]*>\s*)?(<!doctype html|<html[\s>]|<table[\s>][^]*<td[\s>])/i, "a web page"],
];
/** How many elements are looked at to find the records. */
const SURVEYED_ELEMENTS = 5000;
const STRUCTURED: FieldKind[] = ["LIST", "OBJECT", "CHOICES", "RICH_TEXT", "LOCALIZED_TEXT"];

type Select = (wanted: XmlSelection["wanted"]) => AsyncGenerator<XmlElement>;

export async function openXml(text: Text, context: ReaderContext): Promise<RecordReader> {
  const { tree, limits } = context;
  const other = OTHER_DOCUMENTS.find(([pattern]) => pattern.test(text.head.slice(0, 4096)));
  if (other) throw unsupported(other[1]);
  const reader = new ElementReader(context);
  const select: Select = (wanted) => streamXml(text.chunks(), { wanted, limits, locate: (line) => `line ${line}` });

  const best = await findRecords(select, (name) => reader.find(name, tree));
  const single = (best?.length ?? 1) === 1;
  const picker = new RecordPicker(best ?? [""], (name) => reader.find(name, tree) !== undefined, context.warnings);
  return {
    format: "XML",
    single,
    layout: [],
    async *read() {
      for await (const candidate of select((path, attributes, line) => picker.wants(path, attributes, line))) {
        for (const element of picker.recordsIn(candidate))
          yield { ...reader.record(element, tree), place: { at: single ? "" : `line ${element.line}` } };
      }
    },
  };
}

/** The path of the elements whose children and attributes name the most fields: the root itself, or any below. */
async function findRecords(
  select: Select,
  find: (name: string) => FieldNode | undefined,
): Promise<string[] | undefined> {
  const members = new Map<string, Set<string>>();
  const parents = new Set<string>();
  const note = (path: string, name: string): void => void members.set(path, (members.get(path) ?? new Set()).add(name));
  let seen = 0;
  const survey = select((path, attributes) => {
    const parent = path.slice(0, -1).join("/");
    parents.add(parent);
    if (parent !== "") note(parent, path.at(-1)!);
    for (const name of Object.keys(attributes)) note(path.join("/"), localName(name));
    return ++seen > SURVEYED_ELEMENTS;
  });
  await take(survey, 1);

  const rated = [...members].map(([path, names]) => {
    const fields = [...names].filter((name) => {
      const kind = find(name)?.field.kind;
      return kind !== undefined && (STRUCTURED.includes(kind) || !parents.has(`${path}/${name}`));
    });
    return { path: path.split("/"), fields: fields.length };
  });
  return rated
    .filter(({ fields }) => fields > 0)
    .sort((a, b) => b.fields - a.fields || a.path.length - b.path.length)[0]?.path;
}
