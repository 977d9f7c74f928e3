/**
 * Raise it when the same cases give other tables, or when a reduction's stored sums change their form. A run's id
 * depends on it, so a bucket never serves the tables of another version. The cases are kept.
 */
export const TABLES_VERSION = 4;
