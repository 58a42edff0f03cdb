// movements: each entry and exit at any of the venue's doors, by pseudonym. `latest` marks the one that says where a
// person is. The columns from `sealed` on are set only at the door that made it, and never leave it.
// head_counts: how many of those inside came in in each minute, so that a full house is counted without reading it.
export const movementTables = `
CREATE TABLE movements (
  id TEXT PRIMARY KEY,
  person TEXT NOT NULL,
  credential TEXT NOT NULL,
  direction TEXT NOT NULL,
  at TEXT NOT NULL,
  by_name INTEGER NOT NULL,
  door TEXT,
  undone INTEGER NOT NULL,
  unsent INTEGER NOT NULL,
  latest INTEGER NOT NULL DEFAULT 0,
  sealed BLOB,
  guest_row TEXT,
  guest_place INTEGER,
  uses_before TEXT
) STRICT;
CREATE INDEX movements_by_person ON movements (person, at);
CREATE INDEX movements_by_row ON movements (guest_row) WHERE guest_row IS NOT NULL;
CREATE INDEX movements_unsent ON movements (unsent) WHERE unsent;
CREATE TABLE head_counts (minute TEXT PRIMARY KEY, inside INTEGER NOT NULL) STRICT, WITHOUT ROWID;
CREATE TRIGGER count_changed AFTER UPDATE OF latest ON movements WHEN new.direction = 'in' BEGIN
  INSERT INTO head_counts VALUES (substr(new.at, 1, 16), new.latest - old.latest)
  ON CONFLICT DO UPDATE SET inside = inside + excluded.inside;
  DELETE FROM head_counts WHERE minute = substr(new.at, 1, 16) AND inside = 0;
END;
CREATE TRIGGER count_deleted BEFORE DELETE ON movements WHEN old.latest BEGIN
  UPDATE movements SET latest = 0 WHERE id = old.id;
END;
ALTER TABLE hub_uses ADD check_in_id TEXT;
CREATE INDEX hub_uses_by_check_in ON hub_uses (check_in_id);
`;
