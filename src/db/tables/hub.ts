// hub_uses: passes used at other doors, for when the hub cannot be asked. hub_outbox: uses that it has yet to hear of.
export const hubTables = `
CREATE TABLE hub_uses (pseudonym TEXT NOT NULL, at TEXT NOT NULL, door TEXT NOT NULL, PRIMARY KEY (pseudonym, at)) STRICT, WITHOUT ROWID;
CREATE TABLE hub_outbox (check_in_id TEXT PRIMARY KEY, sealed_pass BLOB NOT NULL, at TEXT NOT NULL, since TEXT, mode TEXT NOT NULL) STRICT;
`;
