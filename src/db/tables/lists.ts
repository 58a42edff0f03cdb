/** A list entry as `ungrouped` gives it. A look-up uses the index only if it has this very expression. */
export const ungroupedValue = `ltrim(replace(replace(replace(replace(replace(replace(value,
  ' ', ''), '.', ''), '/', ''), ',', ''), '''', ''), '-', ''), '0')`;

// An index rather than new keys, so that stored lists and trust packs stay as they are.
export const listNumberIndex = `
CREATE INDEX list_numbers ON list_values (list, ${ungroupedValue}) WHERE value GLOB '*[0-9]*';
`;
