import { child, element } from "../../../../../package/xml/tree.js";
import { convertPicture } from "../drawing.js";
import {
  alignment,
  border,
  cellProperties,
  rowProperties,
  runProperties,
  sharedParagraphProperties,
  sharedTableProperties,
} from "./formatting.js";
import {
  dropped,
  group,
  required,
  shape,
  toggle,
  valued,
  withDefaults,
  type Children,
  type ElementConverter,
} from "./shape.js";
import { hex, integer, numberFormat, oneOf, onOff, text, unsigned } from "./values.js";

export const fonts = group({
  defaultFonts: dropped,
  "font*": shape(
    { name: required(text) },
    {
      altName: valued(text),
      panose1: valued(hex(20)),
      charset: valued(hex(2)),
      family: valued(oneOf("decorative modern roman script swiss auto|system")),
      notTrueType: toggle,
      pitch: valued(oneOf("fixed variable default")),
      sig: shape({ "usb0 usb1 usb2 usb3 csb0 csb1": required(hex(8), "00000000") }),
    },
  ),
});

const STYLE_PROPERTIES: Children = {
  pPr: sharedParagraphProperties,
  rPr: runProperties,
  tblPr: sharedTableProperties,
  trPr: rowProperties,
  tcPr: cellProperties,
};

const tableRegion = oneOf(
  "wholeTable firstRow lastRow firstCol lastCol band1Vert band2Vert band1Horz band2Horz neCell nwCell seCell swCell",
);

export const styles = group({
  versionOfBuiltInStylenames: dropped,
  latentStyles: shape(
    { defLockedState: onOff, "count|latentStyleCount": integer },
    { "lsdException*": shape({ name: required(text), locked: onOff }) },
  ),
  "style*": shape(
    { type: oneOf("paragraph character table numbering|list"), styleId: text, default: onOff },
    {
      "name aliases basedOn next link": valued(text),
      "autoRedefine hidden semiHidden locked personal personalCompose personalReply": toggle,
      "rsid sti": dropped,
      ...STYLE_PROPERTIES,
      "tblStylePr*": shape({ type: required(tableRegion) }, STYLE_PROPERTIES),
    },
  ),
});

const level = withDefaults(
  shape(
    { ilvl: required(integer), tplc: hex(8), tentative: onOff },
    {
      start: valued(integer),
      "numFmt|nfc": valued(numberFormat),
      lvlRestart: valued(integer),
      pStyle: valued(text),
      isLgl: toggle,
      suff: valued(oneOf("tab space nothing")),
      lvlText: shape({ val: text, null: onOff }),
      lvlPicBulletId: valued(integer),
      legacy: shape({ legacy: onOff, legacySpace: unsigned, legacyIndent: integer }),
      lvlJc: alignment,
      pPr: sharedParagraphProperties,
      rPr: runProperties,
    },
  ),
  { nfc: "0" },
);

const pictureBullet: ElementConverter = (node, name, conversion) => {
  const picture = child(node, "w:pict");
  const id = integer(node.attributes["w:listPicBulletId"] ?? "");
  return picture && id ? element(name, { "w:numPicBulletId": id }, [convertPicture(picture, conversion)]) : undefined;
};

export const numbering = group({
  "numPicBullet|listPicBullet*": pictureBullet,
  "abstractNum|listDef*": shape(
    { "abstractNumId|listDefId": required(integer) },
    {
      "nsid|lsid": valued(hex(8)),
      "multiLevelType|plt": valued(oneOf("singleLevel multilevel hybridMultilevel")),
      tmpl: valued(hex(8)),
      "name|listName styleLink numStyleLink|listStyleLink": valued(text),
      "lvl*": level,
    },
  ),
  "num|list*": withDefaults(
    shape(
      { "numId|ilfo": required(integer) },
      {
        "abstractNumId|ilst": valued(integer),
        "lvlOverride*": shape({ ilvl: required(integer) }, { startOverride: valued(integer), lvl: level }),
      },
    ),
    { ilst: "0" },
  ),
  "numIdMacAtCleanup|ilfoMacAtCleanup": valued(integer),
});

/** Margins and borders that pasted HTML leaves around paragraphs. */
export const divisions: ElementConverter = group({
  "div*": withDefaults(
    shape(
      { id: required(integer) },
      {
        "blockQuote bodyDiv": toggle,
        "marLeft marRight marTop marBottom": valued(integer),
        divBdr: group({ "top left bottom right": border }),
        "divsChild*": (...given) => divisions(...given),
      },
    ),
    { marLeft: "0", marRight: "0", marTop: "0", marBottom: "0" },
  ),
});
