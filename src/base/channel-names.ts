/**
 * What a check-in's `channel` is called in the log and in JSON, with the label that people see. These names are stored,
 * and a log is read without a running station, so they lie below the channels. Several channels may log under one.
 */
export const channelLabels = {
  online: 'Online',
  bluetooth: 'Bluetooth',
  qr: 'QR code',
  mdoc: 'Phone ID',
  name: 'By name',
} as const;

export type ChannelName = keyof typeof channelLabels;

export const channelNames = Object.keys(channelLabels) as ChannelName[];
