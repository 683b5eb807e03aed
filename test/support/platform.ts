const IS_WINDOWS = process.platform === "win32";

/** Call it with a test's context, to skip the test on Windows and say what it lacks there. */
export const needsPosix = ({ skip }, what) => skip(IS_WINDOWS, `Windows has no ${what}.`);

export const needsSignals = (context) => needsPosix(context, "signals that a process can handle or be paused by");

/** Windows has no permission bits, so a test checks them only if this is true. */
export const HAS_FILE_MODES = !IS_WINDOWS;

/** On Windows every signal ends a process at once. */
export const HAS_SIGNALS = !IS_WINDOWS;
