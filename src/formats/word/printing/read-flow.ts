import { unsupportedFormat } from "../../../errors/docgate-error.js";
import type { Limits } from "../../../errors/limits.js";
import { elementsOf, localName, textOf, type XmlElement } from "../../../package/xml/tree.js";
import type { FontLibrary } from "../../../pages/fonts/font-library.js";
import type { Colour } from "../../../pages/frames.js";
import type { FlowReading } from "../../contract/format.js";
import { ListCounter } from "../wordml/list-counts.js";
import { readStory } from "./blocks/block-reader.js";
import { readBody } from "./blocks/read-body.js";
import { Findings, inWords } from "./findings.js";
import { Parts } from "./parts/parts.js";
import { automaticOn, readColour, WHITE } from "./properties/colours.js";
import { attributesOf, isOn } from "./properties/properties.js";
import { Definitions } from "./styles/definitions.js";

export interface FlowOptions {
  fonts: FontLibrary;
  limits: Limits;
}

const NO_DOCUMENT = "The file holds no Word document. Upload the .docx that Word saves.";

/** Reads a .docx, which may be a finished document or a template with its markers. */
export async function readFlow(zipped: Buffer, { fonts, limits }: FlowOptions): Promise<FlowReading> {
  const parts = await Parts.open(zipped, limits);
  const part = parts.related("", "officeDocument") ?? "";
  const scanner = parts.scan(part);
  if (scanner?.name !== "w:document") throw unsupportedFormat(NO_DOCUMENT);
  const definitions = Definitions.of(parts, part, fonts);
  const findings = new Findings();
  for (const what of definitions.settings.unknown) findings.tell(what, "settings");

  let background: Colour | undefined;
  let body: ReturnType<typeof readBody> | undefined;
  while (scanner.next()) {
    const name: string = scanner.name;
    if (name === "w:body") {
      const lists = new ListCounter();
      body = readBody(scanner, {
        parts,
        part,
        definitions,
        limits,
        findings,
        lists,

        kind: "body",
        readInner: readStory,
      });
    } else if (name === "w:background") background = readBackground(scanner.element(), definitions, findings);
    else findings.tell(inWords(scanner.element().name), "body");
  }
  if (!body) throw unsupportedFormat(NO_DOCUMENT);

  const properties = elementsOf(parts.stored(parts.related("", "core-properties"))?.root);
  const property = (name: string): string | undefined =>
    textOf(properties.find((node) => localName(node.name) === name) ?? "").trim() || undefined;
  return {
    flow: { ...body, habits: definitions.settings.habits, background },
    unknown: findings.unknown,
    warnings: findings.warnings,
    title: property("title"),
    author: property("creator"),
    language: definitions.language,
  };
}

function readBackground(node: XmlElement, { settings, theme }: Definitions, findings: Findings): Colour | undefined {
  if (!isOn(settings.properties, "displayBackgroundShape")) return undefined;
  const fills = elementsOf(node).flatMap((shape) => elementsOf(shape, "v:fill"));
  if (fills.some(({ attributes }) => attributes.type))
    findings.tell("a picture or gradient as the page colour", "body");
  const colour = readColour(attributesOf(node), "color", theme.palette);
  // Word would turn the automatic text white.
  if (colour && automaticOn(colour) === WHITE) findings.tell("a dark page colour", "body");
  return colour;
}
