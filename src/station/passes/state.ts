export type PassesState = Record<string, never>;
