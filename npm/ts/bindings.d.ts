/** The exports of the `backstitch-npm` crate. The build points this name at its bindings. */
declare module "backstitch-bindings" {
  export default function init(options: { module_or_path: URL | Uint8Array }): Promise<unknown>;
  export function solve(text: string, settings: object, disk?: object): unknown;
  export function command(
    flags: object,
    input: Uint8Array,
    disk: object,
    out: object,
    errors: object,
  ): boolean;
}
