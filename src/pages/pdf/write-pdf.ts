// Takes pages of frames, and gives the bytes of a PDF. The same pages always give the same bytes.
import type { Limits } from "../../errors/limits.js";
import type { FacturXParts } from "../../invoices/factur-x.js";
import type { Page } from "../frames.js";
import { writeAttachment } from "./attachment.js";
import { ContentStream } from "./content-stream.js";
import { writeArchiveParts, writeInfo, type Metadata } from "./metadata.js";
import { Navigation } from "./navigation.js";
import { PagePainter } from "./page-painter.js";
import { PdfFile } from "./pdf-file.js";
import { Resources } from "./resources.js";
import { decimal, reference, textString } from "./syntax.js";

export interface WriteOptions extends Metadata {
  /** True for PDF/A-2b. */
  archive?: boolean;
  /** Makes it an e-invoice, which is PDF/A-3b. */
  invoice?: FacturXParts;
  limits: Limits;
}

/** Keeps only the compressed operators of each page, so the pages may be made one by one. */
export async function writePdf(pages: Iterable<Page>, options: WriteOptions): Promise<Buffer> {
  const { invoice, language, date } = options;
  const archive = Boolean(options.archive || invoice);
  const file = new PdfFile(options.limits);
  const resources = new Resources();
  const navigation = new Navigation(file);
  const out = new ContentStream();
  const tree = file.reserve();

  const painted = Array.from(pages, (page) => {
    const id = file.reserve();
    const { links, targets } = new PagePainter(out, resources).paint(page);
    navigation.addTargets(id, targets);
    const content = file.addStream("/Filter/FlateDecode", out.take());
    const entries = `/MediaBox[0 0 ${decimal(page.width)} ${decimal(page.height)}]/Contents ${reference(content)}`;
    return { id, entries, links };
  });

  const shared = `/Type/Page/Parent ${reference(tree)}/Resources ${reference(await resources.writeTo(file, archive))}`;
  for (const { id, entries, links } of painted) file.add(`<<${shared}${entries}${navigation.writeLinks(links)}>>`, id);
  file.add(`<</Type/Pages/Count ${painted.length}/Kids[${painted.map(({ id }) => reference(id)).join(" ")}]>>`, tree);

  const claims = { archivePart: invoice ? 3 : 2, descriptions: invoice?.descriptions } as const;
  const catalog = [
    `/Type/Catalog/Pages ${reference(tree)}`,
    navigation.writeOutline(),
    language ? `/Lang${textString(language)}` : "",
    archive ? await writeArchiveParts(file, options, claims) : "",
    invoice ? writeAttachment(file, invoice.attachment, date) : "",
  ];
  return file.finish(file.add(`<<${catalog.join("")}>>`), writeInfo(file, options), archive);
}
