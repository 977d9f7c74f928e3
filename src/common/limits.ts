export const MB = 1024 * 1024;

/** Bounds on input, each well above real use. docs/reference/limits.md lists them. */
export const LIMITS = {
  samples: 5_000_000,
  fileBytes: 128 * MB,
  /** A zip is held whole, since its index is at its end. */
  zipBytes: 1024 * MB,
  unpackedBytes: 4096 * MB,
  archiveEntries: 200_000,
  archiveDepth: 6,
  tableColumns: 1000,
  documentBytes: 4 * MB,
  yamlAliases: 1000,
  axisValues: 100_000,
  inventoryRows: 500_000,
  inventoryCells: 5_000_000,
  draws: 100_000_000,
  cases: 1_000_000_000,
  /** Where a table step works within one record, that record's cases are held together. */
  casesPerRecord: 1_000_000,
  /** The `files` of a plugin or a solver. Lambda takes 250 MB of code. */
  listedBytes: 200 * MB,
  listedFiles: 10_000,
  tableRows: 200_000,
} as const;

export const megabytes = (bytes: number): string => `${Math.round(bytes / MB)} MB`;
