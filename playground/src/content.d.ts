/** Written by build.js, from examples/, template/ and src/modules/. */
declare module "playground:content" {
  type SourceFile = { name: string; source: string };
  export const EXAMPLES: { id: string; title: string; summary: string; files: SourceFile[] }[];
  export const BINDINGS: SourceFile[];
  /** By path. */
  export const TEMPLATE: Record<string, string>;
  /** By module. */
  export const DECLARATIONS: Record<string, string>;
}
