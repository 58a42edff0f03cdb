export const passTables = ``;
