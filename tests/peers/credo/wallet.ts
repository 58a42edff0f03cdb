// Credo as a visitor's wallet. It is driven as the Paradym app drives it, and is told nothing about Lintel.
import { DidsApi, MdocDeviceResponse, W3cCredentialsModule, X509Module } from '@credo-ts/core';
import { OpenId4VcModule } from '@credo-ts/openid4vc';
import { createKey, startAgent } from './agent.ts';
import { contextLoader } from './contexts.ts';

const stores = { MdocRecord: 'mdoc', SdJwtVcRecord: 'sdJwtVc', W3cCredentialRecord: 'w3cCredentials' };
const decoded = (text: string) => JSON.parse(Buffer.from(text, 'base64url').toString());

/** The names of the claims in a presentation, read from the bytes that were sent. A W3C credential goes whole. */
function claimsIn(presentation): string[] {
  if (typeof presentation !== 'string') return Object.keys(presentation.verifiableCredential[0].credentialSubject);
  if (presentation.includes('~')) {
    const disclosures = presentation.split('~').slice(1, -1);
    return disclosures.map((disclosure) => decoded(disclosure)[1]);
  }
  if (presentation.includes('.')) {
    const [credential] = decoded(presentation.split('.')[1]).vp.verifiableCredential;
    return Object.keys(decoded(credential.split('.')[1]).vc.credentialSubject);
  }
  const { documents } = MdocDeviceResponse.fromBase64Url(presentation);
  return documents.flatMap(({ issuerSignedNamespaces }) => Object.values(issuerSignedNamespaces).flatMap(Object.keys));
}

/** `fetch` is its whole network. `roots` are the PEM certificates that it trusts, of issuers and of verifiers. */
export async function startWallet({ fetch, roots }) {
  const agent = await startAgent({
    fetch,
    modules: {
      openid4vc: new OpenId4VcModule(),
      x509: new X509Module({ trustedCertificates: roots }),
      w3cCredentials: new W3cCredentialsModule({ documentLoader: contextLoader }),
    },
  });
  const { holder } = agent.openid4vc;
  const store = (record) => agent[stores[record.type]].store({ record });

  async function binding(method: string | undefined, { supportsJwk, proofTypes }) {
    const curve = proofTypes.jwt.supportedSignatureAlgorithms.includes('ES256') ? 'P-256' : 'Ed25519';
    const key = await createKey(agent, curve);
    if (supportsJwk) return { method: 'jwk', keys: [key] };
    const { didState } = await agent.context.resolve(DidsApi).create({ method, options: { keyId: key.keyId } });
    return { method: 'did', didUrls: [didState.didDocument.verificationMethod[0].id] };
  }

  /** The authorization code flow, with the visitor typing `deskCode` into the issuer's page. */
  async function signIn(resolvedCredentialOffer, deskCode: string) {
    const client = { clientId: 'credo', redirectUri: 'org.example.wallet:/back' };
    const { authorizationRequestUrl, codeVerifier } = await holder.resolveOpenId4VciAuthorizationRequest(
      resolvedCredentialOffer,
      {
        ...client,
        scope: Object.values(resolvedCredentialOffer.offeredCredentialConfigurations).map((it) => it.scope),
      },
    );
    const body = new URLSearchParams({ desk_code: deskCode });
    const { headers } = await fetch(authorizationRequestUrl, { method: 'POST', body });
    const { authorizationCode: code } = holder.parseAuthorizationCodeFromAuthorizationResponse({
      resolvedCredentialOffer,
      authorizationResponseRedirectUrl: headers.get('location'),
    });
    return { ...client, code, codeVerifier };
  }

  function choose({ dcql, presentationExchange }) {
    if (dcql?.queryResult.can_be_satisfied) {
      return { dcql: { credentials: holder.selectCredentialsForDcqlRequest(dcql.queryResult) } };
    }
    const matches = presentationExchange?.credentialsForRequest;
    if (!matches?.areRequirementsSatisfied) return undefined;
    return { presentationExchange: { credentials: holder.selectCredentialsForPresentationExchangeRequest(matches) } };
  }

  return {
    receive: async (authority, document) => store(await authority.issue(document, await createKey(agent))),

    /** Takes an offer, checks the credential as Credo does on receipt, and keeps it. */
    async download({ uri, deskCode }, didMethod = 'key') {
      const resolvedCredentialOffer = await holder.resolveCredentialOffer(uri);
      const grant = deskCode && (await signIn(resolvedCredentialOffer, deskCode));
      const { credentials } = await holder.requestCredentials({
        resolvedCredentialOffer,
        ...(await holder.requestToken({ resolvedCredentialOffer, ...grant })),
        credentialBindingResolver: (wanted) => binding(didMethod, wanted),
      });
      await store(credentials[0].record);
      return credentials[0].record;
    },

    /** Whether Credo still takes an SD-JWT VC for good, by the status list that it fetches. */
    verify: (record) => agent.sdJwtVc.verify({ compactSdJwtVc: record.encoded }),

    /** Answers a door's code with Credo's own choice. Gives the claims that left, or undefined if nothing matched. */
    async present(uri: string) {
      const { authorizationRequestPayload, ...query } = await holder.resolveOpenId4VpAuthorizationRequest(uri);
      const choice = choose(query);
      if (!choice) return undefined;
      const { serverResponse, authorizationResponsePayload } = await holder.acceptOpenId4VpAuthorizationRequest({
        authorizationRequestPayload,
        ...choice,
      });
      if (serverResponse.status !== 200) throw new Error(`The door answered ${JSON.stringify(serverResponse)}`);
      const token = authorizationResponsePayload.vp_token;
      return (choice.dcql ? Object.values(token) : [token]).flat().flatMap(claimsIn).sort();
    },
  };
}
