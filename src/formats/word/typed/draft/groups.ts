/** A group that prints whole paragraphs, such as the call of a macro with a body. */
export const PARAGRAPHS = "#paragraphs";
/** A group that holds the run of a `<#pagebreak>`. */
export const PAGE_BREAK = "#pagebreak";
/** A group that holds the body of an included template. */
export const INCLUDE = "#include";
