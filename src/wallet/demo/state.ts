import type { Decision } from '../../policy/verdict.ts';

export const visitorIds = ['valid', 'check', 'expired', 'altered', 'revoked', 'unknown-issuer'] as const;
export type VisitorId = (typeof visitorIds)[number];

export interface DemoState {
  visitors: {
    id: VisitorId;
    name: string;
    story: string;
    /** What the default policy makes of them. */
    expected: Decision;
    /** A `data:` URI. */
    face: string;
  }[];
}

declare module '../../runtime/topics.ts' {
  interface TopicValues {
    demo: DemoState;
  }
}
