import {
  dropped,
  group,
  required,
  revisable,
  shape,
  toggle,
  tracked,
  valued,
  withDefaults,
  type Attributes,
  type Children,
  type ElementConverter,
} from "./shape.js";
import {
  borderStyle,
  color,
  hex,
  integer,
  language,
  numberFormat,
  oneOf,
  onOff,
  shading,
  text,
  unsigned,
} from "./values.js";

export const border = shape({ val: required(borderStyle, "none"), color, "sz space": unsigned, "shadow frame": onOff });
const shd = shape({ val: required(shading, "clear"), "color fill": color });
const width = shape({ w: integer, type: oneOf("nil pct dxa auto") });
const margins = group({ "top left bottom right": width });
const anchor = oneOf("text margin page");
const heightRule = oneOf("auto exact atLeast");
const xAlign = oneOf("left center right inside outside");
const yAlign = oneOf("inline top center bottom inside outside");
const textDirection = valued(oneOf("lrTb tbRl btLr lrTbV tbRlV tbLrV"));
const vAlign = valued(oneOf("top center both bottom"));
const tableAlignment = valued(oneOf("left|both center right"));
const cnfStyle = valued((value) => (/^[01]{12}$/.test(value) ? value : undefined));
const INSERTED_OR_DELETED: Children = { "ins|insertion del|deletion": tracked };

export const alignment = valued(
  oneOf(
    "left center right both|justify mediumKashida distribute numTab|list-tab highKashida lowKashida thaiDistribute",
  ),
);

export const fontNames = shape({
  hint: oneOf("default eastAsia|fareast cs"),
  "ascii hAnsi eastAsia|fareast cs": (value) => value,
});

const RUN: Children = {
  rStyle: valued(text),
  rFonts: fontNames,
  "b bCs i iCs caps smallCaps strike dstrike outline shadow emboss imprint noProof snapToGrid vanish webHidden": toggle,
  color: valued(color),
  spacing: valued(integer),
  w: valued((value) => (Number(value) <= 600 ? unsigned(value) : undefined)),
  kern: valued(unsigned),
  position: valued(integer),
  "sz szCs": valued(unsigned),
  highlight: valued(
    oneOf(`black blue cyan green magenta red yellow white darkBlue darkCyan darkGreen darkMagenta darkRed darkYellow
      darkGray lightGray none`),
  ),
  u: shape({
    val: oneOf(`single words double thick dotted dottedHeavy dash dashedHeavy dashLong dashLongHeavy dotDash
      dashDotHeavy dotDotDash dashDotDotHeavy wave wavyHeavy wavyDouble none`),
    color,
  }),
  effect: valued(oneOf("blinkBackground lights antsBlack antsRed shimmer sparkle none")),
  bdr: border,
  shd,
  fitText: shape({ val: required(unsigned), id: integer }),
  vertAlign: valued(oneOf("baseline superscript subscript")),
  "rtl cs": toggle,
  em: valued(oneOf("none dot comma circle underDot")),
  lang: shape({ "val eastAsia|fareast bidi": language }),
  "eastAsianLayout|asianLayout": shape({
    id: integer,
    combine: oneOf("1|on|lines|letters 0|off"),
    combineBrackets: oneOf("none round square angle curly"),
    "vert vertCompress": onOff,
  }),
  specVanish: toggle,
};

export const runProperties = revisable("rPr", RUN, { insertion: dropped });

const indentation = shape({
  "left leftChars right rightChars hangingChars firstLineChars": integer,
  "hanging firstLine": unsigned,
});

// OOXML has no negative first line: it is a hanging indent.
const ind: ElementConverter = (node, name, conversion) => {
  const { "w:first-line": firstLine, ...others } = node.attributes;
  const attributes = firstLine?.startsWith("-") ? { "w:hanging": firstLine.slice(1), ...others } : node.attributes;
  return indentation({ ...node, attributes }, name, conversion);
};

const tabStops = group({
  "tab*": shape({
    val: required(oneOf("clear left center right decimal bar num|list"), "left"),
    leader: oneOf("none dot hyphen underscore heavy middleDot"),
    pos: required(integer),
  }),
});

const PARAGRAPH: Children = {
  pStyle: valued(text),
  "keepNext keepLines pageBreakBefore": toggle,
  framePr: shape({
    dropCap: oneOf("none drop margin"),
    "lines x y": integer,
    "w h vSpace hSpace": unsigned,
    wrap: oneOf("auto notBeside around tight through none"),
    "hAnchor vAnchor": anchor,
    xAlign,
    yAlign,
    hRule: heightRule,
    anchorLock: onOff,
  }),
  widowControl: toggle,
  "numPr|listPr": group({ "ilvl numId|ilfo": valued(integer), numbering: dropped, "ins|insertion": tracked }),
  "suppressLineNumbers|supressLineNumbers": toggle,
  pBdr: group({ "top left bottom right between bar": border }),
  shd,
  tabs: (...given) => {
    const tabs = tabStops(...given);
    return tabs?.children.length ? tabs : undefined;
  },
  "suppressAutoHyphens kinsoku wordWrap overflowPunct topLinePunct autoSpaceDE autoSpaceDN": toggle,
  "bidi adjustRightInd snapToGrid": toggle,
  spacing: shape({
    "before after": unsigned,
    "beforeLines afterLines line": integer,
    "beforeAutospacing afterAutospacing": onOff,
    lineRule: heightRule,
  }),
  ind,
  "contextualSpacing mirrorIndents suppressOverlap": toggle,
  jc: alignment,
  "textDirection|textFlow": textDirection,
  textAlignment: valued(oneOf("top center baseline bottom auto")),
  "outlineLvl divId": valued(integer),
  cnfStyle,
};

export const NOTE_NUMBERING: Children = {
  numFmt: valued(numberFormat),
  numStart: valued(integer),
  numRestart: valued(oneOf("continuous eachSect eachPage")),
};
export const FOOTNOTE_PLACE: Children = { pos: valued(oneOf("pageBottom beneathText sectEnd docEnd")) };
export const ENDNOTE_PLACE: Children = { pos: valued(oneOf("sectEnd docEnd")) };

const SECTION: Children = {
  footnotePr: group({ ...FOOTNOTE_PLACE, ...NOTE_NUMBERING }),
  endnotePr: group({ ...ENDNOTE_PLACE, ...NOTE_NUMBERING }),
  type: valued(oneOf("nextPage nextColumn continuous evenPage oddPage")),
  pgSz: shape({ "w h": unsigned, orient: oneOf("portrait landscape"), code: integer }),
  pgMar: shape({
    "top bottom": required(integer, "1440"),
    "right left": required(unsigned, "1800"),
    "header footer": required(unsigned, "720"),
    gutter: required(unsigned, "0"),
  }),
  paperSrc: shape({ "first other": integer }),
  pgBorders: shape(
    { zOrder: oneOf("front back"), display: oneOf("allPages firstPage notFirstPage"), offsetFrom: oneOf("page text") },
    { "top left bottom right": border },
  ),
  lnNumType: shape({ "countBy start": integer, distance: unsigned, restart: oneOf("newPage newSection continuous") }),
  pgNumType: shape({
    fmt: numberFormat,
    "start chapStyle": integer,
    chapSep: oneOf("hyphen period colon emDash enDash"),
  }),
  cols: shape({ "equalWidth sep": onOff, space: unsigned, num: integer }, { "col*": shape({ "w space": unsigned }) }),
  formProt: toggle,
  vAlign,
  "noEndnote titlePg": toggle,
  "textDirection|textFlow": textDirection,
  "bidi rtlGutter": toggle,
  docGrid: shape({ type: oneOf("default lines linesAndChars snapToChars"), "linePitch charSpace": integer }),
};

const pageKind = oneOf("default|odd even first");

function pageStory(kind: "header" | "footer"): ElementConverter {
  return (node, name, conversion) => {
    const type = pageKind(node.attributes["w:type"] ?? "") ?? "default";
    return { name, attributes: { "w:type": type, "r:id": conversion.addPageStory(kind, node) }, children: [] };
  };
}

const PAGE_STORIES = { "headerReference|hdr*": pageStory("header"), "footerReference|ftr*": pageStory("footer") };

export const sectionProperties = revisable("sectPr", SECTION, {}, PAGE_STORIES);

export const paragraphProperties = revisable("pPr", PARAGRAPH, {
  rPr: revisable("rPr", RUN, {}, INSERTED_OR_DELETED),
  sectPr: sectionProperties,
});

/** In a style or a list level. Word 2003 repeats the style's own name there. */
export const sharedParagraphProperties = group({ ...PARAGRAPH, pStyle: dropped, "rPr formatting": dropped });

const TABLE_EXCEPTIONS: Children = {
  tblW: width,
  jc: tableAlignment,
  "tblCellSpacing tblInd": width,
  tblBorders: group({ "top left bottom right insideH insideV": border }),
  shd,
  tblLayout: shape({ type: oneOf("fixed autofit|auto") }),
  tblCellMar: margins,
  tblLook: valued(hex(4)),
};

const FLOATING: Attributes = {
  "leftFromText rightFromText topFromText bottomFromText": unsigned,
  "vertAnchor horzAnchor": anchor,
  tblpXSpec: xAlign,
  tblpYSpec: yAlign,
  "tblpX tblpY": integer,
};

const TABLE: Children = {
  tblStyle: valued(text),
  tblpPr: shape(FLOATING),
  tblOverlap: valued(oneOf("never overlap")),
  "bidiVisual|tblRtl": toggle,
  "tblStyleRowBandSize tblStyleColBandSize": valued(integer),
  ...TABLE_EXCEPTIONS,
  "tblCaption tblDescription": valued(text),
};

export const tableProperties = revisable("tblPr", TABLE);
export const sharedTableProperties = group({ ...TABLE, formatting: dropped });
export const tableExceptions = revisable("tblPrEx", TABLE_EXCEPTIONS);
export const tableGrid = group({ "gridCol*": shape({ w: unsigned }), formatting: dropped });

export const rowProperties = revisable(
  "trPr",
  {
    cnfStyle,
    "divId gridBefore gridAfter": valued(integer),
    "wBefore wAfter": width,
    cantSplit: toggle,
    trHeight: shape({ val: unsigned, hRule: heightRule }),
    tblHeader: toggle,
    tblCellSpacing: width,
    jc: tableAlignment,
    hidden: toggle,
  },
  INSERTED_OR_DELETED,
);

export const cellProperties = revisable("tcPr", {
  cnfStyle,
  tcW: width,
  gridSpan: valued(integer),
  "hMerge vMerge": shape({ val: oneOf("continue restart") }),
  tcBorders: group({ "top left bottom right insideH insideV tl2br tr2bl": border }),
  shd,
  noWrap: toggle,
  tcMar: margins,
  "textDirection|textFlow": textDirection,
  tcFitText: toggle,
  vAlign,
  hideMark: toggle,
});

export const rubyProperties = withDefaults(
  group({
    rubyAlign: valued(oneOf("center distributeLetter distributeSpace left right rightVertical")),
    "hps hpsRaise hpsBaseText": valued(unsigned),
    lid: valued(language),
    dirty: toggle,
  }),
  { rubyAlign: "center", hps: "10", hpsRaise: "18", hpsBaseText: "20", lid: "ja-JP" },
);
