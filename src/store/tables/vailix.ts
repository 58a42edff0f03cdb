export const vailixTables = ``;
