import type { OfficePackage } from "../../package/office-package.js";
import { OutputBasis } from "../../package/output-basis.js";
import type { DocumentOptions, FileSource, SourceContext } from "../contract/source.js";
import { RenderState } from "../program/render-state.js";
import { compileWorkbook } from "./compile-workbook.js";
import type { Reader } from "./filled/filled-workbook.js";
import { CELL_MARKUP } from "./template/run-marks.js";

// An estimate of what a part's tree and cells take for each byte of its XML.
const BYTES_PER_BYTE = 20;

/** A workbook as a template of its own. */
export function excelSource(workbook: OfficePackage, context: SourceContext): FileSource<RenderState> {
  const weight = workbook.parts.reduce(
    (total, { name, bytes }) => total + bytes.length * (name.endsWith(".xml") ? BYTES_PER_BYTE : 1),
    0,
  );
  const { tokens, quick, wraps, take } = compileWorkbook(workbook, context);
  const reserved = { ids: new Set<number>(), basis: new OutputBasis(context.limits) };
  return {
    tokens,
    markup: CELL_MARKUP,
    literalsAreMarkup: false,
    quick,
    weight,
    defaultFormat: "XLSX",
    begin: (previous, _, options) => new RenderState(reserved, previous?.drawn, false, options?.picturePpi),
    prepareRerun: (state) => (state.wanted.size > 0 ? state.drawWanted() : undefined),
    review: wraps ? (state, options) => take(state, readerOf(options)).fit(options.onWarning) : undefined,
    async finish(_output, state, _format, options) {
      const file = take(state, readerOf(options));
      if (wraps) await file.fit(options?.onWarning);
      return file.zip();
    },
  };
}

function readerOf(options: DocumentOptions | undefined): Reader {
  return { locale: options?.locale ?? "en-US", warn: (warning) => options?.onWarning?.(warning) };
}
