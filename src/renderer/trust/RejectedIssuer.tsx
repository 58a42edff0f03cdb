import { call, useAction } from '../station/index.ts';
import { Button, Dialog, ErrorNotice, Facts, Form, Row } from '../ui/index.ts';
import { ConfirmIssuer } from './AddIssuer.tsx';

interface RejectedIssuerProps {
  /** As the credential names it. An mdoc names none. */
  issuer: string;
  onClose: () => void;
  onChooseList: () => void;
}

/** Adding the issuer of the credential that the door has just rejected. */
export function RejectedIssuer({ issuer, onClose, onChooseList }: RejectedIssuerProps) {
  const gather = useAction(async () => {
    const found = await call('trust.gatherRejected');
    // A key that a visitor brought starts out trusted for no more than what it signed.
    return found.alreadyTrusted ? found : { ...found, issuer: { ...found.issuer, types: found.offeredTypes } };
  });
  const leave = useAction((then: () => void) => call('trust.forgetRejected').finally(then));
  const close = () => leave.run(onClose);
  return (
    <Dialog wide title="Add the issuer of the rejected ticket or ID" onClose={close}>
      {gather.result ? (
        <ConfirmIssuer found={gather.result} onBack={close} onDone={close} />
      ) : (
        <Form onSubmit={gather.run}>
          {issuer && <Facts items={[['It says it is from', <code>{issuer}</code>]]} />}
          <p>
            Anyone can make a ticket or ID under any name, so you will be asked to compare fingerprints. For a driving
            licence or an EU proof of age, a published list is safer and covers more visitors.
          </p>
          <p className="muted">Looking it up contacts the addresses in the ticket or ID, which itself is not sent.</p>
          <ErrorNotice error={gather.error} />
          <Row>
            <Button onClick={() => leave.run(onChooseList)}>Choose a list instead</Button>
            <Button type="submit" variant="primary" busy={gather.busy}>
              Look it up
            </Button>
          </Row>
        </Form>
      )}
    </Dialog>
  );
}
