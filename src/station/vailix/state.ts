export type VailixState = Record<string, never>;
