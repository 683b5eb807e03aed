import { getFormatFromId } from "numfmt";
import { all, attribute, first, isOn } from "./read-package.js";

export interface CellStyle {
  numberFormat: string;
  css: Partial<CSSStyleDeclaration>;
}

// The order in which a style counts the colours of the theme.
const THEME_COLOURS = "lt1 dk1 lt2 dk2 accent1 accent2 accent3 accent4 accent5 accent6 hlink folHlink".split(" ");
const BORDERS: Record<string, string> = {
  medium: "2px solid",
  thick: "3px solid",
  double: "3px double",
  dotted: "1px dotted",
  dashed: "1px dashed",
};
const ALIGNMENTS: Record<string, string> = {
  left: "left",
  center: "center",
  centerContinuous: "center",
  right: "right",
  justify: "justify",
};

/** The look of each cell style of a workbook. */
export function readCellStyles(styles: Element | undefined, theme: Element | undefined): CellStyle[] {
  const listOf = (name: string): Element[] => [...(first(styles, name)?.children ?? [])];
  const [fonts, fills, borders] = [listOf("fonts"), listOf("fills"), listOf("borders")];
  const codes = new Map(
    all(first(styles, "numFmts"), "numFmt").map((node) => [attribute(node, "numFmtId"), attribute(node, "formatCode")]),
  );
  return listOf("cellXfs").map((style) => {
    const formatId = attribute(style, "numFmtId") ?? "0";
    const font = fonts[Number(attribute(style, "fontId") ?? 0)];
    const fill = first(fills[Number(attribute(style, "fillId") ?? 0)], "patternFill");
    const border = borders[Number(attribute(style, "borderId") ?? 0)];
    const alignment = first(style, "alignment");
    const has = (name: string): boolean =>
      !["0", "false", "none"].includes(first(font, name) ? (attribute(first(font, name), "val") ?? "") : "0");
    const edge = (side: string): string => {
      const kind = attribute(first(border, side), "style") ?? "none";
      return kind === "none"
        ? ""
        : `${BORDERS[kind] ?? "1px solid"} ${colourOf(first(first(border, side), "color"), theme) || "#000"}`;
    };
    const css = {
      fontFamily: `${JSON.stringify(attribute(first(font, "name"), "val") ?? "Calibri")}, sans-serif`,
      fontSize: `${Number(attribute(first(font, "sz"), "val") ?? 11)}pt`,
      fontWeight: has("b") ? "bold" : "",
      fontStyle: has("i") ? "italic" : "",
      textDecoration: has("u") ? "underline" : "",
      color: colourOf(first(font, "color"), theme),
      background: attribute(fill, "patternType") === "solid" ? colourOf(first(fill, "fgColor"), theme) : "",
      borderTop: edge("top"),
      borderRight: edge("right"),
      borderBottom: edge("bottom"),
      borderLeft: edge("left"),
      textAlign: ALIGNMENTS[attribute(alignment, "horizontal") ?? ""] ?? "",
      verticalAlign: attribute(alignment, "vertical")?.replace("center", "middle") ?? "",
      whiteSpace: isOn(attribute(alignment, "wrapText")) ? "pre-wrap" : "",
    };
    return { numberFormat: codes.get(formatId) ?? (getFormatFromId(Number(formatId)) || "General"), css };
  });
}

function colourOf(node: Element | undefined, theme: Element | undefined): string {
  const themed =
    first(theme, THEME_COLOURS[Number(attribute(node, "theme"))] ?? "none")?.firstElementChild ?? undefined;
  const hex = attribute(node, "rgb") ?? attribute(themed, "lastClr") ?? attribute(themed, "val");
  if (!hex) return "";
  const tint = Number(attribute(node, "tint") ?? 0);
  return tint
    ? `color-mix(in srgb, #${hex.slice(-6)}, ${tint > 0 ? "white" : "black"} ${Math.abs(tint) * 100}%)`
    : `#${hex.slice(-6)}`;
}
