import { MarkerScanner } from "../../../language/marker-scanner.js";
import { addressOf, cellArea } from "../../../package/spreadsheet/area.js";
import { child, type XmlElement } from "../../../package/xml/tree.js";
import { placeholderWriters } from "../../drawingml/placeholder-writers.js";
import { isPicture } from "../../markers/marker.js";
import { readMarker } from "../../markers/read-marker.js";
import { writeMarker } from "../../markers/writers.js";
import { tokensOfNodes } from "../../program/flatten.js";
import { fit, type Size } from "../../writers/picture-size.js";
import { attach, type Attachment, type TextSite } from "../template/attach.js";
import { pictureSlot } from "../template/cell-writers.js";
import { RecordedPicture, type Recording } from "../template/recording.js";
import { centred, cornerXml, sizeBetween, type Corner } from "./geometry.js";
import type { Job } from "./job.js";
import type { SheetCompilation } from "./site.js";
import { elementXml, type Rules, type Writer } from "./xml-writer.js";

/** A picture whose alt text has a marker, which is taken out of it. */
export interface Placeholder {
  attachment: Attachment;
  /** Undefined when the file does not give it. */
  frame: Size | undefined;
}

export function findPlaceholder(picture: XmlElement, site: TextSite): Placeholder | undefined {
  const attributes = child(picture, "xdr:nvPicPr", "xdr:cNvPr")?.attributes ?? {};
  for (const name of ["descr", "title"]) {
    const text = attributes[name] ?? "";
    if (!/@\{|\?(qr|epc_qr|barcode)/.test(text)) continue;
    const spans = new MarkerScanner(site.draft.context.faults).scan(text, site.location);
    const span = spans.filter((one) => one.type !== "tag").find((one) => isPicture(readMarker(one, [])));
    if (!span) continue;
    attributes[name] = (text.slice(0, span.start) + text.slice(span.end)).trim();
    const marker = readMarker(span, site.draft.context.faults);
    const attachment = attach(site.sheet, site.rows, (own) => {
      const record = (recording: Recording, found: RecordedPicture | undefined): void =>
        recording.store(own.slot, found);
      const writers = placeholderWriters((plain) => [pictureSlot(plain, site.draft, record)]);
      return tokensOfNodes(writeMarker(writers, marker, site.draft.context));
    });
    return { attachment, frame: sizeOf(child(picture, "xdr:spPr", "a:xfrm", "a:ext")) };
  }
  return undefined;
}

export function sizeOf(extent: XmlElement | undefined): Size | undefined {
  const [width, height] = [Number(extent?.attributes.cx), Number(extent?.attributes.cy)];
  return width > 0 && height > 0 ? { width, height } : undefined;
}

export function pictureOf({ attachment }: Placeholder, { sheet, rowTurn }: Job): RecordedPicture | undefined {
  const value = sheet!.attached(attachment, rowTurn);
  return value instanceof RecordedPicture ? value : undefined;
}

/** The rules inside a placeholder: the new picture, uncropped, in the middle of the old one's frame. */
export function placeholderRules(placeholder: Placeholder): Rules {
  return {
    blip: () => (job) => {
      const picture = pictureOf(placeholder, job)!;
      const frame = job.frame ?? placeholder.frame;
      return blipXml(picture, frame && sizeIn(frame, picture), job);
    },
    srcRect: () => () => "",
    xfrm: (node) => (job) => {
      const { frame } = placeholder;
      if (!frame) return "";
      const { width, height } = sizeIn(frame, pictureOf(placeholder, job)!);
      const { x = 0, y = 0 } = child(node, "a:off")?.attributes ?? {};
      const offset = {
        x: Math.round(Number(x) + (frame.width - width) / 2),
        y: Math.round(Number(y) + (frame.height - height) / 2),
      };
      return elementXml(
        node.name,
        node.attributes,
        elementXml("a:off", offset) + elementXml("a:ext", { cx: width, cy: height }),
      );
    },
  };
}

function sizeIn(frame: Size, { picture, asked }: RecordedPicture): Size {
  return fit(picture, frame, asked);
}

function blipXml({ picture, pixelsFor }: RecordedPicture, size: Size | undefined, { part }: Job): string {
  return elementXml("a:blip", {
    "xmlns:r": part.relationshipType("").slice(0, -1),
    "r:embed": part.embed(picture, size && pixelsFor(size.width)),
  });
}

/** An anchor that shows `content` as large as fits the frame, in its middle. */
export function fittedAnchor(
  picture: RecordedPicture,
  from: Corner,
  frame: Size,
  job: Job,
  content: (size: Size) => string,
): string {
  const size = sizeIn(frame, picture);
  const corner = cornerXml(centred(job.sheet!, from, frame, size));
  return `<xdr:oneCellAnchor><xdr:from>${corner}</xdr:from><xdr:ext cx="${size.width}" cy="${size.height}"/>${content(size)}</xdr:oneCellAnchor>`;
}

/** The pictures of markers in cells. They share their cell, or the merged cells that it starts, from left to right. */
export function cellPictures({ sheet: { marked } }: SheetCompilation, freshId: (job: Job) => number): Writer {
  const cells = marked.map(({ row, cell }) => ({ row: row.number, cell }));
  return (job) => {
    const sheet = job.sheet!;
    const merges = new Map(
      job.workbook.merges.get(sheet)?.map((area) => [addressOf(area.rows.first, area.columns.first), area]),
    );
    let xml = "";
    for (const { row, cell } of cells.filter(({ cell }) => cell.pictureSlot !== undefined)) {
      for (const copy of sheet.copiesOf(cellArea(row, cell.column))) {
        const picture = sheet.recorded(copy.rows.first, copy.columns.first, cell.pictureSlot!);
        if (!(picture instanceof RecordedPicture)) continue;
        const { rows, columns } = merges.get(addressOf(copy.rows.first, copy.columns.first)) ?? copy;
        const from = cornerAt(rows.first, columns.first);
        const frame = sizeBetween(sheet, from, cornerAt(rows.last + 1, columns.last + 1));
        const share = { ...frame, width: frame.width / (picture.beside.length + 1) };
        for (const one of [picture, ...picture.beside]) {
          xml += fittedAnchor(one, from, share, job, (size) => pictureXml(one, size, freshId(job), job));
          from.column.offset += Math.max(share.width, sizeIn(share, one).width);
        }
      }
    }
    return xml;
  };
}

function cornerAt(row: number, column: number): Corner {
  return { row: { line: row, offset: 0 }, column: { line: column, offset: 0 } };
}

function pictureXml(picture: RecordedPicture, { width, height }: Size, id: number, job: Job): string {
  return (
    `<xdr:pic><xdr:nvPicPr><xdr:cNvPr id="${id}" name="Picture ${id}"/>` +
    '<xdr:cNvPicPr><a:picLocks noChangeAspect="1"/></xdr:cNvPicPr></xdr:nvPicPr>' +
    `<xdr:blipFill>${blipXml(picture, { width, height }, job)}<a:stretch><a:fillRect/></a:stretch></xdr:blipFill>` +
    `<xdr:spPr><a:xfrm><a:off x="0" y="0"/><a:ext cx="${width}" cy="${height}"/></a:xfrm>` +
    '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></xdr:spPr></xdr:pic><xdr:clientData/>'
  );
}
