// What is known of the families that documents name, for when they are not installed.
import { eastAsianHeight, type LineHeight } from "./line-height.js";

export type FontClass = "serif" | "sans" | "mono";
/** As Noto's fonts name them: simplified and traditional Chinese, Japanese and Korean. */
export type Region = "SC" | "TC" | "JP" | "KR";

export interface Family {
  /** All that mean this family. */
  names: string[];
  class: FontClass;
  /** The packaged family whose letters are as wide. */
  twin?: string;
  /** A family that is nearer to it than the stand-in of its class. */
  lookalike?: string;
  /** Of its lines in Word. A stand-in takes it on, so that pages hold as many lines. */
  height?: LineHeight;
  region?: Region;
  /** True when its Latin letters, digits and space are half as wide as its other characters. */
  hasHalfWidths?: boolean;
  /** True when its signs are drawn as their equivalents in Unicode. */
  hasSigns?: boolean;
}

export const STAND_INS: Record<FontClass, string> = {
  serif: "Liberation Serif",
  sans: "Liberation Sans",
  mono: "Liberation Mono",
};

/** Tried in this order for a character that a font lacks. All are packaged. */
export const FALLBACKS = ["Liberation Sans", "Noto Sans Symbols 2", "Carlito", "TeX Gyre Adventor"];

const height = (ascent: number, descent: number): LineHeight => ({
  ascent: ascent / 2048,
  descent: descent / 2048,
  lineGap: 0,
});
const CALIBRI = height(1950, 550);
const SEGOE = height(2210, 514);
/** Of SimSun, MS Mincho and the other older East Asian fonts, whose letters fill just one square. */
export const SQUARE_HEIGHT = eastAsianHeight(0.859, 0.141);

const HALF_WIDTHS = /^(N?SimSun|SimHei|FangSong|KaiTi|YouYuan|MingLiU|DFKai|MS Mincho|MS Gothic|\w+Che)/;

function eastAsian(region: Region, fontClass: FontClass, families: string[], lines = SQUARE_HEIGHT): Family[] {
  return families.map((names) => ({
    names: names.split("|"),
    class: fontClass,
    region,
    height: lines,
    hasHalfWidths: HALF_WIDTHS.test(names),
  }));
}

export const FAMILIES: Family[] = [
  { names: ["Calibri"], class: "sans", twin: "Carlito" },
  { names: ["Cambria"], class: "serif", twin: "Caladea", height: height(1946, 455) },
  { names: ["Arial", "ArialMT", "Helvetica", "Arimo"], class: "sans", twin: "Liberation Sans" },
  { names: ["Times New Roman", "TimesNewRomanPSMT", "Times", "Tinos"], class: "serif", twin: "Liberation Serif" },
  { names: ["Courier New", "Courier", "Cousine"], class: "mono", twin: "Liberation Mono" },

  { names: ["Aptos"], class: "sans", height: height(1923, 577) },
  { names: ["Aptos Display"], class: "sans", lookalike: "Carlito", height: height(1923, 577) },
  { names: ["Arial Narrow"], class: "sans", lookalike: "Liberation Sans Narrow" },
  { names: ["Calibri Light"], class: "sans", lookalike: "Carlito", height: CALIBRI },
  { names: ["Candara"], class: "sans", lookalike: "Carlito", height: CALIBRI },
  { names: ["Corbel"], class: "sans", lookalike: "Carlito", height: CALIBRI },
  { names: ["Century Gothic"], class: "sans", lookalike: "TeX Gyre Adventor", height: height(2060, 451) },
  { names: ["Consolas"], class: "mono", height: height(1884, 514) },
  { names: ["Garamond"], class: "serif", height: height(1765, 539) },
  { names: ["Georgia"], class: "serif", lookalike: "Gelasio", height: height(1878, 449) },
  { names: ["Segoe UI"], class: "sans", lookalike: "Selawik", height: SEGOE },
  { names: ["Segoe UI Symbol"], class: "sans", height: SEGOE },
  { names: ["Tahoma"], class: "sans", height: height(2049, 423) },
  { names: ["Trebuchet MS"], class: "sans", height: height(1923, 455) },
  { names: ["Verdana"], class: "sans", lookalike: "DejaVu Sans", height: height(2059, 430) },

  // Carlito's bullet is as large as Symbol's, and bullets are what Symbol is mostly used for.
  { names: ["Symbol"], class: "serif", lookalike: "Carlito", hasSigns: true, height: height(2059, 450) },
  ...["Wingdings", "Wingdings 2", "Wingdings 3", "Webdings", "OpenSymbol"].map((name): Family => ({
    names: [name],
    class: "sans",
    hasSigns: true,
    height: height(1841, 432),
  })),

  ...eastAsian("SC", "serif", ["SimSun|宋体", "NSimSun|新宋体", "FangSong|仿宋", "KaiTi|楷体"]),
  ...eastAsian("SC", "serif", ["FangSong_GB2312|仿宋_GB2312", "KaiTi_GB2312|楷体_GB2312", "STSong|华文宋体"]),
  ...eastAsian("SC", "serif", ["STZhongsong|华文中宋", "STFangsong|华文仿宋", "STKaiti|华文楷体", "Songti SC|宋体-简"]),
  ...eastAsian("SC", "sans", ["SimHei|黑体", "STXihei|华文细黑", "YouYuan|幼圆", "PingFang SC|苹方-简"]),
  ...eastAsian("SC", "sans", ["DengXian|等线", "DengXian Light|等线 Light"], eastAsianHeight(0.81, 0.232)),
  ...eastAsian("SC", "sans", ["Microsoft YaHei|微软雅黑", "Microsoft YaHei UI"], eastAsianHeight(1.058, 0.262)),
  ...eastAsian(
    "TC",
    "serif",
    ["PMingLiU|新細明體", "MingLiU|細明體", "DFKai-SB|標楷體"],
    eastAsianHeight(0.801, 0.199),
  ),
  ...eastAsian("TC", "sans", ["Microsoft JhengHei|微軟正黑體"], eastAsianHeight(1.076, 0.254)),
  ...eastAsian("JP", "serif", ["MS Mincho|MS 明朝", "MS PMincho|MS P明朝"]),
  ...eastAsian("JP", "sans", ["MS Gothic|MS ゴシック", "MS PGothic|MS Pゴシック", "MS UI Gothic"]),
  ...eastAsian("JP", "serif", ["Yu Mincho|游明朝"], eastAsianHeight(0.995, 0.292)),
  ...eastAsian(
    "JP",
    "sans",
    ["Yu Gothic|游ゴシック", "Yu Gothic Light|游ゴシック Light"],
    eastAsianHeight(0.985, 0.302),
  ),
  ...eastAsian("JP", "sans", ["Meiryo|メイリオ"], eastAsianHeight(1.06, 0.44)),
  ...eastAsian("KR", "serif", ["Batang|바탕", "BatangChe|바탕체", "Gungsuh|궁서"]),
  ...eastAsian("KR", "sans", ["Gulim|굴림", "GulimChe|굴림체", "Dotum|돋움", "DotumChe|돋움체"]),
  ...eastAsian("KR", "sans", ["Malgun Gothic|맑은 고딕"], eastAsianHeight(1.088, 0.242)),
];

const BY_NAME = new Map(FAMILIES.flatMap((family) => family.names.map((name) => [familyKey(name), family])));

/** Names differ in case, in spaces and in the width of their letters, as "ＭＳ 明朝" does. */
export function familyKey(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/[\s-]/g, "");
}

export function knownFamily(name: string): Family | undefined {
  return BY_NAME.get(familyKey(name));
}

/** What an unknown family's name says of it. The document's own word on its class counts for more than a guess. */
export function guessFamily(name: string, stated: FontClass | undefined): Family {
  const region = regionOf(name);
  return { names: [name], class: classOf(name) ?? stated ?? "sans", region, height: region && SQUARE_HEIGHT };
}

function classOf(name: string): FontClass | undefined {
  if (/mono\b|courier|consol|menlo|typewriter/i.test(name)) return "mono";
  if (/sans|gothic|grotesk|arial|helvetica|黑|ゴシック|고딕/i.test(name)) return "sans";
  return /serif|roman|times|antiqua|garamond|palatino|mincho|[宋楷明]|명조/i.test(name) ? "serif" : undefined;
}

/** Where a text is likely from, if it has East Asian characters. */
export function regionOf(text: string): Region | undefined {
  if (/[\p{sc=Hiragana}\p{sc=Katakana}]|明朝/u.test(text)) return "JP";
  if (/\p{sc=Hangul}/u.test(text)) return "KR";
  if (/[\p{sc=Bopomofo}體]/u.test(text)) return "TC";
  return /[\p{sc=Han}\u3000-\u33ff\ufe30-\ufe4f\uff00-\uffef]/u.test(text) ? "SC" : undefined;
}

/** The families that may be installed for a region, the best first. */
export function regionalFamilies(region: Region, fontClass: FontClass): string[] {
  const classes = fontClass === "serif" ? ["serif", "sans"] : ["sans", "serif"];
  return classes.flatMap((wanted) => {
    const style = wanted === "serif" ? "Serif" : "Sans";
    const known = FAMILIES.filter((family) => family.region === region && family.class === wanted);
    const free = [`Noto ${style} CJK ${region}`, `Noto ${style} ${region}`, `Source Han ${style} ${region}`];
    return [...free, ...known.map(({ names }) => names[0]!)];
  });
}
