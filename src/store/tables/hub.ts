export const hubTables = ``;
