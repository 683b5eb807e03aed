/** Returns the OOXML spelling of an attribute's value, or undefined when it has none. */
export type ValueConverter = (value: string) => string | undefined;

/** Word 2003 writes `next-page` and `Nothing` where OOXML writes `nextPage` and `nothing`. */
export function keyOf(name: string): string {
  return name.replaceAll("-", "").toLowerCase();
}

/** `spellings` is the OOXML name, then the Word 2003 names that differ in more than hyphens and case: `num|list`. */
export function spellingsOf(spellings: string): { name: string; keys: string[] } {
  const names = spellings.split("|");
  return { name: names[0]!, keys: names.map(keyOf) };
}

export function words(list: string): string[] {
  return list.trim().split(/\s+/);
}

export function oneOf(list: string): ValueConverter {
  const values = new Map<string, string>();
  for (const { name, keys } of words(list).map(spellingsOf)) for (const key of keys) values.set(key, name);
  return (value) => values.get(keyOf(value.trim()));
}

export const text: ValueConverter = (value) => value;

export const onOff = oneOf("1|on|true|yes 0|off|false|no");

// Other producers write fractions of a twip.
export const integer: ValueConverter = (value) =>
  /^\s*[-+]?\d{1,10}(\.\d*)?\s*$/.test(value) ? String(Math.round(Number(value))) : undefined;

export const unsigned: ValueConverter = (value) => integer(value)?.replace(/^-.*/, "0");

export function hex(digits: number): ValueConverter {
  const pattern = new RegExp(`^[\\da-f]{1,${digits}}$`, "i");
  return (value) => (pattern.test(value) ? value.toUpperCase().padStart(digits, "0") : undefined);
}

export const color: ValueConverter = (value) =>
  /^(auto|transparent)$/i.test(value) ? "auto" : /^#?([\da-f]{6})$/i.exec(value)?.[1]?.toUpperCase();

export const language: ValueConverter = (value) => value.replace(/^[A-Z]{2,3}(?=-|$)/, (code) => code.toLowerCase());

export const dateTime: ValueConverter = (value) =>
  /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[-+]\d\d:\d\d)?$/.test(value) && !Number.isNaN(Date.parse(value))
    ? value
    : undefined;

// In the order of Word's number format codes.
const NUMBER_FORMATS = `decimal upperRoman lowerRoman upperLetter lowerLetter ordinal cardinalText ordinalText hex
  chicago ideographDigital japaneseCounting aiueo iroha decimalFullWidth decimalHalfWidth japaneseLegal
  japaneseDigitalTenThousand decimalEnclosedCircle decimalFullWidth2 aiueoFullWidth irohaFullWidth decimalZero bullet
  ganada chosung decimalEnclosedFullstop decimalEnclosedParen decimalEnclosedCircleChinese ideographEnclosedCircle
  ideographTraditional ideographZodiac ideographZodiacTraditional taiwaneseCounting ideographLegalTraditional
  taiwaneseCountingThousand taiwaneseDigital chineseCounting chineseLegalSimplified chineseCountingThousand
  decimal|chinese-not-impl koreanDigital koreanCounting koreanLegal koreanDigital2 hebrew1 arabicAlpha hebrew2
  arabicAbjad hindiVowels hindiConsonants hindiNumbers hindiCounting thaiLetters thaiNumbers thaiCounting
  vietnameseCounting numberInDash russianLower russianUpper`;

/** Lists give the format as a code, and sections by name. */
export const numberFormat = oneOf(
  [...words(NUMBER_FORMATS).map((name, code) => `${name}|${code}`), "none|255"].join(" "),
);

export const shading = oneOf(`nil clear solid horzStripe vertStripe reverseDiagStripe diagStripe horzCross diagCross
  thinHorzStripe thinVertStripe thinReverseDiagStripe thinDiagStripe thinHorzCross thinDiagCross pct5 pct10 pct12 pct15
  pct20 pct25 pct30 pct35 pct37 pct40 pct45 pct50 pct55 pct60 pct62 pct65 pct70 pct75 pct80 pct85 pct87 pct90 pct95`);

export const borderStyle = oneOf(`
  nil none single thick double dotted dashed dotDash dotDotDash triple thinThickSmallGap thickThinSmallGap
  thinThickThinSmallGap thinThickMediumGap thickThinMediumGap thinThickThinMediumGap thinThickLargeGap
  thickThinLargeGap thinThickThinLargeGap wave doubleWave dashSmallGap dashDotStroked threeDEmboss threeDEngrave
  outset inset apples archedScallops babyPacifier babyRattle balloons3Colors balloonsHotAir basicBlackDashes
  basicBlackDots basicBlackSquares basicThinLines basicWhiteDashes basicWhiteDots basicWhiteSquares basicWideInline
  basicWideMidline basicWideOutline bats birds birdsFlight cabins cakeSlice candyCorn celticKnotwork certificateBanner
  chainLink champagneBottle checkedBarBlack checkedBarColor checkered christmasTree circlesLines circlesRectangles
  classicalWave clocks compass confetti confettiGrays confettiOutline confettiStreamers confettiWhite cornerTriangles
  couponCutoutDashes couponCutoutDots crazyMaze creaturesButterfly creaturesFish creaturesInsects creaturesLadyBug
  crossStitch cup decoArch decoArchColor decoBlocks diamondsGray doubleD doubleDiamonds earth1 earth2 earth3
  eclipsingSquares1 eclipsingSquares2 eggsBlack fans film firecrackers flowersBlockPrint flowersDaisies flowersModern1
  flowersModern2 flowersPansy flowersRedRose flowersRoses flowersTeacup flowersTiny gems gingerbreadMan gradient
  handmade1 handmade2 heartBalloon heartGray hearts heebieJeebies holly houseFunky hypnotic iceCreamCones lightBulb
  lightning1 lightning2 mapPins mapleLeaf mapleMuffins marquee marqueeToothed moons mosaic musicNotes northwest ovals
  packages palmsBlack palmsColor paperClips papyrus partyFavor partyGlass pencils people peopleWaving peopleHats
  poinsettias postageStamp pumpkin1 pushPinNote2 pushPinNote1 pyramids pyramidsAbove quadrants rings safari sawtooth
  sawtoothGray scaredCat seattle shadowedSquares sharksTeeth shorebirdTracks skyrocket snowflakeFancy snowflakes
  sombrero southwest stars starsTop stars3d starsBlack starsShadowed sun swirligig tornPaper tornPaperBlack trees
  triangleParty triangles triangle1 triangle2 triangleCircle1 triangleCircle2 shapes1 shapes2 twistedLines1
  twistedLines2 vine waveline weavingAngles weavingBraid weavingRibbon weavingStrips whiteFlowers woodwork xIllusions
  zanyTriangles zigZag zigZagStitch custom`);
