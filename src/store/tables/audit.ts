export const auditTables = `
CREATE TABLE audit (seq INTEGER PRIMARY KEY, body TEXT NOT NULL, personal TEXT, hash TEXT NOT NULL) STRICT;
`;
