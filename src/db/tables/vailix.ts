// Random ids and no row numbers, so that not even the order of meetings can be laid beside the log.
export const vailixTables = `
CREATE TABLE vailix_contacts (id TEXT PRIMARY KEY, sealed BLOB NOT NULL) STRICT, WITHOUT ROWID;
`;
