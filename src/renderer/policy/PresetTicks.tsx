import { Checkbox } from '../ui/index.ts';
import type { DraftProps } from './draft.ts';
import { presetNames, presets, type Preset, type PresetName } from './presets.ts';
import './policy.css';

export function PresetTicks({
  draft,
  change,
  legend,
  names = presetNames,
}: DraftProps & { legend: string; names?: PresetName[] }) {
  return (
    <fieldset className="field">
      <legend>{legend}</legend>
      <div className="columns choices presets">
        {names.map((name) => {
          const { title, description, isOn, on, off }: Preset = presets[name];
          return (
            <Checkbox
              key={name}
              label={title(draft)}
              hint={description}
              checked={isOn(draft)}
              onChange={(ticked) => change(ticked ? on(draft) : off(draft))}
            />
          );
        })}
      </div>
    </fieldset>
  );
}
