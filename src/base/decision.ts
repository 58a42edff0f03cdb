/** `review` is the attendant's to settle: the door screen calls it Check. */
export type Decision = 'accept' | 'review' | 'reject';
