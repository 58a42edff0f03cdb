import { startSite } from '../peers/inji-sdk/site.ts';
import { checkInOnline } from '../support/online.ts';
import { expect, readQrCode, test } from './support/fixtures.ts';
import { scratchFile, trustArgs, walletHolding } from './support/venue.ts';

test("Inji Verify's React SDK reports success for an adult and failure for a child", async ({ page, launch }) => {
  const station = await launch({ args: [...trustArgs, '--policy', scratchFile('adults.json', '{"minimumAge": 18}')] });
  using site = await startSite(station);
  for (const [dateOfBirth, reported] of [
    ['1990-05-15', 'SUCCESS'],
    [`${new Date().getFullYear() - 10}-05-15`, 'INVALID'],
  ]) {
    const present = await walletHolding('ldp_vc', { fullName: 'Kit Moreau', dateOfBirth });
    await page.goto(site.url);
    const uri = await readQrCode(page.locator('#sdk svg[role="img"]'));
    expect((await checkInOnline(uri, present)).status).toBe(200);
    await expect(page.locator('output')).toHaveText(reported);
  }
});
