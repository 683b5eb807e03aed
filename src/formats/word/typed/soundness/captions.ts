import { append } from "../../../../package/xml/editing.js";
import { descendants, textOf, type XmlElement } from "../../../../package/xml/tree.js";
import { counter, group, stateSlot } from "../../../program/nodes.js";
import { walkScopes } from "../../../program/scopes.js";
import { instructionWords } from "../../wordml/field-codes.js";
import { PLAIN_SEQUENCE, SEQUENCE } from "../../wordml/sequences.js";
import { findFieldRuns, resultOf } from "../draft/field-runs.js";

interface Caption {
  node: XmlElement;
  instruction: string;
  texts: XmlElement[];
}

/** Numbers captions anew where a block adds or leaves out some. Word shows a field's stored result until it is updated. */
export function numberCaptions(root: XmlElement): void {
  const captions: Caption[] = [
    ...findFieldRuns(root, ({ instruction }) => SEQUENCE.test(instruction)).map((runs) => ({
      node: runs.code.begin,
      instruction: runs.code.instruction,
      texts: descendants(group(resultOf(runs)), "w:t"),
    })),
    ...descendants(root, "w:fldSimple")
      .map((node) => ({ node, instruction: node.attributes["w:instr"] ?? "", texts: descendants(node, "w:t") }))
      .filter(({ instruction }) => SEQUENCE.test(instruction)),
  ];
  if (captions.length === 0) return;
  const inBlocks = new Set<XmlElement>();
  const inFallbacks = new Set<XmlElement>();
  walkScopes(root, (node, { parent, scope }) => {
    if (scope) inBlocks.add(node);
    if (parent.name === "mc:Fallback" || inFallbacks.has(parent)) inFallbacks.add(node);
  });
  const sequences = new Map<string, Caption[]>();
  for (const caption of captions) append(sequences, instructionWords(caption.instruction)[1]?.toLowerCase(), caption);

  for (const sequence of sequences.values()) {
    const isPlain = ({ instruction, texts }: Caption): boolean =>
      PLAIN_SEQUENCE.test(instruction) && /^\d+$/.test(texts.map(textOf).join(""));
    if (!sequence.some(({ node }) => inBlocks.has(node)) || !sequence.every(isPlain)) continue;
    const written = counter();
    for (const { node, texts } of sequence) {
      // The fallback of a text box repeats its caption.
      const step = inFallbacks.has(node) ? 0 : 1;
      const number = stateSlot("caption", (state) => {
        const captions = state.recall(written);
        captions.count += step;
        return String(captions.count);
      });
      for (const [index, text] of texts.entries()) text.children = index === 0 ? [number] : [];
    }
  }
}
