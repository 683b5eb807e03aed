import { Pack } from "../../engine/pack/pack.js";
import { forPart } from "../../engine/pack/part.js";
import type { RenderOptions, Template } from "../../engine/template.js";
import type { Limits } from "../../errors/limits.js";
import { planPart } from "./choose-engine.js";
import { startPdf, type PdfRequest, type StartedPart, type StartedPdf } from "./make-pdf.js";

/** Fills a template and starts its PDF. That of a pack is started part by part, each with its own engine. */
export async function fillPdf(
  template: Template,
  data: unknown,
  options: RenderOptions,
  request: PdfRequest,
  limits: Limits,
): Promise<StartedPdf> {
  if (!(template instanceof Pack)) return startPdf(template, await template.render(data, options), request, limits);
  const parts: StartedPart[] = [];
  for (const { part, bookmark, bytes } of await template.renderParts(data, { ...options, format: "PDF" })) {
    const { location, template: own } = part;
    const started = await forPart(part, async () => {
      const pdf = planPart(part, await own.checkPdf(), request.pdf!);
      return startPdf(own, bytes, { pdf, now: request.now, locale: options.locale ?? part.locale }, limits);
    });
    parts.push({ ...started, from: own.defaultFormat, bookmark, location });
  }
  return startedAsOne(parts, request);
}

/** `finishPdf` joins the parts, once LibreOffice has converted those that it must. */
export function startedAsOne(parts: readonly StartedPart[], { now, password }: PdfRequest): StartedPdf {
  const engine = parts.some((part) => part.engine === "LIBREOFFICE") ? "LIBREOFFICE" : "BUILT_IN";
  return { engine, bytes: Buffer.alloc(0), warnings: [], limits: [], now, password, parts };
}
