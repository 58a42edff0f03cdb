// See `Keeping`. sealed_sought: what an earlier use of the credential may have been recorded under.
export const useRetentionColumns = `
ALTER TABLE admissions ADD valid_until TEXT;
ALTER TABLE admissions ADD counts_until TEXT;
ALTER TABLE hub_uses ADD valid_until TEXT;
ALTER TABLE hub_uses ADD counts_until TEXT;
ALTER TABLE hub_outbox ADD valid_until TEXT;
ALTER TABLE hub_outbox ADD counts_until TEXT;
ALTER TABLE hub_outbox ADD sealed_sought BLOB;
`;
