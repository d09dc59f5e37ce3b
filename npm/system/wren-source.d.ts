/** The build writes a Wren file's text in. */
declare module "*.wren" {
  const source: string;
  export default source;
}
