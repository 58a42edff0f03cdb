import { answerOnThread } from '../media/spreadsheet/thread.ts';
import { parseListFile } from './list-file.ts';

await answerOnThread(parseListFile);
