import { Option } from 'commander';
import { credentialFormats } from '../../passes/issuer/credential.ts';
import type { DataFolder } from '../../runtime/data-folder.ts';
import { openDesk } from '../../passes/issuing.ts';
import { openRules } from '../../packs/rules.ts';

export const formatOption = () =>
  new Option('--format <format>', "the credential's format").choices(credentialFormats).default('ldp_vc');

export const deskOf = (folder: DataFolder) => openDesk(folder, openRules(folder).trust);
