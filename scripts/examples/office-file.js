import { posix } from "node:path";
import { zipSync } from "fflate";

export const OOXML = "http://schemas.openxmlformats.org";
export const RELATIONSHIPS = `${OOXML}/officeDocument/2006/relationships`;
export const DRAWING = `xmlns:a="${OOXML}/drawingml/2006/main" xmlns:r="${RELATIONSHIPS}"`;
export const OFFICE_TYPE = "application/vnd.openxmlformats-officedocument";

const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

export const quote = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

/** A package in the making. */
export class OfficeFile {
  #parts = new Map();
  #links = new Map();

  /** A `#` in the name stands for the next free number. A type without a slash is the middle of an Office type. */
  add(pattern, type, content = "") {
    let number = 1;
    while (pattern.includes("#") && this.#parts.has(pattern.replace("#", number))) number++;
    const name = pattern.replace("#", number);
    this.#parts.set(name, { type: type.includes("/") ? type : `${OFFICE_TYPE}.${type}+xml`, content });
    return name;
  }

  write(name, content) {
    this.#parts.get(name).content = content;
  }

  /** Answers the relationship's id. The package itself is the part "". */
  link(from, kind, to, { external = false, id } = {}) {
    const links = this.#links.get(from) ?? [];
    const own = id ?? `rId${links.length + 1}`;
    const target = external
      ? `${quote(to)}" TargetMode="External`
      : posix.relative(posix.dirname(`/${from}`), `/${to}`);
    this.#links.set(from, [...links, `<Relationship Id="${own}" Type="${RELATIONSHIPS}/${kind}" Target="${target}"/>`]);
    return own;
  }

  zip() {
    const overrides = [...this.#parts].map(
      ([name, { type }]) => `<Override PartName="/${name}" ContentType="${type}"/>`,
    );
    const types =
      `<Types xmlns="${OOXML}/package/2006/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      `<Default Extension="xml" ContentType="application/xml"/>${overrides.join("")}</Types>`;
    const listings = [...this.#links].map(([from, links]) => [
      from.replace(/[^/]*$/, "_rels/$&.rels"),
      `<Relationships xmlns="${OOXML}/package/2006/relationships">${links.join("")}</Relationships>`,
    ]);
    const files = [
      ["[Content_Types].xml", types],
      ...listings,
      ...[...this.#parts].map(([name, { content }]) => [name, content]),
    ];
    const entries = files.map(([name, content]) => [
      name,
      Buffer.from(typeof content === "string" ? DECLARATION + content : content),
    ]);
    return zipSync(Object.fromEntries(entries), { mtime: "2026-01-01T12:00:00" });
  }
}

/** The accent is the first of a chart's colours. */
export function theme(accent) {
  const accents = [accent, "F59E0B", "64748B", "0EA5E9", "BE123C", "7C3AED"].map((hex, index) => [
    `accent${index + 1}`,
    hex,
  ]);
  const colours = [
    ["dk1", "1F2933"],
    ["lt1", "FFFFFF"],
    ["dk2", "616E7C"],
    ["lt2", "F1F4F7"],
    ...accents,
    ["hlink", accent],
    ["folHlink", accent],
  ];
  const font = '<a:latin typeface="Arial"/><a:ea typeface=""/><a:cs typeface=""/>';
  const fill = '<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>';
  return (
    `<a:theme ${DRAWING} name="Example"><a:themeElements><a:clrScheme name="Example">` +
    colours.map(([name, hex]) => `<a:${name}><a:srgbClr val="${hex}"/></a:${name}>`).join("") +
    `</a:clrScheme><a:fontScheme name="Example"><a:majorFont>${font}</a:majorFont><a:minorFont>${font}</a:minorFont></a:fontScheme>` +
    `<a:fmtScheme name="Example"><a:fillStyleLst>${fill.repeat(3)}</a:fillStyleLst>` +
    `<a:lnStyleLst>${`<a:ln w="9525">${fill}</a:ln>`.repeat(3)}</a:lnStyleLst>` +
    `<a:effectStyleLst>${"<a:effectStyle><a:effectLst/></a:effectStyle>".repeat(3)}</a:effectStyleLst>` +
    `<a:bgFillStyleLst>${fill.repeat(3)}</a:bgFillStyleLst></a:fmtScheme></a:themeElements></a:theme>`
  );
}

export const themeFill = (name) => `<a:solidFill><a:schemeClr val="${name}"/></a:solidFill>`;
