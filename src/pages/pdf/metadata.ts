// What a PDF says of itself.
import { once } from "../../collections/once.js";
import { escapeText } from "../../package/xml/escape.js";
import type { PdfFile } from "./pdf-file.js";
import { reference, textString } from "./syntax.js";

export interface Metadata {
  title?: string;
  author?: string;
  /** Such as `de-CH`. */
  language?: string;
  /** Without one the PDF has no date, so that the same call gives the same bytes. */
  date?: Date;
}

export interface XmpClaims {
  /** The part of PDF/A, at level B. */
  archivePart?: 2 | 3;
  /** Whole `rdf:Description` elements. */
  descriptions?: readonly string[];
}

const PRODUCER = "docgate";

/** Returns the number of the dictionary. */
export function writeInfo(file: PdfFile, { title, author, date }: Metadata): number {
  const entries = [
    title && `/Title${textString(title)}`,
    author && `/Author${textString(author)}`,
    date && `/CreationDate(D:${timestamp(date).replace(/[-:T]/g, "")})`,
  ];
  return file.add(`<</Producer(${PRODUCER})${entries.join("")}>>`);
}

/** Writes what PDF/A asks for besides, and returns the catalog's entries for it. */
export async function writeArchiveParts(file: PdfFile, metadata: Metadata, claims: XmpClaims): Promise<string> {
  const xmp = file.addStream("/Type/Metadata/Subtype/XML", Buffer.from(xmpOf(metadata, claims)));
  const profile = file.addStream("/N 3", await srgbProfile());
  const intent = `/S/GTS_PDFA1/OutputConditionIdentifier(sRGB)/DestOutputProfile ${reference(profile)}`;
  return `/Metadata ${reference(xmp)}/OutputIntents[<</Type/OutputIntent${intent}>>]`;
}

/** sharp hands out its profile only inside a picture. */
const srgbProfile = once(async () => {
  const { default: sharp } = await import("sharp");
  const pixel = sharp({ create: { width: 1, height: 1, channels: 3, background: "white" } });
  const { icc } = await sharp(await pixel.withIccProfile("srgb").png().toBuffer()).metadata();
  return icc!;
});

export function xmpOf({ title, author, date }: Metadata, { archivePart, descriptions = [] }: XmpClaims): string {
  const properties = [
    archivePart && `<pdfaid:part>${archivePart}</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>`,
    `<pdf:Producer>${PRODUCER}</pdf:Producer>`,
    title && `<dc:title><rdf:Alt><rdf:li xml:lang="x-default">${escapeText(title)}</rdf:li></rdf:Alt></dc:title>`,
    author && `<dc:creator><rdf:Seq><rdf:li>${escapeText(author)}</rdf:li></rdf:Seq></dc:creator>`,
    date && `<xmp:CreateDate>${timestamp(date)}</xmp:CreateDate>`,
  ];
  return `<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/"
 xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:xmp="http://ns.adobe.com/xap/1.0/">
${properties.join("")}
</rdf:Description>${descriptions.join("")}</rdf:RDF></x:xmpmeta>
<?xpacket end="w"?>`;
}

function timestamp(date: Date): string {
  return `${date.toISOString().slice(0, 19)}Z`;
}
