import { OutputBasis } from "../../../../package/output-basis.js";
import { sizeOf } from "../../../../package/output-part.js";
import { WORD_XML_PROLOG, XML_DECLARATION } from "../../../../package/xml/serialize.js";
import { join } from "../../../../package/zip/splice.js";
import type { FileSource } from "../../../contract/source.js";
import { flatten } from "../../../program/flatten.js";
import { Layout } from "../../../program/layout.js";
import { PackageWriter, type LaidOutPart } from "../../../program/package-writer.js";
import { ProgramBuilder } from "../../../program/program-builder.js";
import { RenderState, type Reserved } from "../../../program/render-state.js";
import { idsIn } from "../../wordml/ids.js";
import type { Draft } from "../draft/draft.js";
import { WORD_MARKUP } from "./word-markup.js";

// An estimate of what a part's tree, tokens and program take for each character of its XML.
const BYTES_PER_CHARACTER = 12;

/** Turns a finished draft into the program's tokens and the means to write its output as a file. */
export function emitSource(draft: Draft): FileSource<RenderState> {
  const reserved = reservedBy(draft);
  const { checkSize } = reserved.basis;
  const program = new ProgramBuilder(checkSize);
  const prolog = draft.package ? XML_DECLARATION : WORD_XML_PROLOG;
  const laidOut = new Map<string, LaidOutPart>();
  for (const part of new Set([...draft.stories, ...draft.parts])) {
    if (draft.package && !draft.isChanged(part)) continue;
    laidOut.set(part.name, {
      layout: new Layout(part.name, flatten(prolog, part.root), program),
      original: prolog + part.original,
    });
  }
  const writer = draft.package && new PackageWriter(draft.package, laidOut, reserved);
  const whole = writer ? undefined : laidOut.get(draft.main.name)!.layout;

  return {
    tokens: program.tokens,
    markup: WORD_MARKUP,
    literalsAreMarkup: false,
    quick: draft.quick,
    scalesPictures: true,
    weight: draft.parts.reduce(
      (total, { original }) => total + original.length * BYTES_PER_CHARACTER,
      writer?.size ?? 0,
    ),
    includedSettings: draft.includedSettings,
    defaultFormat: writer ? "DOCX" : "WORD_XML",
    begin: (previous, format, options) =>
      new RenderState(reserved, previous?.drawn, format === "DOCX", options?.picturePpi),
    prepareRerun: (state) => (state.wanted.size > 0 ? state.drawWanted() : undefined),
    finish(_, state, format) {
      if (writer) return writer.write(state, format === "WORD_XML" ? "flat" : "zip");
      const pieces = whole!.fill(state);
      checkSize(sizeOf(pieces));
      const bytes = join(pieces);
      for (const segment of state.segments) segment.release();
      return bytes;
    },
  };
}

function reservedBy(draft: Draft): Reserved {
  const comments = draft.related("comments");
  const ids = new Set([...draft.stories, ...comments].flatMap(({ root }) => idsIn(root)));
  const texts = draft.stories.map(({ original }) => original);
  return { ids, basis: new OutputBasis(draft.context.limits, draft.package, texts) };
}
