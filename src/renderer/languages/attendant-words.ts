/** The station's terms, and what an attendant calls the same things. Only whole phrases, so that a name is left alone. */
const phrases: [RegExp, string][] = [
  [/^No signed credential was presented/, 'No signed ticket or ID was shown'],
  [/^It is not proven that the credential belongs to the person showing it/, 'This ticket or ID could be a copy'],
  [/, so the holder is not proven\.$/, ', so this could be a copy.'],
  [/this presentation for another verifier/, 'this answer for another door'],
  [/(?<=\b(?:the|its) )holder\b/g, 'owner'],
  [/(?<=\b(?:[Tt]his|[Tt]he|a|no|every|of) )credential(?=[ ,.:'])/g, 'ticket or ID'],
  [/(?<=\b(?:take|signing) )credentials\b/g, 'tickets or IDs'],
  [/(?<=\b(?:[Tt]he|issuer's) )status list\b/g, 'list of revoked ones'],
  [/(?<=^The )wallet(?= (?!app))/, 'wallet app'],
];

/** What somebody else wrote: a claim's name, the operator's rule, an issuer's name. */
const quoted = /("[^"]*"|^This door (?:needs|takes only): .*|^.*(?= is not trusted for )|(?<=\. Refresh ).*)/s;

/** A reason for the screen. Programs and the log get the station's message as it is. */
export function inAttendantWords(message: string): string {
  const reword = (text: string) => phrases.reduce((result, [term, words]) => result.replace(term, words), text);
  return message
    .split(quoted)
    .map((piece, index) => (index % 2 ? piece : reword(piece)))
    .join('');
}
