import { Option } from 'commander';
import { credentialFormats } from '../../issuer/credential.ts';
import type { DataFolder } from '../../station/data-folder.ts';
import { openDesk } from '../../station/passes/desk.ts';
import { openRules } from '../../station/rules/rules.ts';

export const formatOption = () =>
  new Option('--format <format>', "the credential's format").choices(credentialFormats).default('ldp_vc');

export const deskOf = (folder: DataFolder) => openDesk(folder, openRules(folder).trust);
