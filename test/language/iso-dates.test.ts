import { expect, it } from "vitest";
import { render } from "./support.js";

// The results are FreeMarker 2.3.31's.
it.each([
  ["iso_utc", "2026-03-02T23:30:05Z"],
  ["iso_utc_ms", "2026-03-02T23:30:05.25Z"],
  ["iso_local_m", "2026-03-03T00:30+01:00"],
  ["time?iso_local_h_nz", "00"],
  ["iso_ms_nz('Asia/Kolkata')", "2026-03-03T05:00:05.25"],
  ["string.iso_ms", "2026-03-03T00:30:05.250+01:00"],
  ["string('iso h u')", "2026-03-02T23Z"],
])("prints ?%s", (builtin, expected) => {
  expect(render(`\${at?${builtin}}`, { at: "2026-03-02T23:30:05.250Z" }, { timeZone: "Europe/Rome" })).toBe(expected);
});
