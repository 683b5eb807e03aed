import { loadEnvironment, type Environment } from "./env-file.js";
import { SettingsError } from "./settings-error.js";
import type { ValueType } from "./value-types.js";

/** Reads settings and collects their faults, so that all are reported at once. An empty setting counts as unset. */
export class SettingReader {
  readonly faults: string[] = [];

  constructor(
    private readonly environment: Environment,
    /** Gets every name that is asked for. */
    private readonly names?: Set<string>,
  ) {}

  read<T>(name: string, type: ValueType<T>): T | undefined;
  read<T>(name: string, type: ValueType<T>, fallback: T): T;
  read<T>(name: string, type: ValueType<T>, fallback?: T): T | undefined {
    this.names?.add(name);
    const text = this.environment[name]?.trim();
    if (!text) return fallback;
    const value = type.parse(text);
    if (value !== undefined) return value;
    this.faults.push(`${name} must be ${type.expected}${type.secret ? "" : `, not ${JSON.stringify(text)}`}.`);
    return fallback;
  }

  requireTogether(...names: string[]): void {
    const given = names.filter((name) => this.environment[name]?.trim());
    for (const name of given.length > 0 ? names : []) {
      if (!given.includes(name)) this.faults.push(`${name} must be set when ${given[0]} is.`);
    }
  }
}

/** Makes a function that reads these settings, or fails with a SettingsError that names every bad one. */
export function reading<T>(read: (reader: SettingReader) => T): (environment?: Environment, names?: Set<string>) => T {
  return (environment = loadEnvironment(), names) => {
    const reader = new SettingReader(environment, names);
    const settings = read(reader);
    if (reader.faults.length > 0) throw new SettingsError(reader.faults);
    return settings;
  };
}
