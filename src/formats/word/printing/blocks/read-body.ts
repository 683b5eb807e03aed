import { getOrAdd } from "../../../../collections/get-or-add.js";
import type { XmlElement } from "../../../../package/xml/tree.js";
import type { Flow, Section } from "../../../../pages/flow.js";
import type { Scanner } from "../parts/scanner.js";
import { Story, type StoryOptions } from "../story.js";
import { resolveSection, sectionFormat, type SectionFormat } from "../styles/section-format.js";
import { BlockReader, container } from "./block-reader.js";
import { Notes } from "./notes.js";
import { readRunningText } from "./running-text.js";

const PAGE_NAMES = { first: "first-page ", even: "even-page ", default: "" };
const OF_PARAGRAPHS = new WeakMap<XmlElement, SectionFormat>();

/** Reads the `w:body` that the scanner has just entered. */
export function readBody(
  scanner: Scanner,
  given: Omit<StoryOptions, "section">,
): Pick<Flow, "sections" | "noteSeparator"> {
  const { definitions } = given;
  // A section's properties stand at its end, but its text depends on them.
  const lookAhead = (): SectionFormat => sectionFormat(definitions, scanner.ahead("w:sectPr")?.raw());

  const options: StoryOptions = {
    ...given,
    section: lookAhead(),
    addNote: (kind, id, hasOwnMark) => notes[kind].add(id, hasOwnMark),
  };
  const story = new Story(options, "body");
  const notes = { footnote: new Notes("footnote", story), endnote: new Notes("endnote", story) };
  const reader = new BlockReader(story, scanner);
  const body = container("body", options.section.place);
  const ended: { format: SectionFormat; blocks: Section["blocks"] }[] = [];

  body.endSection = (own) => {
    reader.flush(body);
    const format =
      typeof own === "string"
        ? sectionFormat(definitions, own)
        : getOrAdd(OF_PARAGRAPHS, own, () => resolveSection(definitions, own));
    ended.push({ format, blocks: body.blocks });
    options.section = lookAhead();
    body.place = options.section.place;
    body.blocks = [];
  };
  reader.readAll(body);
  if (body.blocks.length > 0 || ended.length === 0) ended.push({ format: options.section, blocks: body.blocks });
  const last = ended.at(-1)!;
  if (notes.endnote.blocks.length > 0)
    last.blocks = last.blocks.concat(notes.endnote.separator(), notes.endnote.blocks);
  return { sections: withRunningText(ended, options), noteSeparator: notes.footnote.separator() };
}

/** Only the headers and footers that a section shows are read. */
function withRunningText(ended: { format: SectionFormat; blocks: Section["blocks"] }[], body: StoryOptions): Section[] {
  const inherited = new Map<string, SectionFormat["references"][number] & { section: number }>();
  const read = new Map<string, Section["blocks"]>();
  return ended.map(({ format, blocks }, index) => {
    const { page, references, sizes, unknown } = format;
    for (const what of unknown) body.findings.tell(what, `section ${index + 1}`);
    for (const own of references) inherited.set(own.kind + own.type, { ...own, section: index + 1 });
    const isShown = { first: page.hasTitlePage, even: body.definitions.settings.habits.hasEvenHeaders, default: true };
    const section: Section = { ...page, headers: {}, footers: {}, blocks };
    for (const { kind, type, id, section: number } of inherited.values()) {
      if (!isShown[type]) continue;
      const name = `${PAGE_NAMES[type]}${kind}${ended.length > 1 ? ` of section ${number}` : ""}`;
      section[`${kind}s`][type] = getOrAdd(read, `${id} ${sizes}`, () =>
        readRunningText({ ...body, section: format }, id, name),
      );
    }
    return section;
  });
}
