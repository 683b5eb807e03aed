// Finds the font for a family's name, and for each character that this font lacks.
import { LRUCache } from "lru-cache";
import { getOrAdd } from "../../collections/get-or-add.js";
import { once } from "../../collections/once.js";
import {
  FALLBACKS,
  guessFamily,
  knownFamily,
  regionalFamilies,
  regionOf,
  SQUARE_HEIGHT,
  STAND_INS,
  type Family,
  type FontClass,
} from "./families.js";
import { packagedFolders, systemFolders } from "./font-folders.js";
import type { FontShelf } from "./font-shelf.js";
import type { Face, Font } from "./font.js";
import type { Typeface } from "./typeface.js";

/** One that is kept and used again is looked up only once, so it must not be changed. */
export interface FontRequest {
  family: string;
  bold: boolean;
  italic: boolean;
  class?: FontClass;
  /** Other names that the document gives for the family. */
  alternatives?: readonly string[];
  /** The family's files in the template. Faces are kept for as long as the first of them is. */
  embedded?: readonly Buffer[];
}

export interface FoundFace extends Face {
  /** True when neither the family nor a twin with its widths was found. */
  isReplaced: boolean;
  /** Sentences that say which font files were passed over, and why. */
  passedOver: readonly string[];
}

export interface TextInFace {
  text: string;
  face: Face;
  /** True when no font can draw it. It then shows as boxes, or as an emoji without its colours. */
  isMissing?: boolean;
}

/** What a request has led to so far. */
interface Choice {
  request: FontRequest;
  family: Family;
  face: FoundFace;
  fallbacks: Map<Typeface, Face>;
  byCharacter: LRUCache<string, Omit<TextInFace, "text">>;
}

const MOST_CHOICES = 1000;
const MOST_CHARACTERS = 5000;
/** A character with the marks and joiners that belong to it. */
const CLUSTER = /.[\p{M}\u200d]*/gsu;
const COLOUR_EMOJI = /\p{Emoji_Presentation}|\ufe0f/u;
const PRIVATE_USE = /\p{Co}/u;

export class FontLibrary {
  readonly #choices = new LRUCache<string, Choice>({ max: MOST_CHOICES });
  readonly #byRequest = new WeakMap<FontRequest, Choice>();
  readonly #embeddedChoices = new WeakMap<Buffer, LRUCache<string, Choice>>();
  readonly #embeddedShelves = new WeakMap<Buffer, FontShelf>();
  readonly #Shelf: typeof FontShelf;
  readonly #own: () => FontShelf;
  readonly #system: () => FontShelf;
  readonly #packaged: () => FontShelf;

  /** No font is read until a face is asked for. */
  static async open(
    fontDirs: readonly string[],
    systemDirs: readonly string[] = systemFolders(),
  ): Promise<FontLibrary> {
    // HarfBuzz is compiled as it is imported, which a program that makes no PDF should not wait for.
    const { FontShelf } = await import("./font-shelf.js");
    return new FontLibrary(FontShelf, fontDirs, systemDirs);
  }

  private constructor(Shelf: typeof FontShelf, fontDirs: readonly string[], systemDirs: readonly string[]) {
    this.#Shelf = Shelf;
    this.#own = once(() => Shelf.ofFolders(fontDirs));
    this.#system = once(() => Shelf.ofFolders(systemDirs));
    this.#packaged = once(() => Shelf.ofFolders(packagedFolders()));
  }

  face(request: FontRequest): FoundFace {
    return this.#choice(request).face;
  }

  /** Cuts a text where another font has to take over. */
  split(text: string, request: FontRequest): TextInFace[] {
    const choice = this.#choice(request);
    if (covers(choice.face.font, text)) return [{ text, face: choice.face }];
    const pieces: TextInFace[] = [];
    for (const [cluster] of text.matchAll(CLUSTER)) {
      const found = getOrAdd(choice.byCharacter, cluster, () => this.#faceFor(cluster, choice));
      const last = pieces.at(-1);
      if (last?.face === found.face && last.isMissing === found.isMissing) last.text += cluster;
      else pieces.push({ text: cluster, ...found });
    }
    return pieces;
  }

  #choice(request: FontRequest): Choice {
    const known = this.#byRequest.get(request);
    if (known) return known;
    const { family, bold, italic, alternatives, embedded } = request;
    const choices = embedded?.[0]
      ? getOrAdd(this.#embeddedChoices, embedded[0], () => new LRUCache({ max: MOST_CHOICES }))
      : this.#choices;
    const key = `${family}\n${bold}${italic}${request.class}\n${alternatives?.join("\n")}`;
    const choice = getOrAdd(choices, key, () => this.#choose(request));
    this.#byRequest.set(request, choice);
    return choice;
  }

  #choose(request: FontRequest): Choice {
    const names = [request.family, ...(request.alternatives ?? [])];
    const known = knownFamily(request.family) ?? names.map(knownFamily).find(Boolean);
    const family = known ?? guessFamily(request.family, request.class);
    const passedOver: string[] = [];
    const installed = (candidates: readonly (string | undefined)[]): Typeface | undefined =>
      this.#installed(candidates, request, passedOver);

    const real = this.#embedded(request, passedOver) ?? installed([request.family, ...(known?.names ?? [])]);
    // A font of signs has none of their equivalents in Unicode, which is what the text holds.
    const exact = family.hasSigns ? undefined : real;
    const twin = exact ?? this.#packagedFace(family.twin, request) ?? installed(request.alternatives ?? []);
    const regional = family.region ? regionalFamilies(family.region, family.class) : [];
    const typeface =
      twin ?? installed([family.lookalike, ...regional]) ?? this.#packagedFace(STAND_INS[family.class], request)!;

    const height = exact?.lineHeight() ?? family.height ?? typeface.lineHeight();
    const isReplaced = !twin && !family.hasSigns;
    if (isReplaced) passedOver.push(...this.#own().faults);
    const font = typeface.asFont(height, isReplaced && family.hasHalfWidths);
    const face = { ...faceOf(typeface, font, request), isReplaced, passedOver: [...new Set(passedOver)] };
    return { request, family, face, fallbacks: new Map(), byCharacter: new LRUCache({ max: MOST_CHARACTERS }) };
  }

  #embedded(request: FontRequest, passedOver: string[]): Typeface | undefined {
    const shelves = (request.embedded ?? []).map((bytes) =>
      getOrAdd(this.#embeddedShelves, bytes, () => this.#Shelf.ofBuffers([bytes])),
    );
    passedOver.push(...shelves.flatMap((shelf) => shelf.faults));
    const typefaces = shelves.flatMap((shelf) => shelf.typefaces);
    return nearestStyle(typefaces, request, passedOver);
  }

  /** Returns a face of the first of these families that there is. */
  #installed(names: readonly (string | undefined)[], style: FontRequest, passedOver: string[]): Typeface | undefined {
    for (const name of names.filter((name) => name !== undefined)) {
      for (const shelf of [this.#own, this.#system, this.#packaged]) {
        const typeface = nearestStyle(shelf().family(name), style, passedOver);
        if (typeface) return typeface;
      }
    }
    return undefined;
  }

  #packagedFace(name: string | undefined, style: FontRequest): Typeface | undefined {
    return name === undefined ? undefined : nearestStyle(this.#packaged().family(name), style, []);
  }

  #faceFor(cluster: string, choice: Choice): Omit<TextInFace, "text"> {
    const { face, family, request } = choice;
    if (draws(face.font, cluster)) return { face };
    const found = this.#fallback(cluster, choice);
    const typeface = found ?? this.#packagedFace(STAND_INS.sans, request)!;
    // A sign from another font leaves its line as high as it was. Word too draws Chinese in a font with higher lines.
    const height = typeface.isEastAsian && !family.region ? SQUARE_HEIGHT : face.font;
    const fallback = getOrAdd(choice.fallbacks, typeface, () => faceOf(typeface, typeface.asFont(height), request));
    const isMissing = !found || (!family.hasSigns && COLOUR_EMOJI.test(cluster));
    return isMissing ? { face: fallback, isMissing } : { face: fallback };
  }

  #fallback(cluster: string, { family, request }: Choice): Typeface | undefined {
    // What such a character shows is known only to the font that it was typed in.
    if (PRIVATE_USE.test(cluster)) return undefined;
    const fits = (typeface: Typeface | undefined): boolean =>
      typeface !== undefined && !typeface.isSymbolic && draws(typeface, cluster);
    const region = regionOf(cluster) && (family.region ?? regionOf(cluster));
    const regional = region ? regionalFamilies(region, family.class) : [];
    const preferred = [
      ...[family.twin, STAND_INS[family.class]].map((name) => this.#packagedFace(name, request)),
      ...regional.map((name) => this.#installed([name], request, [])),
      ...FALLBACKS.map((name) => this.#packagedFace(name, request)),
    ].find(fits);
    if (preferred) return preferred;
    const others = [...this.#own().typefaces, ...this.#system().typefaces];
    return nearestStyle(others.filter(fits), request, []);
  }
}

function covers(font: Pick<Font, "has">, text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const codePoint = text.codePointAt(at)!;
    if (!font.has(codePoint)) return false;
    if (codePoint > 0xffff) at++;
  }
  return true;
}

/** Shaping joins a letter and its accent where the font has them as one. */
function draws(font: Pick<Font, "has">, cluster: string): boolean {
  return covers(font, cluster) || (cluster.length > 1 && covers(font, cluster.normalize("NFC")));
}

function nearestStyle(
  typefaces: Typeface[],
  { bold, italic }: FontRequest,
  passedOver: string[],
): Typeface | undefined {
  // A slant or a weight can be imitated, but not taken away.
  const distance = ({ isItalic, isBold, weight, isNormalWidth }: Typeface): number =>
    (isItalic && !italic ? 8000 : 0) +
    (isBold && !bold ? 4000 : 0) +
    (isNormalWidth ? 0 : 2000) +
    (isItalic === italic ? 0 : 1000) +
    Math.abs(weight - (bold ? 700 : 400));
  for (const typeface of [...typefaces].sort((one, other) => distance(one) - distance(other))) {
    const { obstacle } = typeface;
    if (!obstacle) return typeface;
    passedOver.push(`The font file ${typeface.tables.source.name} ${obstacle}.`);
  }
  return undefined;
}

function faceOf(typeface: Typeface, font: Font, { bold, italic }: FontRequest): Face {
  return {
    font,
    imitatesBold: bold && !typeface.isBold && typeface.weight < 600,
    imitatesItalic: italic && !typeface.isItalic,
  };
}
