/** Written by build.js, from examples/ and src/modules/. */
declare module "playground:content" {
  type SourceFile = { name: string; source: string };
  export const EXAMPLES: { id: string; title: string; summary: string; files: SourceFile[] }[];
  export const BINDINGS: SourceFile[];
  /** By module. */
  export const DECLARATIONS: Record<string, string>;
}
