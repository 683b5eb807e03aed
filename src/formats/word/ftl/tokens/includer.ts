import type { FieldSettings } from "../../../../fields/field.js";
import type { Action, ActionContext, Token } from "../../../../language/host.js";
import { plain } from "../../../../language/literal-markup.js";
import type { Place, Tag } from "../../../../language/syntax.js";
import { escapeText } from "../../../../package/xml/escape.js";
import { WORD_2003_NAMESPACE } from "../../../../package/xml/namespaces.js";
import { parseXml } from "../../../../package/xml/parse.js";
import type { Format } from "../../../contract/format.js";
import { openFile } from "../../../contract/open-file.js";
import type { FileSource, Source, SourceContext } from "../../../contract/source.js";
import { withFinishing } from "../../finishing/with-finishing.js";
import { sectionWidth } from "../../wordml/column-width.js";
import { hasNotes, leftBehind, NOTES_LOST } from "../../wordml/import/left-behind.js";
import { openBytes, openXml, type WordFile } from "../../wordml/open.js";
import { INCLUSION_SLOT, slot, type FtlState } from "../output/ftl-state.js";
import { unsupported } from "./print-token.js";

/** Brings the bodies of other templates into an .ftl whose default output is `format`. */
export class Includer {
  /** The field settings of the templates that it has included. */
  readonly settings: FieldSettings[] = [];

  constructor(
    private readonly format: string,
    private readonly context: SourceContext,
    private readonly readWord: Format["read"],
  ) {}

  async include({ expressions: [name], place }: Tag): Promise<Token<FtlState>[]> {
    const inclusion = name?.type === "string" ? await this.context.include(name.value, place.location) : undefined;
    if (!inclusion) return [];
    const { template, context } = inclusion;
    const source = await this.#read(Buffer.from(template.bytes), context);
    this.settings.push(...(source.includedSettings ?? []), ...(template.fields ?? []));
    if (this.format === "DOCX" || source.defaultFormat === "WORD_XML") return this.#embed(source, place);
    const message = "A Word 2003 XML template can include only Word 2003 XML. Save the other template in that format.";
    this.context.faults.push(unsupported(place, message));
    return [];
  }

  /** `${notes?rich}` makes whole paragraphs and tables, as a template of that one marker does. */
  async richText(place: Place): Promise<Token<FtlState>[]> {
    const body = `<w:body><w:p><w:r><w:t>${escapeText(place.source.replace(/\s*\n\s*/g, " "))}</w:t></w:r></w:p></w:body>`;
    const file = Buffer.from(`<w:wordDocument xmlns:w="${WORD_2003_NAMESPACE}">${body}</w:wordDocument>`);
    const source = await this.#read(file, this.context);
    return this.#embed(
      { ...source, tokens: source.tokens.map((token) => ("place" in token ? { ...token, place } : token)) },
      place,
    );
  }

  async #read(bytes: Buffer, context: SourceContext): Promise<FileSource> {
    // The switch would make an .ftl of a template that was typed in Word.
    const file = await openFile(bytes, context.limits);
    const source = withFinishing(await this.readWord(file, { ...context, asFreeMarker: false }), context);
    // An included .ftl is not mended in advance, since that may give up on some data.
    if (source.literalsAreMarkup) return source;
    return (await source.sourceFor?.(this.format, context)) ?? source;
  }

  /** The other template runs within this one, on the same data, and makes a whole document whose body goes here. */
  #embed(source: FileSource, place: Place): Token<FtlState>[] {
    const { format } = this;
    const limits = { ...this.context.limits, templateBytes: this.context.limits.documentBytes };
    const finish = async (
      output: string,
      state: unknown,
      { options }: FtlState,
      keepsNotes: boolean,
    ): Promise<WordFile> => {
      // Its pages alone say nothing of those that it will stand on.
      const own = options && { ...options, updateFields: false, pageNumbers: false };
      const bytes = await source.finish(output, state, format, own);
      const opened = await openBytes(bytes, limits);
      const file = typeof opened === "string" ? openXml(parseXml(opened, place.location, limits), limits) : opened;
      const missed = leftBehind(file, { room: sectionWidth(undefined), headers: new Set() });
      const warn = (loss: string): void =>
        options?.onWarning?.({ code: "CONTENT_DROPPED", message: `${place.source} ${loss}`, location: place.location });
      if (missed) warn(`leaves its ${missed} behind. End it with a section break to keep its own pages.`);
      if (!keepsNotes && hasNotes(file)) warn(NOTES_LOST);
      return file;
    };
    const run: Action<FtlState>["run"] = ({ state }, _, body) => {
      const inner = state.enter(source);
      const output = body();
      return slot(INCLUSION_SLOT, state.inclusions.push((keepsNotes) => finish(output, inner, state, keepsNotes)) - 1);
    };
    return [
      { type: "action-start", action: { name: "include", operands: [], run }, place },
      ...source.tokens.map((token) => withOwnState(token, source)),
      { type: "action-end" },
    ];
  }
}

function withOwnState(token: Token<unknown>, source: Source<unknown>): Token<FtlState> {
  // Strings are markup throughout the program, but not to a template that was typed in Word.
  const unmarked = <Given>(value: Given): Given | string =>
    typeof value === "string" && !source.literalsAreMarkup ? plain(value) : value;
  switch (token.type) {
    case "print":
      return { ...token, write: (text, state) => token.write(unmarked(text), state.stateOf(source)) };
    case "action":
    case "action-start": {
      const run: Action<FtlState>["run"] = (outer, values, body) => {
        const inner: ActionContext<unknown> = {
          state: outer.state.stateOf(source),
          format: (value) => unmarked(outer.format(value)),
          formatWith: (value, pattern) => unmarked(outer.formatWith(value, pattern)),
          locale: outer.locale,
          wallClock: (moment) => outer.wallClock(moment),
          warn: (code, message) => outer.warn(code, message),
          report: (code, message) => outer.report(code, message),
        };
        return token.action.run(inner, values.map(unmarked), body);
      };
      return { ...token, action: { ...token.action, run } };
    }
    default:
      return token;
  }
}
