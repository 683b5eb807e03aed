/** Ends the mending in advance of a template that must be parsed for each document. `premendedSource` catches it. */
export class Unsuited extends Error {}
