import { QueryClientProvider } from "@tanstack/react-query";
import { type ReactNode, StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { AccessGate } from "./access/access-gate.js";
import { queryClient } from "./api/query-client.js";
import { CrashScreen } from "./ui/crash-screen.js";
import "@fontsource-variable/inter/wght.css";
import "./styles/theme.css";
import "./styles/parts.css";

export function render(page: ReactNode): void {
  createRoot(document.getElementById("root")!).render(
    <StrictMode>
      <CrashScreen>
        <QueryClientProvider client={queryClient}>{page}</QueryClientProvider>
      </CrashScreen>
    </StrictMode>,
  );
}

/** Shows a page, once the server has accepted the visitor. */
export function mount(page: ReactNode): void {
  render(<AccessGate>{page}</AccessGate>);
}
