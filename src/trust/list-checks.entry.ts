import { serveAside } from '../base/aside.ts';
import { inspectStatusList } from '../credentials/status/list.ts';
import { updatedCrls } from './crl-update.ts';
import { signedListIn } from './list-file.ts';

export const jobs = { signedListIn, updatedCrls, inspectStatusList };

serveAside(jobs);
