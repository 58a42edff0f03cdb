import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { ChannelContext } from '../../door/channel.ts';

export const apiSettingsSchema = z.object({
  /** Programs on this computer need no token. */
  openToLoopback: z.boolean().default(false),
  /** The wallet listener serves every route, and always demands the token for those that are not a wallet's. */
  onNetwork: z.boolean().default(false),
  /** Where a wallet sends the phone's browser with the response code, in flows on one device. */
  redirectUri: z
    .string()
    .trim()
    .max(500)
    .refine(
      (text) => !text || (/^https?:\/\/[^#\s]+$/i.test(text) && URL.canParse(text)),
      'Give an address such as https://shop.example.org/done, with no # in it.',
    )
    .default(''),
});

type ApiSettings = z.infer<typeof apiSettingsSchema>;
export interface Access {
  settings(): ApiSettings;
  change(next: ApiSettings): void;
  /** The Bearer token, which the turnstile route demands too. */
  token(): string;
  renewToken(): void;
}

const tokenName = 'inji-verify-token';

/** Who may call the API. The token outlives a restart, because other software is configured with it. */
export function openAccess({ settings, secrets, logged }: ChannelContext): Access {
  const stored = settings.define('inji-verify-api', apiSettingsSchema.prefault({}));
  let token: Buffer | undefined;

  function load(): Buffer {
    try {
      return secrets.getOrCreate(tokenName);
    } catch {
      // A full disk or a locked keychain must not keep the door from opening. This token lasts for one run.
      return randomBytes(32);
    }
  }

  return {
    settings: () => stored.get(),
    change: (next: ApiSettings) => logged('api-changed', next, () => stored.set(next)),
    token: () => (token ??= load()).toString('base64url'),
    renewToken(): void {
      token = logged('api-token-renewed', {}, () => secrets.set(tokenName, randomBytes(32)));
    },
  };
}
