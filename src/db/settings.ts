import type { ZodType } from 'zod';
import type { Database } from './database.ts';

export interface Setting<T> {
  get(): T;
  set(value: T): void;
}

export interface Settings {
  /** A named JSON value. `schema` supplies the default from `undefined`. Changes by other processes show at once. */
  define<T>(name: string, schema: ZodType<T>): Setting<T>;
}

export function openSettings(db: Database): Settings {
  const read = db.prepare<[string], string>('SELECT value FROM settings WHERE name = ?').pluck();
  const write = db.prepare('INSERT OR REPLACE INTO settings (name, value) VALUES (?, ?)');
  return {
    define<T>(name: string, schema: ZodType<T>): Setting<T> {
      let last: { text: string | undefined; value: T } | undefined;
      return {
        get() {
          const text = read.get(name);
          if (!last || last.text !== text) {
            last = { text, value: schema.parse(text === undefined ? undefined : JSON.parse(text)) };
          }
          return last.value;
        },
        set(value) {
          write.run(name, JSON.stringify(schema.parse(value)));
        },
      };
    },
  };
}
