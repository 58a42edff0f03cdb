// A relying party's site: a page with Inji Verify's SDK in it, and the proxy that adds the station's token.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request as forward } from 'node:http';
import { join } from 'node:path';

const scripts = {
  '/react.js': 'react/umd/react.production.min.js',
  '/react-dom.js': 'react-dom/umd/react-dom.production.min.js',
  '/sdk.js': '@mosip/react-inji-verify-sdk/dist/index.js',
};

const page = `<!doctype html><meta charset="utf-8"><div id="sdk"></div><output></output>
<script src="/react.js"></script><script src="/react-dom.js"></script>
<script>window.react = React</script><script src="/sdk.js"></script>
<script>
  const report = (text) => (document.querySelector('output').textContent = text);
  const props = {
    verifyServiceUrl: '/v1/verify',
    clientId: 'shop',
    presentationDefinition: {
      id: 'pass',
      purpose: 'Entry',
      input_descriptors: [{ id: 'pass', constraints: { fields: [{ path: ['$.type'], filter: { type: 'object', pattern: 'Pass' } }] } }],
    },
    isSameDeviceFlowEnabled: false,
    qrCodeStyles: { size: 600, level: 'L' },
    onVPProcessed: (results) => report(results.map(({ vcStatus }) => vcStatus).join()),
    onQrCodeExpired: () => report('The code expired'),
    onError: (error) => report(JSON.stringify(error)),
  };
  const { OpenID4VPVerification } = window['@mosip/react-inji-verify-sdk'];
  ReactDOM.createRoot(document.querySelector('#sdk')).render(React.createElement(OpenID4VPVerification, props));
</script>`;

export async function startSite({ apiUrl, apiToken }) {
  const server = createServer((request, response) => {
    const { url, method } = request;
    if (url.startsWith('/v1/verify/')) {
      const headers = { ...request.headers, authorization: `Bearer ${apiToken}` };
      const call = forward(new URL(url, apiUrl), { method, headers }, (reply) =>
        reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
      );
      request.pipe(call.on('error', () => response.destroy()));
    } else if (scripts[url]) {
      response.writeHead(200, { 'content-type': 'text/javascript' });
      response.end(readFileSync(join(import.meta.dirname, 'node_modules', scripts[url])));
    } else {
      response.writeHead(200, { 'content-type': 'text/html' }).end(page);
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    [Symbol.dispose]: () => server.close().closeAllConnections(),
  };
}
