export type AuditState = Record<string, never>;
