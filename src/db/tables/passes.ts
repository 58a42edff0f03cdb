// `sealed` holds the person and the codes. An erased pass keeps its row, so that it stays revoked.
export const passTables = `
CREATE TABLE passes (
  seq INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  status_index INTEGER NOT NULL UNIQUE,
  batch TEXT NOT NULL,
  type_id TEXT NOT NULL,
  type_name TEXT NOT NULL,
  search_text TEXT NOT NULL,
  revoked_at TEXT,
  sealed BLOB
) STRICT;
CREATE INDEX passes_by_batch ON passes (batch);
CREATE INDEX passes_revoked ON passes (status_index) WHERE revoked_at IS NOT NULL;
CREATE TABLE pass_codes (hash BLOB PRIMARY KEY, pass_id TEXT NOT NULL, expires_at TEXT NOT NULL) STRICT, WITHOUT ROWID;
`;
