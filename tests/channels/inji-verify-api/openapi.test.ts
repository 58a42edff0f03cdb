import { expect, test } from 'vitest';
import { openApiDocument } from '../../../src/channels/inji-verify-api/http/openapi.ts';

test('the published OpenAPI document is the one made from the routes', async () => {
  const document = openApiDocument();
  expect(Object.keys(document.paths)).toHaveLength(13);
  await expect(`${JSON.stringify(document, null, 2)}\n`).toMatchFileSnapshot('../../../docs/inji-verify-openapi.json');
});
