import type { Query } from './connection.ts';
import { answerMs } from './time-limits.ts';
import { usePasses, type OtherUse, type Question } from './uses.ts';

type Answer = { other?: OtherUse } | undefined;

/** Asks the hub about visitors. Those who come while it is answering go together, in the next round trip. */
export function openQuestions(query: Query, stationId: string, onFailure: (error: unknown) => void) {
  const waiting = new Map<Question, (answer: Answer) => void>();
  let asking = false;

  async function askAll(): Promise<void> {
    asking = true;
    while (waiting.size) {
      const batch = new Map(waiting);
      waiting.clear();
      const others = await usePasses(query, stationId, [...batch.keys()]).catch((error: unknown) => {
        onFailure(error);
        return undefined;
      });
      // Each answer sets off a write to disk, so the next batch leaves first.
      setImmediate(() => batch.forEach((answer, question) => answer(others && { other: others.get(question) })));
    }
    asking = false;
  }

  /** Undefined when the hub has not answered in time. It may still have heard. */
  return (question: Question) =>
    new Promise<Answer>((resolve) => {
      function answer(given?: Answer): void {
        clearTimeout(deadline);
        waiting.delete(question);
        resolve(given);
      }
      // If this process was the slow one, the answer has arrived and is read within two turns.
      const deadline = setTimeout(() => setImmediate(() => setImmediate(answer)), answerMs);
      waiting.set(question, answer);
      if (!asking) void askAll();
    });
}
