import { createContext, useContext } from 'react';
import type { Preferences } from '../../server/console-api.ts';
import { arabic } from './ar.ts';
import { english, type Words } from './en.ts';
import { spanish } from './es.ts';
import { french } from './fr.ts';
import { hindi } from './hi.ts';

export type LanguageCode = Preferences['language'];

export interface Language {
  code: LanguageCode;
  /** In the language itself. */
  name: string;
  direction: 'ltr' | 'rtl';
  words: Words;
  reasons: Partial<Record<string, string>>;
}

export const languages: Record<LanguageCode, Language> = {
  en: { code: 'en', name: 'English', direction: 'ltr', words: english, reasons: {} },
  fr: { code: 'fr', name: 'Français', direction: 'ltr', ...french },
  es: { code: 'es', name: 'Español', direction: 'ltr', ...spanish },
  ar: { code: 'ar', name: 'العربية', direction: 'rtl', ...arabic },
  hi: { code: 'hi', name: 'हिन्दी', direction: 'ltr', ...hindi },
};

/** The system's own variant of the language, if it has one: a British laptop keeps its 24-hour clock. */
export const localeOf = (code: LanguageCode) => navigator.languages.find((tag) => tag.startsWith(`${code}-`)) ?? code;

export const LanguageContext = createContext(languages.en);

export const useLanguage = () => useContext(LanguageContext);
