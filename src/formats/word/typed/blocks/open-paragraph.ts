import type { XmlElement } from "../../../../package/xml/tree.js";
import { stateSlot, type Slot } from "../../../program/nodes.js";
import type { RenderState } from "../../../program/render-state.js";

/**
 * A block may start in the middle of one paragraph and end in the middle of another. Which fragments then share a
 * paragraph depends on the data, so each flow of text remembers whether a `w:p` is open.
 */
export class OpenParagraph {
  #fragments = 0;
  /** The number of the last fragment in the open paragraph; 0 when none is open. */
  readonly #memory = (): { fragment: number } => ({ fragment: 0 });

  /** Numbers the fragments of the flow in document order. */
  nextFragment(): number {
    return ++this.#fragments;
  }

  isOpen(state: RenderState): boolean {
    return state.recall(this.#memory).fragment > 0;
  }

  /** A fragment joins the open paragraph, unless a loop has jumped back to it. */
  enter(state: RenderState, fragment: number, properties: () => string): string {
    const open = state.recall(this.#memory);
    const start = open.fragment > 0 && open.fragment < fragment ? "" : `${this.close(state)}<w:p>${properties()}`;
    open.fragment = fragment;
    return start;
  }

  close(state: RenderState): string {
    const end = this.isOpen(state) ? "</w:p>" : "";
    state.recall(this.#memory).fragment = 0;
    return end;
  }

  enterSlot(properties: XmlElement[]): Slot {
    const fragment = this.nextFragment();
    return stateSlot("paragraph", (state, body) => this.enter(state, fragment, body), properties);
  }

  closeSlot(): Slot {
    return stateSlot("paragraph-end", (state) => this.close(state));
  }
}
