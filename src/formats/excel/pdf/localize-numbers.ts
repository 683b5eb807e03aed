// Excel shows numbers and dates as the reader's system does. LibreOffice does so too, unless a format names a language.
import lcid from "lcid";
import { getFormatFromId } from "numfmt";
import type { OfficePackage } from "../../../package/office-package.js";
import { element, elementsOf, findAll, localName, textOf, walk, type XmlElement } from "../../../package/xml/tree.js";
import { childNamed } from "../parts/xml-writer.js";
import { isOn } from "../sheetml/cell-looks.js";

const STYLES = /\.spreadsheetml\.styles\+xml$/;
const CHART = /\.drawingml\.chart\+xml$/;
const CATEGORIES = ["cat", "xVal"];
const VALUES = ["val", "yVal"];
const FIRST_OWN_FORMAT = 164;
const SHORT_DATE = "m/d/yyyy";
/** The two that follow the reader's system in more than their signs. */
const SYSTEM_FORMATS: Record<string, string | undefined> = { 14: SHORT_DATE, 22: `${SHORT_DATE} h:mm` };
const SYSTEM_LONG_DATE = /^\[\$-(F800|x-sysdate)\]/i;
const SYSTEM_TIME = /^\[\$-(F400|x-systime)\]/i;

/** Gives the locale's language to each number format of a file's sheets and charts that has none. */
export function localizeNumbers(file: OfficePackage, locale: string, leftOut: string[]): void {
  const parts = file.parts.filter(({ contentType }) => STYLES.test(contentType) || CHART.test(contentType));
  if (parts.length === 0) return;
  const id = windowsIdOf(locale);
  if (id === undefined) {
    leftOut.push(
      `the number formats of ${locale}, which Office does not know. Give a locale that writes numbers alike`,
    );
    return;
  }
  const formats = new LocalFormats(locale, `[$-${id.toString(16).toUpperCase()}]`);
  for (const part of parts) {
    if (STYLES.test(part.contentType)) localizeStyles(part.edit(), formats);
    else localizeChart(part.edit(), formats);
  }
}

/** That of the locale, or else of its language's main country. */
function windowsIdOf(locale: string): number | undefined {
  const { language, region } = new Intl.Locale(locale).maximize();
  const main = new Intl.Locale(language).maximize().region;
  return lcid.to(`${language}-${region}`) ?? lcid.to(`${language}-${main}`);
}

class LocalFormats {
  constructor(
    private readonly locale: string,
    private readonly prefix: string,
  ) {}

  of(code: string): string {
    if (SYSTEM_LONG_DATE.test(code)) return this.prefix + this.#datePattern("full");
    if (SYSTEM_TIME.test(code)) return this.prefix + this.#timePattern();
    return code === "@" || code.includes("[$-") ? code : this.prefix + (code || "General");
  }

  /** Of a format that stands for the system's short date. */
  ofSystem(code: string): string {
    return this.of(code.startsWith(SHORT_DATE) ? this.#datePattern("short") + code.slice(SHORT_DATE.length) : code);
  }

  #timePattern(): string {
    const { hour12 } = new Intl.DateTimeFormat(this.locale, { hour: "numeric" }).resolvedOptions();
    return hour12 ? "h:mm:ss AM/PM" : "hh:mm:ss";
  }

  #datePattern(dateStyle: "short" | "full"): string {
    const options = { dateStyle, calendar: "gregory", numberingSystem: "latn", timeZone: "UTC" };
    return new Intl.DateTimeFormat(this.locale, options)
      .formatToParts(Date.UTC(2001, 1, 3))
      .map(({ type, value }) => {
        if (type === "year") return "yyyy";
        if (type === "weekday") return "dddd";
        if (type === "month" && !/^\d+$/.test(value)) return "mmmm";
        return type === "month" || type === "day" ? type[0]!.repeat(value.length) : `"${value}"`;
      })
      .join("");
  }
}

function localizeStyles(root: XmlElement, formats: LocalFormats): void {
  const prefix = root.name.replace(/styleSheet$/, "");
  if (elementsOf(root, `${prefix}numFmts`).length === 0) root.children.unshift(element(`${prefix}numFmts`));
  const list = elementsOf(root, `${prefix}numFmts`)[0]!;
  const ids = new Map(elementsOf(list).map(({ attributes: { numFmtId = "" } }) => [numFmtId, numFmtId]));
  let lastId = FIRST_OWN_FORMAT;
  walk(root, ({ name, attributes }) => {
    if (localName(name) !== "numFmt") return;
    attributes.formatCode = formats.of(attributes.formatCode ?? "");
    lastId = Math.max(lastId, Number(attributes.numFmtId) || 0);
  });
  for (const { attributes } of ["cellStyleXfs", "cellXfs"].flatMap((name) =>
    elementsOf(elementsOf(root, prefix + name)[0]),
  )) {
    const { numFmtId = "0" } = attributes;
    const code = SYSTEM_FORMATS[numFmtId] ?? getFormatFromId(Number(numFmtId));
    if (!ids.has(numFmtId) && code && code !== "@") {
      ids.set(numFmtId, String(++lastId));
      list.children.push(element(`${prefix}numFmt`, { numFmtId: String(lastId), formatCode: formats.ofSystem(code) }));
    }
    attributes.numFmtId = ids.get(numFmtId) ?? numFmtId;
  }
  list.attributes.count = String(elementsOf(list).length);
}

/** An axis or a label that is linked to its data would ignore the language, so it gets that data's format as its own. */
function localizeChart(root: XmlElement, formats: LocalFormats): void {
  const plots = findAll(root, (node) => childNamed(node, "ser") !== undefined);
  walk(root, (node, parent) => {
    const name = localName(node.name);
    if (name === "valAx" || name === "dateAx") {
      const id = childNamed(node, "axId")?.attributes.val;
      const plot = plots.find((own) => axesOf(own).includes(id));
      if (plot && childNamed(plot, "grouping")?.attributes.val !== "percentStacked")
        setFormat(node, codeIn(plot, axesOf(plot)[0] === id ? CATEGORIES : VALUES), formats);
    }
    if (name !== "dLbls") return;
    for (const label of [node, ...elementsOf(node).filter((own) => localName(own.name) === "dLbl")]) {
      const isShare = isOn(childNamed(label, "showPercent")?.attributes.val);
      setFormat(label, isShare ? undefined : codeIn(parent, VALUES), formats);
    }
  });
}

function setFormat(holder: XmlElement, linkedCode: string | undefined, formats: LocalFormats): void {
  const own = childNamed(holder, "numFmt");
  const isLinked = !own || isOn(own.attributes.sourceLinked);
  if (isLinked && linkedCode === undefined) return;
  const stored = own?.attributes.formatCode ?? "General";
  const code = isLinked && linkedCode !== "General" ? linkedCode! : stored;
  const format = element(holder.name.replace(/\w+$/, "numFmt"), {
    formatCode: formats.ofSystem(code),
    sourceLinked: "0",
  });
  holder.children = [...holder.children.filter((node) => node !== own), format];
}

/** The format of the first such data in a plot or a series. */
function codeIn(holder: XmlElement, kinds: readonly string[]): string {
  const [data] = findAll(holder, ({ name }) => kinds.includes(localName(name)));
  const [code] = data ? findAll(data, ({ name }) => localName(name) === "formatCode") : [];
  return textOf(code ?? "") || "General";
}

function axesOf(plot: XmlElement): (string | undefined)[] {
  return elementsOf(plot).flatMap(({ name, attributes }) => (localName(name) === "axId" ? [attributes.val] : []));
}
