import { Minus, Pencil, Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { FieldChange } from "../api/types.js";

const ICONS = { ADDED: Plus, REMOVED: Minus, CHANGED: Pencil };

export function ChangeList({ changes, details }: { changes: FieldChange[]; details: string[] }): ReactNode {
  if (changes.length + details.length === 0) return <p className="hint">No field changes.</p>;
  return (
    <ul className="changes">
      {details.map((detail) => (
        <li key={detail} data-type="CHANGED">
          <Pencil />
          <span className="grow">{detail}</span>
        </li>
      ))}
      {changes.map(({ path, type, message, breaking }, index) => {
        const Icon = ICONS[type];
        return (
          <li key={index} data-type={type}>
            <Icon />
            <span className="grow">
              <code>{path}</code> {message}
            </span>
            {breaking && <span className="badge error">Breaking</span>}
          </li>
        );
      })}
    </ul>
  );
}
