/** How much of a moment ISO 8601 shows. */
export interface IsoStyle {
  /** "fraction" has as many decimals of a second as are needed, and "ms" always has three. */
  accuracy: "h" | "m" | "s" | "ms" | "fraction";
  showsOffset: boolean;
  isUtc: boolean;
}

const ISO_STYLE = /^(?:iso|xs)((?:[_ ]+(?:ms|[hms]|[nf]z|f?u))*)$/;
const ACCURACIES = ["h", "m", "s", "ms"] as const;

/** FreeMarker's `iso`, `xs` and their options, as in `iso_m_nz`. */
export function parseIsoStyle(pattern: string): IsoStyle | undefined {
  const options = ISO_STYLE.exec(pattern)?.[1]?.split(/[_ ]+/);
  if (!options) return undefined;
  return {
    accuracy: ACCURACIES.find((accuracy) => options.includes(accuracy)) ?? "fraction",
    showsOffset: !options.includes("nz"),
    isUtc: options.includes("u") || options.includes("fu"),
  };
}

export const isIsoStyle = (pattern: string): boolean => ISO_STYLE.test(pattern);

const ZONES = { iso_utc: "utc", iso_local: "local", iso: "argument" } as const;
const ACCURACY_ENDINGS = { "": "s", _ms: "fraction", _m: "m", _h: "h" } as const;

/** `?iso_utc`, `?iso_local_m_nz`, `?iso_ms("Europe/Rome")` and their kin. */
export const ISO_BUILTINS = new Map(
  Object.entries(ZONES).flatMap(([start, zone]) =>
    Object.entries(ACCURACY_ENDINGS).flatMap(([middle, accuracy]) =>
      ["", "_nz"].map((end) => {
        const style: IsoStyle = { accuracy, showsOffset: end !== "_nz", isUtc: zone === "utc" };
        return [start + middle + end, { zone, style }] as const;
      }),
    ),
  ),
);
