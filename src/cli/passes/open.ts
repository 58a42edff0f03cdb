import { Option } from 'commander';
import { credentialFormats } from '../../passes/issuer/credential.ts';
import type { DataFolder } from '../../runtime/data-folder.ts';
import { openPassService } from '../../passes/service.ts';
import { openRules } from '../../packs/rules.ts';

export const formatOption = () =>
  new Option('--format <format>', "the credential's format").choices(credentialFormats).default('ldp_vc');

export const passServiceOf = (folder: DataFolder) => openPassService(folder, openRules(folder).trust);
