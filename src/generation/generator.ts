import type { Catalog } from "../catalog/catalog.js";
import { maySign, type Principal } from "../catalog/principal.js";
import type { TemplateVersion } from "../catalog/templates/template-version.js";
import { DOCUMENT_FORMATS, FILE_TYPES, type DocumentFormat } from "../engine/formats.js";
import type { Template } from "../engine/template.js";
import type { Problem } from "../errors/docgate-error.js";
import type { PdfEngine } from "../formats/contract/format.js";
import { safeFileName } from "../text/file-name.js";
import { hasMarkers } from "./batch/file-namer.js";
import { newDocument, type DocumentHandle } from "./document-handle.js";
import { documentInput, type DocumentInput, type GenerateOptions } from "./generate-options.js";
import { checkKeeping, expiryOf, keptRequest, type KeepingLimits } from "./keeping.js";
import { engineOf, planPdf, type Printable } from "./pdf/choose-engine.js";
import type { Finisher } from "./pdf/finisher.js";
import { finishPdf } from "./pdf/make-pdf.js";
import type { PdfConverter } from "./pdf/pdf-converter.js";
import { renderWithWarnings, type Rendered } from "./render-with-warnings.js";
import type { Renderer } from "./renderer.js";
import type { TemplateFinder } from "./template-finder.js";

export interface DocumentEvent {
  template: string;
  format: DocumentFormat;
  ms: number;
  where: "inline" | "worker";
}

export interface GeneratorOptions extends KeepingLimits {
  catalog: Catalog;
  pdf: PdfConverter;
  onDocument?: (event: DocumentEvent) => void;
}

/** Turns a request into a document. Both kinds of mutation come through here. */
export class Generator {
  constructor(
    private readonly parts: GeneratorOptions & { finder: TemplateFinder; renderer: Renderer; finisher: Finisher },
  ) {}

  /** The version that a request means, ready for `renderOptions`. Refuses what cannot be kept as asked. */
  async select(principal: Principal, name: string, wanted: GenerateOptions): Promise<TemplateVersion> {
    const { finder } = this.parts;
    checkKeeping(wanted, this.parts);
    return finder.withSharedFields(await finder.get(principal, name, wanted));
  }

  async validate(
    principal: Principal,
    name: string,
    data: unknown,
    wanted: GenerateOptions,
  ): Promise<readonly Problem[]> {
    const version = await this.select(principal, name, wanted);
    const input = documentInput(version, data, wanted);
    return (
      this.inline(version, input)?.validate(data, input.options) ?? this.parts.renderer.run(version, "validate", input)
    );
  }

  /** Refuses what `generate` would refuse of the PDF options and of the principal's right to them, whatever the data. */
  async checkPdfOptions(principal: Principal, version: TemplateVersion, wanted: GenerateOptions): Promise<void> {
    const { pdf, finisher } = this.parts;
    const format = wanted.format ?? version.defaultFormat;
    finisher.check(wanted.pdf, format, { maySign: maySign(principal) });
    if (format === "PDF") planPdf(version, wanted, pdf);
    await finisher.checkFiles(wanted.pdf);
  }

  async generate(principal: Principal, name: string, data: unknown, wanted: GenerateOptions): Promise<DocumentHandle> {
    const { renderer, pdf, finisher, catalog, documentTtlMs, onDocument } = this.parts;
    const startedAt = performance.now();
    const version = await this.select(principal, name, wanted);
    const format = wanted.format ?? version.defaultFormat;
    const input = documentInput(version, data, wanted);
    finisher.check(wanted.pdf, format, { maySign: maySign(principal) });
    if (format === "PDF") input.pdf = planPdf(version, wanted, pdf);
    const now = input.options.now ?? new Date();
    if (wanted.keepData) input.options.now = now;

    const inline = this.inline(version, input);
    const rendered: Rendered = inline
      ? { ...(await renderWithWarnings(inline, data, input.options)), fileName: input.fileName }
      : await renderer.run(version, "render", input);
    const warnings = [...rendered.warnings];
    const bytes = rendered.pdf
      ? await finishPdf(
          pdf,
          rendered.pdf,
          version.defaultFormat,
          input.pdf,
          (warning) => warnings.push(warning),
          finisher.stepFor(wanted.pdf),
        )
      : rendered.bytes;
    onDocument?.({ template: name, format, ms: performance.now() - startedAt, where: inline ? "inline" : "worker" });

    const { extension, contentType } = FILE_TYPES[format];
    const details = {
      ownerId: principal.id,
      versionId: version.id,
      templateName: version.name,
      createdAt: new Date(),
      fileName: safeFileName(rendered.fileName, extension),
      contentType,
      size: bytes.length,
      warnings,
      pdfEngine: rendered.pdf?.engine,
      reference: wanted.reference,
      expiresAt: expiryOf(wanted, documentTtlMs),
    };
    const used = { version, now, engine: details.pdfEngine };
    const request = wanted.keepData ? keptRequest(data, wanted, used) : undefined;
    return newDocument(bytes, details, catalog.documents, request);
  }

  /** The formats that this server can produce. */
  formats(): DocumentFormat[] {
    const { pdf } = this.parts;
    return DOCUMENT_FORMATS.filter(
      (format) => format !== "PDF" || pdf.forcedEngine !== "LIBREOFFICE" || pdf.available(),
    );
  }

  /** Those that this server has. */
  pdfEngines(): PdfEngine[] {
    return this.parts.pdf.available() ? ["BUILT_IN", "LIBREOFFICE"] : ["BUILT_IN"];
  }

  pdfEngineOf(version: Printable): PdfEngine {
    return engineOf(version, this.parts.pdf);
  }

  /** The file of a version that an earlier release stored is read for them now. */
  async pdfLimitsOf(version: TemplateVersion): Promise<readonly Problem[]> {
    return version.pdfLimits ?? (await this.parts.renderer.run(version, "checkPdf", {})).limits;
  }

  private inline(
    version: TemplateVersion,
    { data, options, fileName, pdf, passwordField }: DocumentInput,
  ): Template | undefined {
    return pdf || passwordField || hasMarkers(fileName)
      ? undefined
      : this.parts.renderer.inline(version, data, options);
  }
}
