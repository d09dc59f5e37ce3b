/** The version in package.json, which the build writes in. */
declare const PACKAGE_VERSION: string;
