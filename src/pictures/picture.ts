/** A checked, upright picture in a format that Word reads. */
export class Picture {
  constructor(
    readonly bytes: Buffer,
    readonly format: "png" | "jpeg" | "gif" | "bmp",
    /** In pixels. */
    readonly width: number,
    readonly height: number,
    /** Pixels to the inch, which gives the natural size. */
    readonly dpi: number = 96,
    /** For an SVG, or a photo that is still to be turned: draws it anew, at a width in pixels. */
    readonly drawing?: (width: number) => Promise<Picture>,
  ) {}
}
