import { getOrAdd } from "../../../../collections/get-or-add.js";
import type { Border, CellStyle, Sides } from "../../../../pages/flow.js";
import { lookUp, type Tell } from "../findings.js";
import { bySide, readBorder } from "../properties/borders.js";
import { automaticOn, readShading } from "../properties/colours.js";
import { clamp, integer, twips } from "../properties/measures.js";
import { isOn, overlay, valueOf, type Properties } from "../properties/properties.js";
import { shared } from "../properties/shared.js";
import { CELL, checkProperties } from "../properties/vocabulary.js";
import { newMap, type Definitions, type Surroundings } from "./definitions.js";
import type { Layers } from "./style-sheet.js";
import { MOST_COLUMNS, propertiesIn, readWidth, type TableFormat, type Width } from "./table-format.js";

/** The border that a cell wants at one side, before its neighbour has had a say. */
export interface Claim {
  border: Border | undefined;
  /** False when it comes from the table as a whole. */
  isOwn: boolean;
}

/** How a cell looks, with its table's style applied. */
export interface CellFormat {
  /** With the diagonal borders only. */
  style: CellStyle;
  /** For a side inside the table, and for one at its rim. */
  claims: Sides<{ inner: Claim; outer: Claim }>;
  width: Width;
  span: number;
  continuesAbove: boolean;
  continuesLeft: boolean;
  hidesMark: boolean;
  /** Of its content. */
  place: Surroundings;
  unknown: string[];
}

type Side = keyof Sides<unknown>;

const VERTICAL_ALIGNMENTS = { top: "top", center: "center", bottom: "bottom", both: "top" } as const;
const DIRECTIONS = {
  lrTb: undefined,
  tb: undefined,
  lrTbV: undefined,
  btLr: "up",
  lr: "up",
  tbRl: "down",
  rl: "down",
} as const;
/** What Word gives a table that has no style. */
const PLAIN_MARGIN = 0.5;
const CELLS = new WeakMap<TableFormat, Map<string, Map<string, CellFormat>>>();

/** `conditions` names the conditional formats that apply, weakest first, with spaces. `markup` is its `w:tcPr`, or "". */
export function cellFormat(
  definitions: Definitions,
  table: TableFormat,
  conditions: string,
  markup: string,
): CellFormat {
  const known = getOrAdd(getOrAdd(CELLS, table, newMap), conditions, newMap);
  return definitions.remember(known, markup, (own) =>
    resolve(definitions, table, conditions.split(" ").filter(Boolean), propertiesIn(own)),
  );
}

function resolve(definitions: Definitions, table: TableFormat, conditions: string[], own: Properties): CellFormat {
  const unknown: string[] = [];
  const tell: Tell = (what) => unknown.push(what);
  const { palette } = definitions.theme;
  const conditional = ["wholeTable", ...conditions].map((name) => table.style.conditional.get(name));
  const styled = (kind: keyof Layers): Properties =>
    overlay(table.style[kind], ...conditional.map((each) => each?.[kind]));
  const properties = overlay(styled("tcPr"), own);
  checkProperties(properties, CELL, tell);

  const claim = (side: Side, isOuter: boolean): Claim => {
    const { attributes, isOwn } = borderSource(table, conditions, own, side, isOuter);
    return shared({ border: readBorder(attributes, palette, tell), isOwn });
  };
  const margin = (side: Side): number => {
    const { w, type = "dxa" } = properties.get(`tcMar/${side}`) ?? table.properties.get(`tblCellMar/${side}`) ?? {};
    const usual = side === "left" || side === "right" ? PLAIN_MARGIN : 0;
    return type === "dxa" ? Math.max(0, twips(w) ?? usual) : 0;
  };
  const diagonal = (name: string): Border | undefined => readBorder(properties.get(`tcBorders/${name}`), palette, tell);
  const shading = readShading(properties.get("shd") ?? table.properties.get("shd"), palette, tell);
  const width = readWidth(own.get("tcW"));
  const continues = (name: string): boolean => own.has(name) && valueOf(own, name) !== "restart";
  const snapsToGrid = isOn(definitions.settings.properties, "adjustLineHeightInTable");
  return {
    style: {
      margins: shared(bySide(margin)),
      borders: { down: diagonal("tl2br"), up: diagonal("tr2bl") },
      shading,
      verticalAlign: lookUp(VERTICAL_ALIGNMENTS, valueOf(properties, "vAlign"), "the alignment", tell) ?? "top",
      direction: lookUp(DIRECTIONS, valueOf(properties, "textDirection"), "the text direction", tell),
      hasAutomaticWidth: !width.length && !width.share,
      noWrap: isOn(properties, "noWrap") && !width.length,
    },
    claims: bySide((side) => ({ inner: claim(side, false), outer: claim(side, true) })),
    width,
    span: clamp(integer(valueOf(own, "gridSpan")) ?? 1, 1, MOST_COLUMNS),
    continuesAbove: continues("vMerge"),
    continuesLeft: continues("hMerge"),
    hidesMark: isOn(properties, "hideMark"),
    place: definitions.surroundings({
      pPr: styled("pPr"),
      rPr: styled("rPr"),
      gridPitch: snapsToGrid ? table.place.gridPitch : undefined,
      automatic: shading ? automaticOn(shading) : table.place.automatic,
      isCell: true,
    }),
    unknown,
  };
}

/** The borders of a conditional format go around its whole row or column, and its inside borders between the cells. */
function borderSource(
  table: TableFormat,
  conditions: string[],
  own: Properties,
  side: Side,
  isOuter: boolean,
): { attributes: ReturnType<Properties["get"]>; isOwn: boolean } {
  const isUpright = side === "left" || side === "right";
  const inTable = isOuter ? side : isUpright ? "insideV" : "insideH";
  const ofConditions = conditions.toReversed().map((name) => {
    const runsThrough = (isUpright ? /Row|Horz/ : /Col|Vert/).test(name);
    return table.style.conditional.get(name)?.tcPr.get(`tcBorders/${runsThrough ? inTable : side}`);
  });
  const ofCell = own.get(`tcBorders/${side}`) ?? ofConditions.find(Boolean);
  const ofTable =
    table.own.get(`tblBorders/${inTable}`) ??
    table.style.tcPr.get(`tcBorders/${inTable}`) ??
    table.properties.get(`tblBorders/${inTable}`);
  return { attributes: ofCell ?? ofTable, isOwn: ofCell !== undefined };
}
