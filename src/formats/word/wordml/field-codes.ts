import {
  child,
  descendants,
  element,
  elementsOf,
  rewrite,
  textOf,
  walk,
  type XmlElement,
  type XmlNode,
} from "../../../package/xml/tree.js";
import { runOf, STORIES } from "./structure.js";

/** A Word field, such as MERGEFIELD or HYPERLINK, written with `w:fldChar` marks. */
export interface FieldCode {
  /** Its own instruction, without that of any field inside it. */
  instruction: string;
  instructionTexts: XmlElement[];
  /** The `w:fldChar` elements. */
  begin: XmlElement;
  separate?: XmlElement;
  end: XmlElement;
  /** The field in whose instruction this one stands. */
  inInstructionOf?: FieldCode;
}

/** The complete fields below `root`, inner ones first. */
export function findFieldCodes(root: XmlElement): FieldCode[] {
  const found: FieldCode[] = [];
  const open: FieldCode[] = [];
  walk(root, (node) => {
    if (STORIES.has(node.name)) {
      for (const field of findFieldCodes(node)) found.push(field);
      return false;
    }
    const field = open.at(-1);
    const mark = node.name === "w:fldChar" ? node.attributes["w:fldCharType"] : undefined;
    if (mark === "begin") {
      const inInstructionOf = field?.separate ? undefined : field;
      open.push({ instruction: "", instructionTexts: [], begin: node, end: node, inInstructionOf });
    } else if (field && mark === "separate") field.separate = node;
    else if (field && mark === "end") found.push(Object.assign(open.pop()!, { end: node }));
    else if (field && !field.separate && node.name === "w:instrText") {
      field.instruction += textOf(node);
      field.instructionTexts.push(node);
    }
    return true;
  });
  return found;
}

/** The fields in either form, each with its first element and the field in whose instruction it stands. */
export function allFieldsIn(root: XmlElement): { node: XmlElement; instruction: string; outer?: FieldCode }[] {
  const marked = findFieldCodes(root);
  return [
    ...marked.map(({ begin: node, instruction, inInstructionOf }) => ({ node, instruction, outer: inInstructionOf })),
    ...descendants(root, "w:fldSimple").map((node) => ({ node, instruction: node.attributes["w:instr"] ?? "" })),
  ];
}

/** An instruction that leads to a bookmark, as what stands before the name, the name and the rest. */
export function splitAtBookmark(instruction: string): [string, string, string] | undefined {
  const match = /^(\s*(?:(?:PAGE|NOTE)?REF\s+|HYPERLINK\s+\\l\s+)"?)([^\s"]+)(.*)$/is.exec(instruction);
  return match ? [match[1]!, match[2]!, match[3]!] : undefined;
}

/** Gives a field another instruction, however the old one was split across runs. */
export function setInstruction({ instructionTexts }: FieldCode, content: XmlNode[]): void {
  instructionTexts.forEach((text, index) => {
    text.attributes["xml:space"] = "preserve";
    text.children = index === 0 ? content : [];
  });
}

/** The words of an instruction. Quotes group words, and a backslash escapes a quote or itself within them. */
export function instructionWords(instruction: string): string[] {
  return [...instruction.matchAll(/"((?:\\.|[^"\\])*)"?|\\[@#*]|\S+/g)].map(
    ([word, quoted]) => quoted?.replace(/\\(["\\])/g, "$1") ?? word,
  );
}

/** On the start of a field whose result docgate has worked out. Word itself never writes it. */
export const CURRENT_RESULT = { "w:dirty": "false" };

/** The fields that show a property of their document. */
export const PROPERTY_FIELD = /^\s*(DOCPROPERTY|TITLE|SUBJECT|AUTHOR|KEYWORDS|COMMENTS)\b/i;

/** Marks the results of some fields as current, where working them out again would give others. */
export function keepResults(root: XmlElement, wanted: RegExp): void {
  expandSimpleFields(root, (instruction) => wanted.test(instruction));
  for (const { instruction, begin } of findFieldCodes(root))
    if (wanted.test(instruction)) Object.assign(begin.attributes, CURRENT_RESULT);
}

export function fieldMark(type: "begin" | "separate" | "end"): XmlElement {
  return runOf(undefined, element("w:fldChar", { "w:fldCharType": type }));
}

export function fieldRuns(instruction: string, ...result: XmlElement[]): XmlElement[] {
  const code = runOf(undefined, element("w:instrText", { "xml:space": "preserve" }, [instruction]));
  return [fieldMark("begin"), code, fieldMark("separate"), ...result, fieldMark("end")];
}

/** Word's short form of a field, written out, so that there is one form to deal with. */
export function expandSimpleFields(root: XmlElement, wanted: (instruction: string) => boolean): void {
  rewrite(root, (node) => {
    const { "w:instr": instruction = "", "w:fldLock": lock } = node.attributes;
    if (node.name !== "w:fldSimple" || !wanted(instruction)) return undefined;
    const runs = fieldRuns(instruction, ...elementsOf(node));
    if (lock) child(runs[0], "w:fldChar")!.attributes["w:fldLock"] = lock;
    return runs;
  });
}

export function isLocked(begin: XmlElement): boolean {
  return /^(1|true|on)$/.test(begin.attributes["w:fldLock"] ?? "");
}
