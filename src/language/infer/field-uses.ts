import { getOrAdd } from "../../collections/get-or-add.js";
import type { Problem } from "../../errors/docgate-error.js";
import { limitExceeded, type Limits } from "../../errors/limits.js";
import { isWithin } from "../../fields/field-tree.js";
import { FIELD_KINDS, type Condition, type FieldKind, type InferredField } from "../../fields/field.js";
import { LIST, MAP, OBJECT, PRINTABLE, TEXT_KINDS, type Need } from "../builtins/needs.js";
import { fault } from "../fault.js";
import type { Place } from "../syntax.js";
import { SampleHints } from "./sample-hints.js";

/** How much a reason for a kind weighs. */
export const WEIGHT = { none: 0, control: 1, use: 2, checkbox: 3, setting: 4 };

const MOST_LOCATIONS = 100;
const LONGEST_LABEL = 80;

export interface Registry {
  /** In the order of first use, which puts a parent first. */
  all: FieldUses[];
  kinds: ReadonlyMap<string, FieldKind>;
  limits: Limits;
  faults: Problem[];
  /** Paths with an index that turned out to be text where a list was guessed, or the reverse. */
  misguessed: Set<string>;
  /** The paths that are known to be maps. One attempt finds them, and the next reads their members and indexes so. */
  maps: Set<string>;
  asFreeMarker: boolean;
  /** True when the template says how a bare number or boolean is written. */
  formatsScalars: boolean;
  /** What holds where the walk stands, outermost first, as JSON. */
  conditions: readonly string[];
}

/** All that a template does with one field. */
export class FieldUses {
  allowed: readonly FieldKind[] = FIELD_KINDS;
  /** "sometimes" when only a conditional branch needs it. */
  demanded: "never" | "sometimes" | "always" = "never";
  isCheckbox = false;
  /** True when `?truthy` asks about it, which any value can answer. */
  isTested = false;
  mayBeEmpty = false;
  /** True when it was taken for a list or for text only because it has an index. */
  guessed = false;
  /** How often it is used as a list, and how many of these uses are an index that may be a map's key as well. */
  readonly listUses = { all: 0, byKey: 0 };
  /** Whether the template escapes it anywhere, and whether it prints it anywhere without. */
  readonly printed = { escaped: false, bare: false };
  label: string | undefined;
  /** Of its checkboxes, or of its drop-down control. */
  readonly labels = new Set<string>();
  /** The texts that it is compared with, which serve as options if a setting makes it a choice. */
  readonly literals = new Set<string>();
  readonly hints = new SampleHints();
  item: FieldUses | undefined;
  private isCutOff = false;
  private isGuarded = false;
  /** Those that held at each of its uses. */
  private conditions: readonly string[] | undefined;
  /** Those that held wherever it was demanded. */
  private demandConditions: readonly string[] | undefined;
  private shownByControl: readonly FieldKind[] | undefined;
  private readonly members = new Map<string, FieldUses>();
  private readonly locations = new Set<string>();
  private readonly narrowings: { need: Need; place: Place }[] = [];
  private readonly leanings = new Map<readonly FieldKind[], number>();
  private readonly conflicts = new Set<string>();

  constructor(
    private readonly registry: Registry,
    readonly path = "",
    readonly parent?: FieldUses,
  ) {
    if (!parent) return;
    const { all, limits, kinds } = registry;
    // The items of a list of objects are no field, so the exact count is left to the schema.
    if (all.push(this) > 2 * limits.fields) throw limitExceeded(limits, "fields", "The template has too many fields");
    const setting = kinds.get(path);
    if (setting) this.lean([setting], WEIGHT.setting);
    if (setting === "MAP") registry.maps.add(path);
  }

  /** The kind, with the weight of the best reason for it. */
  get verdict(): { kind: FieldKind; weight: number } {
    const allowed = this.possibleKinds;
    let verdict = { kind: allowed[0]!, weight: WEIGHT.none };
    for (const [kinds, weight] of this.leanings) {
      const kind = kinds.find((candidate) => allowed.includes(candidate));
      if (kind && weight > verdict.weight) verdict = { kind, weight };
    }
    return verdict;
  }

  get isMap(): boolean {
    return this.registry.maps.has(this.path);
  }

  /** A control yields to any other use. Only a list of texts can be a set of choices. */
  private get possibleKinds(): readonly FieldKind[] {
    if (this.shownByControl && this.narrowings.length === 0) return this.shownByControl;
    const itemsAreText = !this.item || this.item.allowed.some((kind) => TEXT_KINDS.includes(kind));
    return itemsAreText || this.allowed.length === 1 ? this.allowed : this.allowed.filter((kind) => kind !== "CHOICES");
  }

  /** Undefined when the field cannot be an object. */
  member(name: string, place: Place): FieldUses | undefined {
    if (this.isMap) {
      this.hints.keys.add(name);
      return this.items(place, MAP);
    }
    if (this.parent && !this.use(OBJECT, place)) return undefined;
    const path = this.parent ? `${this.path}.${name}` : name;
    const member = getOrAdd(this.members, name, () => new FieldUses(this.registry, path, this));
    return member.at(place);
  }

  /** Undefined when the field cannot be a list. */
  items(place: Place, need: Need = LIST): FieldUses | undefined {
    if (need === LIST) this.listUses.all++;
    if (!this.use(need, place)) return undefined;
    this.item ??= new FieldUses(this.registry, `${this.path}[]`, this);
    return this.item.at(place);
  }

  /** False when the use conflicts with an earlier one. */
  use(need: Need, place: Place): boolean {
    if (need === MAP) this.registry.maps.add(this.path);
    const allowed = this.allowed.filter((kind) => need.kinds.includes(kind));
    if (allowed.length === 0) {
      this.conflict(need, place);
      return false;
    }
    if (allowed.length < this.allowed.length) this.narrowings.push({ need, place });
    this.allowed = allowed;
    if (!need.neutral) this.lean(need.kinds, WEIGHT.use);
    return true;
  }

  /** For a field that is passed to a recursion deeper than the schema. The sample's recursion ends with an empty list. */
  cutOff(): void {
    this.isCutOff = true;
    let holder = this.parent;
    while (holder && !holder.item) holder = holder.parent;
    if (holder) holder.hints.needed = 0;
  }

  control(kind: FieldKind): void {
    this.lean([kind], WEIGHT.control);
    this.shownByControl = kind === "IMAGE" || kind === "BOOLEAN" ? [kind] : PRINTABLE.kinds;
  }

  lean(kinds: readonly FieldKind[], weight: number): void {
    this.leanings.set(kinds, Math.max(weight, this.leanings.get(kinds) ?? 0));
  }

  /** Only choices can be both printed and listed, and they need labels. Call when all uses are known. */
  checkChoices(): void {
    const { kind, weight } = this.verdict;
    if (kind !== "CHOICES" || this.labels.size > 0 || weight >= WEIGHT.setting) return;
    const { need, place } = this.narrowings.pop()!;
    this.conflict({ ...need, kinds: need.kinds.filter((other) => other !== "CHOICES") }, place);
  }

  /** Notes a `!` or `??` on it. With parentheses, that covers the objects around it too. */
  guard(withParents: boolean): void {
    this.isGuarded = true;
    if (withParents) this.parent?.guard(true);
  }

  noteDemand(): void {
    const holding = this.registry.conditions;
    this.demandConditions = this.demandConditions?.filter((condition) => holding.includes(condition)) ?? holding;
  }

  /** The member that the template has used so far, if any. */
  known(name: string): FieldUses | undefined {
    return this.members.get(name);
  }

  /** Nothing for an item that is an object, a choice or never used, and for what lies beyond a recursion. */
  describe(): InferredField[] {
    const { kind: likeliest, weight } = this.verdict;
    const isOnlyTested = this.isTested && this.narrowings.length === 0 && weight === WEIGHT.none;
    let kind = likeliest === "TEXT" && this.holdsMarkup ? "WORD_XML" : likeliest;
    if (isOnlyTested) kind = "BOOLEAN";
    const { parent } = this;
    if (this.isCutOff && this.narrowings.length === 0) return [];
    if (parent?.item === this && this.narrowings.length === 0 && weight === WEIGHT.none) return [];
    if (parent?.item === this && (kind === "OBJECT" || parent.verdict.kind === "CHOICES")) return [];
    const isChoice = kind === "CHOICE" || kind === "CHOICES";
    const literals = (kind === "CHOICES" ? this.item?.literals : this.literals) ?? [];
    const [onlyLabel = ""] = kind === "BOOLEAN" ? this.labels : [];
    const label = this.label ?? (onlyLabel.length <= LONGEST_LABEL ? onlyLabel : "");
    const sample = kind === "CHOICES" ? this.item?.hints.sample("TEXT") : this.hints.sample(kind);
    const field: InferredField = {
      path: this.path,
      kind,
      required: this.demanded === "always" && !this.isCheckbox && !this.registry.asFreeMarker,
      locations: [...this.locations],
      options: isChoice ? [...(this.labels.size > 0 ? this.labels : literals)] : [],
      alternatives: this.possibleKinds.filter((other) => other !== kind),
    };
    // A box that is not chosen is cleared, and the conditions on it must see that.
    if (this.isCheckbox && this.demanded !== "never")
      field.blank = kind === "BOOLEAN" ? false : LIST.kinds.includes(kind) ? [] : "";
    const allowsForAbsence = this.isGuarded || this.isCheckbox || this.registry.asFreeMarker;
    if (this.demanded === "sometimes" && !allowsForAbsence && this.demandConditions)
      field.demandedWhen = this.demandConditions.map((condition): Condition => JSON.parse(condition));
    if (this.mayBeEmpty && this.demanded === "always") field.mayBeEmpty = true;
    if (kind === "TEXT" && this.literals.size > 0) field.suggestions = [...this.literals];
    const conditions = (this.conditions ?? []).map((condition): Condition => JSON.parse(condition));
    const usedWhen = conditions.filter((condition) => canGuard(condition, this.path));
    if (usedWhen.length > 0) field.usedWhen = usedWhen;
    const takes = isOnlyTested ? "anything" : this.takesBeyond(kind);
    return [{ ...field, ...(label && { label }), ...(sample !== undefined && { sample }), ...(takes && { takes }) }];
  }

  private get holdsMarkup(): boolean {
    const { asFreeMarker, kinds } = this.registry;
    return asFreeMarker && !kinds.has(this.path) && (this.printed.bare || !this.printed.escaped);
  }

  /** A field that is only printed is text for want of a reason, and a number sent for it is still a number. */
  private takesBeyond(kind: FieldKind): InferredField["takes"] {
    if (kind !== "TEXT" && kind !== "WORD_XML") return undefined;
    const { asFreeMarker, formatsScalars, kinds } = this.registry;
    if (kinds.get(this.path) === "TEXT" || this.isCheckbox || this.shownByControl) return undefined;
    if (asFreeMarker && this.narrowings.length === 0) return "anything";
    const isOnlyPrinted = this.allowed.includes("NUMBER") && this.allowed.includes("LOCALIZED_TEXT");
    return (formatsScalars || this.isTested) && isOnlyPrinted ? "scalars" : undefined;
  }

  private at({ location }: Place): this {
    const holding = this.registry.conditions;
    this.conditions = this.conditions?.filter((condition) => holding.includes(condition)) ?? holding;
    if (this.locations.size < MOST_LOCATIONS) this.locations.add(location);
    return this;
  }

  private conflict(need: Need, place: Place): void {
    const key = `${place.location} ${place.source}`;
    if (this.conflicts.has(key)) return;
    this.conflicts.add(key);
    const excludes = (other: Need): boolean => !other.kinds.some((kind) => need.kinds.includes(kind));
    // Printing narrows a field too, but says least about it.
    const telling = this.narrowings.toSorted((a, b) => Number(a.need === PRINTABLE) - Number(b.need === PRINTABLE));
    if (this.guessed) this.registry.misguessed.add(this.path);
    const earlier = telling.find((use) => excludes(use.need)) ?? this.narrowings.at(-1)!;
    const there = `${earlier.need.noun} by ${earlier.place.source} at ${earlier.place.location}`;
    const reason = `it is used as ${need.noun} here, but as ${there}`;
    this.registry.faults.push({ ...fault(place, reason, "CONFLICTING_USES"), path: this.path });
  }
}

/** Whether a form can tell from the condition that the field is idle. It must not hide what the test waits for. */
function canGuard({ path: tested }: Condition, path: string): boolean {
  const item = tested.slice(0, tested.lastIndexOf("]") + 1);
  return path.startsWith(item) && path !== tested && !isWithin(path, tested) && !isWithin(tested, path);
}
