import { unzipSync } from "fflate";
import { decodeBase64 } from "../api/files.js";
import type { DocumentFormat, GeneratedDocument, Json, Problem } from "../api/types.js";
import { type Fillable, fillGaps, type Gap, generateWithGaps } from "./gaps.js";
import { markGaps } from "./mark-gaps.js";

export interface PreviewRequest extends Fillable {
  format: DocumentFormat;
  generate: (data: Json, format: DocumentFormat, signal: AbortSignal) => Promise<GeneratedDocument>;
}

export interface Drawn {
  pages: Node[];
  warnings: Problem[];
  gaps: Gap[];
  /** Only a PDF shows them. */
  hasCharts: boolean;
}

async function draw({ base64 }: GeneratedDocument, format: DocumentFormat): Promise<Node[]> {
  const bytes = decodeBase64(base64);
  if (format === "PDF") return (await import("./draw-pdf.js")).drawPdf(bytes);
  if (format === "XLSX") return (await import("./workbook/draw-sheets.js")).drawSheets(bytes);
  return (await import("./draw-pages.js")).drawPages(bytes);
}

function hasCharts({ base64 }: GeneratedDocument): boolean {
  return Object.keys(unzipSync(decodeBase64(base64), { filter: ({ name }) => name.includes("/charts/") })).length > 0;
}

export async function drawPreview(request: PreviewRequest, signal: AbortSignal): Promise<Drawn> {
  const { format } = request;
  const isPdf = format === "PDF";
  const generate = (data: Json): Promise<GeneratedDocument> => request.generate(data, format, signal);
  const { made, gaps } = await generateWithGaps(request, generate, isPdf);
  signal.throwIfAborted();
  const pages = await draw(made, format);
  if (!isPdf && gaps.length > 0) {
    const twinData = fillGaps(request.data, gaps, ({ twin, standIn }) => twin ?? standIn);
    // Twins may take a branch that lacks more data. The preview then does without them.
    const twin = gaps.some((gap) => gap.twin !== undefined) && (await generate(twinData).catch(() => undefined));
    markGaps(pages, twin ? await draw(twin, format) : [], gaps);
  }
  const warnings = made.warnings.filter(({ path }) => !gaps.some((gap) => gap.path === path));
  return { pages, warnings, gaps, hasCharts: !isPdf && hasCharts(made) };
}
