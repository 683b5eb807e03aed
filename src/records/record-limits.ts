export interface RecordLimits {
  batchRecords: number;
  /** Of a text file, or of what is read from a workbook. */
  batchUnpackedBytes: number;
  recordBytes: number;
}

const MB = 1024 * 1024;

export const DEFAULT_RECORD_LIMITS: Readonly<RecordLimits> = {
  batchRecords: 100_000,
  batchUnpackedBytes: 1024 * MB,
  recordBytes: 64 * MB,
};
