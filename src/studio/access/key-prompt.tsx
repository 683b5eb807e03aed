import { type ReactNode, useState } from "react";
import { Button } from "../ui/button.js";
import { Labelled } from "../ui/labelled.js";
import { Splash } from "../ui/splash.js";
import { storedKey, storeKey } from "./key.js";

const REFUSED = "The server did not accept this key. It may be mistyped, revoked or expired.";

export function KeyPrompt({ checking, onEntered }: { checking: boolean; onEntered: () => void }): ReactNode {
  const [key, setKey] = useState("");
  const [unsendable, setUnsendable] = useState(false);

  function submit(): void {
    const token = key.trim().replace(/^Bearer\s+/i, "");
    // A header cannot hold other characters, and fetch would throw.
    const sendable = /^[ -~]+$/.test(token);
    setUnsendable(!sendable);
    if (!sendable) return;
    storeKey(token);
    onEntered();
  }

  return (
    <Splash title="This server needs a key">
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          submit();
        }}
      >
        <Labelled
          label="API key"
          hint="It is kept in this tab until you close it."
          problems={unsendable || (storedKey() && !checking) ? [REFUSED] : []}
        >
          {(control) => (
            <input
              {...control}
              type="password"
              autoComplete="off"
              autoFocus
              required
              value={key}
              onChange={(event) => setKey(event.target.value)}
            />
          )}
        </Labelled>
        <Button type="submit" tone="primary" busy={checking}>
          Continue
        </Button>
      </form>
      <p className="hint">If you have no key, ask whoever runs this server.</p>
    </Splash>
  );
}
