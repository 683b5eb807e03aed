const COLOUR = /<color\b[^>]*>(<\/color>)?/;
const AFTER_COLOUR = /<(name|rFont|family|charset|scheme)\b|<\/\w+>$/;

/** The markup of a font, or of a run's properties, in another colour. */
export function withColour(font: string, colour: string): string {
  const open = font.replace(/^<(\w+)([^>]*)\/>$/, "<$1$2></$1>");
  return open.replace(COLOUR, "").replace(AFTER_COLOUR, `<color rgb="FF${colour}"/>$&`);
}
