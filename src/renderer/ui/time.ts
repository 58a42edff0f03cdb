type Moment = string | number | Date;

export const formatDate = (at: Moment) => new Date(at).toLocaleDateString(undefined, { dateStyle: 'medium' });

export const formatTime = (at: Moment) => new Date(at).toLocaleTimeString(undefined, { timeStyle: 'medium' });

export const formatDateTime = (at: Moment) =>
  new Date(at).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
