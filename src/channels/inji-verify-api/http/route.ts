import type { Context } from 'hono';
import type { z } from 'zod';
import type { Api } from '../api.ts';
import type { RefusalStatus } from '../refusal.ts';
import type { NodeEnv } from '../../../door/channel.ts';

export interface Call<Body> {
  c: Context<NodeEnv>;
  api: Api;
  /** The one parameter of the path. */
  id: string;
  body: Body;
  /** Throws if the caller's address is over the rate limit. */
  admitStranger: () => void;
}

/** One route of the API: what serves it, and all that the OpenAPI document says of it. */
export interface Route<Body = never, Output = unknown> {
  name: string;
  method: 'get' | 'post';
  path: string;
  summary: string;
  /** Wallets call it, so it needs no token and the venue's network reaches it. */
  forWallets?: true;
  /** Checked against `json`. With `raw`, the route gets the bytes, and the schemas by media type only describe it. */
  json?: z.ZodType<Body>;
  raw?: Record<string, z.ZodType>;
  /** The body holds a credential, and may be as large as a presentation. */
  large?: true;
  status?: 201;
  mediaType?: string;
  output: z.ZodType<Output>;
  errors: Partial<Record<RefusalStatus, string>>;
  run(call: Call<Body>): NoInfer<Output> | Promise<NoInfer<Output>>;
}

export const route = <Output, Body = Buffer>(definition: Route<Body, Output>): Route<unknown> => definition;
