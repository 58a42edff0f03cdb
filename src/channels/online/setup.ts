import { z } from 'zod';
import { hostnameOf, isLoopback } from '../../protocols/openid4vp/address.ts';
import {
  byValueProfile,
  customProfile,
  profileIds,
  profiles,
  type Profile,
  type ProfileChoice,
} from '../../protocols/openid4vp/profiles.ts';
import { styleConflict, styleSchema } from '../../protocols/openid4vp/style.ts';

export const defaultPort = 8480;

const portMessage = 'A port is a number from 1 to 65535.';
const port = z.int(portMessage).min(0, portMessage).max(65535, portMessage);

/** An address as people type or paste it, with or without `https://` and a final slash. */
export const baseUrlSchema = z
  .string()
  .trim()
  .max(200)
  .transform((text, context) => {
    const url = URL.parse(text.includes('://') ? text : `https://${text}`);
    if (url && /^https?:$/.test(url.protocol) && !(url.username || url.password || url.search || url.hash)) {
      return url.origin + url.pathname.replace(/\/+$/, '');
    }
    context.addIssue('Give an address such as https://door.example.org, with no password, ? or # in it.');
    return z.NEVER;
  });

export const reachSchema = z.discriminatedUnion('way', [
  z.object({ way: z.literal('closed') }),
  /** Plain HTTP on the venue's network, which no stock wallet accepts. */
  z.object({
    way: z.literal('lan'),
    port: port.default(defaultPort),
    /** The network adapter whose address phones are given. */
    adapter: z.string().max(256).optional(),
  }),
  z.object({
    way: z.literal('domain'),
    url: baseUrlSchema.refine((url) => url.startsWith('https:'), 'An own domain is served over https.'),
    /** Set where a router forwards the port in `url` to another one. */
    port: port.optional(),
  }),
  z.object({
    way: z.literal('proxy'),
    url: baseUrlSchema,
    port: port.default(defaultPort),
    /** The proxy runs on another computer, so loopback is not enough. */
    remote: z.boolean().default(false),
  }),
  z.object({
    way: z.literal('hosted'),
    url: baseUrlSchema
      // Whoever could alter the host's answers could vouch for any wallet, and read the visitors' credentials.
      .refine((url) => url.startsWith('https:') || isLoopback(hostnameOf(url)), 'A host is called over https.')
      .transform((url) => (/^https?:\/\/[^/]+$/.test(url) ? `${url}/v1/verify` : url)),
    /** An id that wallets have registered for this host. By default the host's DID is used. */
    clientId: z.string().trim().max(200).default(''),
  }),
]);

const customWallet = z
  .object({ profile: z.literal('custom'), style: styleSchema, clientId: z.string().trim().max(200).default('') })
  .superRefine(({ style, clientId }, context) => {
    const conflict = styleConflict(style);
    if (conflict) context.addIssue(conflict);
    // From draft 22 on, the text before a colon is read as the kind of client.
    if (style.client === 'pre-registered' && !/^[^:&=\s]+$/.test(clientId)) {
      context.addIssue(
        'Give the id under which the wallet has registered this door. It cannot hold a colon or a space.',
      );
    }
  });

export const setupSchema = z.object({
  version: z.literal(1).default(1),
  reach: reachSchema.default({ way: 'closed' }),
  /** Absent until the operator has chosen. */
  wallet: z.discriminatedUnion('profile', [z.object({ profile: z.enum(profileIds) }), customWallet]).optional(),
  /** Further families of wallets, each with a code of its own. Absent from what the first release stored. */
  otherWallets: z.array(z.enum(profileIds)).max(profileIds.length).optional(),
});

export type Setup = z.infer<typeof setupSchema>;
export type Reach = Setup['reach'];

const defaultProfile = 'inji-0.17';

/** The set-up as it is shown and logged. */
export const withWallet = (setup: Setup) => ({ ...setup, wallet: setup.wallet ?? { profile: defaultProfile } });

export interface ChosenWallet {
  id: ProfileChoice;
  profile: Profile;
  /** For a pre-registered client. */
  clientId?: string;
}

function firstWallet({ wallet, otherWallets }: Setup): ChosenWallet {
  // Programs that drive a station which nobody has set up read the whole request from its invitation.
  if (!wallet) return { id: defaultProfile, profile: byValueProfile(defaultProfile) };
  if (wallet.profile === 'custom')
    return { id: 'custom', profile: customProfile(wallet.style), clientId: wallet.clientId };
  // An upgrade alone changes no request: some wallets and programs fetch no definition by URI.
  return { id: wallet.profile, profile: otherWallets ? profiles[wallet.profile] : byValueProfile(wallet.profile) };
}

/** In the order of the door's codes. */
export function walletsOf(setup: Setup): ChosenWallet[] {
  const first = firstWallet(setup);
  const others = [...new Set(setup.otherWallets)].filter((id) => id !== first.id);
  return [first, ...others.map((id) => ({ id, profile: profiles[id] }))];
}
