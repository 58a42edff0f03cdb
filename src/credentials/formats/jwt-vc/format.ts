// W3C verifiable credentials and presentations as JWTs.
import { isObject } from '../../../base/json.ts';
import { parseJwt } from '../../../crypto/jws.ts';
import { hasType } from '../../w3c/data-model.ts';
import type { CredentialFormat } from '../format.ts';
import { checkJwtPresenter, readJwtCredential } from './credential.ts';

export const jwtVc: CredentialFormat = {
  fromJws(token, credentialsIn) {
    const jwt = parseJwt(token);
    const { vp } = jwt.payload;
    const presentation = isObject(vp) ? vp : hasType(jwt.payload, 'VerifiablePresentation') ? jwt.payload : undefined;
    if (!presentation) return [{ credentials: [readJwtCredential(jwt, token)] }];
    return [{ credentials: credentialsIn(presentation), checkPresenter: (check) => checkJwtPresenter(jwt, check) }];
  },
};
