export { Button } from './Button.tsx';
export { Dialog } from './Dialog.tsx';
export { Badge, ErrorNotice, Notice, Progress, Spinner, type Tone } from './feedback.tsx';
export { Checkbox, Choices, Form, Select, Switch, Tabs, TextArea, TextField, type Option } from './fields.tsx';
export { DropZone, FilePicker } from './FilePicker.tsx';
export { Card, Columns, Empty, Facts, Page, Row, Stack, Stat } from './layout.tsx';
export { QrCode } from './QrCode.tsx';
export { Table, type Column } from './Table.tsx';
export { formatDate, formatDateTime, formatTime } from './time.ts';
