/** How long a visitor waits for the hub. It leaves room within the 300 ms that a door may take. */
export const answerMs = 250;

/** The server gives a statement up after this long, and the station gives the server up soon after. */
export const statementMs = 5000;
