import { Option } from 'commander';
import { credentialFormats } from '../../issuer/credential.ts';
import { openDesk, type Desk } from '../../station/passes/desk.ts';
import { openRules } from '../../station/rules/rules.ts';
import { withDataFolder } from '../common.ts';

export const formatOption = () =>
  new Option('--format <format>', "the credential's format").choices(credentialFormats).default('ldp_vc');

export const withDesk = <T>(flags: { data?: string }, work: (desk: Desk) => T | Promise<T>) =>
  withDataFolder(flags, (folder) => work(openDesk(folder, openRules(folder).trust)));
