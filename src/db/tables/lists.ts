/** A list entry as `ungrouped` gives it. A look-up uses the index only if it has this very expression. */
export const ungroupedValue = `ltrim(replace(replace(replace(replace(replace(replace(value,
  ' ', ''), '.', ''), '/', ''), ',', ''), '''', ''), '-', ''), '0')`;

// An index rather than new keys, so that stored lists and trust packs stay as they are.
export const listNumberIndex = `
CREATE INDEX list_numbers ON list_values (list, ${ungroupedValue}) WHERE value GLOB '*[0-9]*';
`;

// A long list is written in steps under a name of its own (`staged_as`), and takes effect at once when `stored_as`
// names it. A list with no row in `list_places` is stored under its own name.
export const guestTables = `
CREATE TABLE list_places (list TEXT PRIMARY KEY, stored_as TEXT NOT NULL, staged_as TEXT) STRICT;
CREATE TABLE list_guests (
  list TEXT NOT NULL,
  value TEXT NOT NULL,
  mark TEXT NOT NULL,
  short_value TEXT,
  name TEXT NOT NULL,
  email TEXT,
  number TEXT,
  extras TEXT NOT NULL,
  PRIMARY KEY (list, value, mark)
) STRICT, WITHOUT ROWID;
CREATE INDEX list_guests_short ON list_guests (list, short_value) WHERE short_value IS NOT NULL;
`;
