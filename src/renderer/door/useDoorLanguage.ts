import { useEffect, useState } from 'react';
import { languages, type LanguageCode } from '../languages/language.ts';

const choiceLastsMs = 2 * 60_000;

/** The door's language, or for a while the one that a visitor picked. */
export function useDoorLanguage(usual: LanguageCode) {
  const [chosen, choose] = useState<LanguageCode>();
  const language = languages[chosen ?? usual];

  useEffect(() => {
    const timer = setTimeout(() => choose(undefined), choiceLastsMs);
    return () => clearTimeout(timer);
  }, [chosen]);

  return { language, choose };
}
