import { z } from 'zod';
import { apiPath } from '../api.ts';
import { codedError, definitionSchema, frameworkError } from '../schemas.ts';
import type { Route } from './route.ts';
import { routes } from './routes.ts';

const json = 'application/json';
const reference = (name: string) => ({ $ref: `#/components/schemas/${name}` });

function jsonSchema(schema: z.ZodType, io: 'input' | 'output', inline?: z.ZodType): object {
  const { $schema, ...rest } = z.toJSONSchema(schema, {
    io,
    override({ zodSchema, jsonSchema: node }) {
      // Members may be added to any answer.
      if (io === 'output' && node.additionalProperties === false) delete node.additionalProperties;
      const wrapped: unknown = zodSchema instanceof z.ZodOptional ? zodSchema.unwrap() : zodSchema;
      if (wrapped !== definitionSchema || wrapped === inline) return;
      for (const keyword of Object.keys(node)) Reflect.deleteProperty(node, keyword);
      Object.assign(node, reference('PresentationDefinition'));
    },
  });
  return rest;
}

const contentOf = (schemas: Record<string, z.ZodType>, io: 'input' | 'output') =>
  Object.fromEntries(Object.entries(schemas).map(([type, schema]) => [type, { schema: jsonSchema(schema, io) }]));

function operationOf(route: Route<unknown>) {
  const bodies = route.json ? { [json]: route.json } : route.raw;
  const errors = {
    ...(route.forWallets ? { 429: 'Too many requests' } : { 401: 'The token is missing or wrong' }),
    ...(bodies && { 413: 'The body is over a limit, which the answer names' }),
    ...(route.json && { 415: 'The body is not JSON' }),
    ...route.errors,
  };
  const parameter = /:(\w+)/.exec(route.path)?.[1];
  return {
    operationId: route.name,
    summary: route.summary,
    tags: [route.forWallets ? 'Wallets' : 'Relying parties'],
    security: route.forWallets ? [] : [{ token: [] }],
    parameters: parameter && [{ name: parameter, in: 'path', required: true, schema: { type: 'string' } }],
    requestBody: bodies && { required: true, content: contentOf(bodies, 'input') },
    responses: {
      [route.status ?? 200]: {
        description: 'Success',
        content: contentOf({ [route.mediaType ?? json]: route.output }, 'output'),
      },
      ...Object.fromEntries(
        Object.entries(errors).map(([status, description]) => [
          status,
          { description, content: { [json]: { schema: reference('Error') } } },
        ]),
      ),
    },
  };
}

export const openApiDocument = () => ({
  openapi: '3.1.0',
  info: { title: 'Lintel: the Inji Verify API', version: '0.18' },
  servers: [{ url: apiPath }],
  paths: Object.fromEntries(
    routes.map((route) => [route.path.replace(/:(\w+)/, '{$1}'), { [route.method]: operationOf(route) }]),
  ),
  components: {
    securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    schemas: {
      PresentationDefinition: jsonSchema(definitionSchema, 'input', definitionSchema),
      Error: jsonSchema(z.union([codedError, frameworkError]), 'output'),
    },
  },
});
