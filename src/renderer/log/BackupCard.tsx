export function BackupCard() {
  return null;
}
