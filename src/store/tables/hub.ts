// What the hub has told this station of passes used at other doors, for when it cannot be reached.
export const hubTables = `
CREATE TABLE hub_uses (pseudonym TEXT NOT NULL, at TEXT NOT NULL, door TEXT NOT NULL, PRIMARY KEY (pseudonym, at)) STRICT, WITHOUT ROWID;
`;
