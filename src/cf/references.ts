import { leafName, text, type RawFile, type RawVariable } from './raw/file';

/** Resolves a name as CF section 2.7 does: a path, or else the nearest variable of that name in this group or above. */
export function resolve(file: RawFile, from: RawVariable, name: string): RawVariable | undefined {
  const groups = name.startsWith('/') ? [] : from.name.split('/').slice(0, -1);
  const steps = name.split('/').filter((step) => step !== '' && step !== '.');
  for (; steps[0] === '..'; steps.shift()) groups.pop();
  for (let depth = groups.length; depth >= 0; depth--) {
    const path = [...groups.slice(0, depth), ...steps].join('/');
    const found = file.variables.find((variable) => variable.name === path);
    if (found) return found;
  }
  return file.variables.find((variable) => leafName(variable) === name);
}

/** The variables that an attribute lists. */
export function referenced(file: RawFile, from: RawVariable, attribute: string): RawVariable[] {
  const names = text(from, attribute)
    .split(/[\s,:]+/)
    .filter(Boolean);
  return names.flatMap((name) => resolve(file, from, name) ?? []);
}

/** The coordinates that the variable names, itself or through its UGRID mesh. */
export function namedCoordinates(file: RawFile, variable: RawVariable): RawVariable[] {
  const ofMesh = referenced(file, variable, 'mesh').flatMap((mesh) =>
    referenced(file, mesh, `${text(variable, 'location')}_coordinates`),
  );
  return [...referenced(file, variable, 'coordinates'), ...ofMesh];
}

function isMapping(owner: RawVariable, named: RawVariable): boolean {
  const names = text(owner, 'grid_mapping');
  return !names.includes(':') || names.includes(`${leafName(named)}:`);
}

/** Variables that describe others, and so are not data. */
export function supportingVariables(file: RawFile): Set<RawVariable> {
  const isReference = (attribute: string): boolean =>
    /^(bounds|climatology|grid_mapping|\w+_connectivity)$/.test(attribute);
  const described = file.variables.flatMap((variable) =>
    Object.keys(variable.attributes)
      .filter(isReference)
      // In CF's form "crs: x y", only the first of each group is a mapping.
      .flatMap((attribute) =>
        referenced(file, variable, attribute).filter(
          (other) => attribute !== 'grid_mapping' || isMapping(variable, other),
        ),
      ),
  );
  // IOAPI keeps its dates in TFLAG, and CAMx their ends in ETFLAG.
  const dates = file.variables.filter(({ name, dimensions }) => /^E?TFLAG$/.test(name) && dimensions.includes('VAR'));
  return new Set([...described, ...dates]);
}
