import { answerOnThread } from '../../media/spreadsheet/thread.ts';
import { parsePeopleFile } from './people-file.ts';

await answerOnThread(parsePeopleFile);
