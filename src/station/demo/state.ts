export type DemoState = Record<string, never>;
