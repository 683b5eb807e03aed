import type { Part } from "../../../package/part.js";
import { addressOf, areaText, cellArea, parseArea } from "../../../package/spreadsheet/area.js";
import { decodeString, encodeString } from "../../../package/spreadsheet/string-escapes.js";
import type { XmlElement } from "../../../package/xml/tree.js";
import { tokensOfNodes } from "../../program/flatten.js";
import { addressSlot, decodeMarkers, NO_ADDRESS } from "../../writers/address-slot.js";
import { MARKER_START } from "../../writers/plain-template.js";
import { formulaText } from "../filled/formula-text.js";
import { readFormula } from "../sheetml/formula.js";
import { cut } from "../sheetml/names.js";
import type { Context } from "../template/actions.js";
import { attachText, attachTokens, type Attachment, type TextSite } from "../template/attach.js";
import { cellLocation } from "../template/draft.js";
import { tooLarge } from "../template/recording.js";
import type { Job } from "./job.js";
import type { SheetCompilation } from "./site.js";
import { elementXml, listOf, type Changes, type Rules, type Writer } from "./xml-writer.js";

const MOST_LINKS = 65_530;
const LONGEST_ADDRESS = 2079;
const LONGEST_TIP = 255;

function attachAddress(address: string, site: TextSite): Attachment | undefined {
  const slot = addressSlot(address, site.location, site.draft.context.faults, String);
  return slot && attachTokens(tokensOfNodes([slot]), site, checked);
}

/** A link without an address is left out. */
function checked(url: string, context: Context): string {
  if (url.length > LONGEST_ADDRESS) context.report("OUT_OF_RANGE", "A link's address holds at most 2,079 characters.");
  return url === NO_ADDRESS ? "" : url;
}

/** A place in the workbook, such as `Prices!A1`. Undefined when it is gone. */
function placeWriter(place: string): (job: Job) => string | undefined {
  const formula = readFormula(place);
  return (job) => {
    const text = formulaText(formula, { ...job, row: 0, column: 0 });
    return text.endsWith("$XFD$1048576") ? undefined : text;
  };
}

/** The attributes by which a link of a cell or a drawing points to its target. Undefined when it has none. */
export function targetWriter(
  node: XmlElement,
  owner: Part,
  { parts }: SheetCompilation,
  site: TextSite,
): (job: Job) => Changes | undefined {
  const link = parts.linksOf(owner.name).get(node.attributes["r:id"] ?? "");
  const attachment = link && attachAddress(link.address, site);
  if (attachment) {
    return (job) => {
      const url = job.sheet!.attached(attachment, job.rowTurn);
      return url ? { "r:id": job.part.relate("hyperlink", String(url), true) } : undefined;
    };
  }
  const place = link ? /^#(.*)/.exec(link.address)?.[1] : node.attributes.location;
  if (!place) return () => ({});
  const write = placeWriter(place);
  return (job) => {
    const now = write(job);
    if (now === undefined || now === place) return now === undefined ? undefined : {};
    return link ? { "r:id": job.part.relate("hyperlink", `#${decodeString(now)}`, link.external) } : { location: now };
  };
}

function hyperlinkRule(site: SheetCompilation): Rules[string] {
  const { draft, sheet } = site;
  return (node, xml) => {
    const area = parseArea(node.attributes.ref);
    if (!area) return undefined;
    const textSite = {
      draft,
      sheet,
      rows: area.rows,
      location: `${cellLocation(sheet.sheet, area.rows.first, area.columns.first)}, link`,
    };
    const target = targetWriter(node, sheet.sheet.part!, site, textSite);
    const { display, tooltip } = node.attributes;
    const tip = attachText(decodeString(tooltip ?? ""), textSite);
    const write = xml.element(node);
    return (outer) => {
      const filled = outer.sheet!;
      const copies = filled.copiesOf(area).map((copy) => {
        const job = { ...outer, rowTurn: copy.rowTurn };
        const changes = filled.record.isBlank(copy.rows.first) ? undefined : target(job);
        const texts = {
          display: MARKER_START.test(decodeMarkers(display ?? "")) ? undefined : display,
          tooltip: tip ? encodeString(cut(String(filled.attached(tip, copy.rowTurn) ?? ""), LONGEST_TIP)) : tooltip,
        };
        return changes ? write(job, { ...changes, ...texts, ref: areaText(copy), "xr:uid": undefined }) : "";
      });
      return copies.join("");
    };
  };
}

/** The links that `?link` has given to cells. */
function markerLinks({ sheet: { marked } }: SheetCompilation): Writer {
  const cells = marked.map(({ row, cell }) => ({ row: row.number, cell }));
  return ({ sheet, part }) => {
    let xml = "";
    for (const { row, cell } of cells.filter(({ cell }) => cell.linkSlot !== undefined)) {
      for (const { rows, columns } of sheet!.copiesOf(cellArea(row, cell.column))) {
        const url = sheet!.recorded(rows.first, columns.first, cell.linkSlot!);
        if (url)
          xml += elementXml("hyperlink", {
            ref: addressOf(rows.first, columns.first),
            "r:id": part.relate("hyperlink", String(url), true),
          });
      }
    }
    return xml;
  };
}

export function linkRules(site: SheetCompilation): Rules {
  const hyperlink = hyperlinkRule(site);
  return {
    hyperlinks: (node, xml) => {
      const [own, added] = [xml.with({ hyperlink }).nodes(node.children), markerLinks(site)];
      return listOf(node, xml, (job) => {
        const content = own(job) + added(job);
        if (content.split("<hyperlink ").length - 1 > MOST_LINKS)
          throw tooLarge(job.sheet!.template, "The data needs more than the 65,530 links that a sheet can have.");
        return content;
      });
    },
  };
}
