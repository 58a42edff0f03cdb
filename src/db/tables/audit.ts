// `time` is computed from the hashed text, so that a search cannot disagree with the chain.
// AUTOINCREMENT remembers the highest number given, so that entries deleted from the end leave a gap.
export const auditTables = `
CREATE TABLE audit (
  seq INTEGER PRIMARY KEY AUTOINCREMENT,
  body TEXT NOT NULL,
  personal TEXT,
  hash TEXT NOT NULL,
  time TEXT GENERATED ALWAYS AS (iif(json_valid(body), body ->> 'time', NULL))
) STRICT;
CREATE INDEX audit_by_time ON audit (time);
CREATE INDEX audit_to_erase ON audit (time) WHERE personal IS NOT NULL;
`;
