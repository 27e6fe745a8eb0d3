/**
 * The file system, with imports resolved as a bundler for Node resolves them. This is the entry
 * `backstitch/node`. `cli/src/disk.rs` has the same settings, for the native command.
 */

import fs from "node:fs";
import { sep } from "node:path";

import enhanced, { type FileSystem, type Resolver } from "enhanced-resolve";

import type { Disk } from "./index.js";

/** The solver refuses a longer text. */
const MOST_BYTES = 32 << 20;

/** Refuses a pipe or a device, from which a read might never end. */
function readRegular(path: string): Buffer {
  const stats = fs.statSync(path);
  if (!stats.isFile()) throw new Error("it is not a regular file");
  if (stats.size > MOST_BYTES) throw new Error("it is longer than the limit of 32 MB");
  return fs.readFileSync(path);
}

function createResolver(condition: string, tsconfig?: string): Resolver {
  const fileSystem = {
    statSync: fs.statSync,
    lstatSync: fs.lstatSync,
    readlinkSync: fs.readlinkSync,
    realpathSync: fs.realpathSync,
    // Node allows a byte-order mark in a package.json.
    readFileSync: (path: string): string =>
      readRegular(path)
        .toString()
        .replace(/^\ufeff/, ""),
  };
  return enhanced.ResolverFactory.createResolver({
    fileSystem: fileSystem as unknown as FileSystem,
    useSyncFileSystemCalls: true,
    conditionNames: [condition, "node"],
    mainFields: ["main", "module"],
    extensions: [".js", ".ts", ".json", ".mjs", ".cjs", ".mts", ".cts"],
    extensionAlias: { ".js": [".js", ".ts"], ".mjs": [".mjs", ".mts"], ".cjs": [".cjs", ".cts"] },
    tsconfig: tsconfig === undefined ? false : { configFile: tsconfig, references: "auto" },
  });
}

/** By condition. One with a tsconfig.json is not kept, as it would miss a change in that file. */
const kept: Record<string, Resolver> = {};

function resolve(
  specifier: string,
  condition: string,
  folder: string,
  tsconfig?: string,
): string | undefined {
  try {
    const resolver =
      tsconfig === undefined
        ? (kept[condition] ??= createResolver(condition))
        : createResolver(condition, tsconfig);
    // The resolver escapes a `#` in a path with a NUL.
    return (resolver.resolveSync({}, folder, specifier) || undefined)?.replaceAll("\0#", "#");
  } catch (error) {
    const { message } = error as Error;
    if (/^Can't resolve|no valid target file|is not imported from/.test(message)) return undefined;
    if (message.includes("is not exported under")) throw "its package does not export it";
    const manifest = /^(.*package\.json) \(directory description file\)/.exec(message)?.[1];
    throw manifest ? `${manifest} is not valid JSON` : message.split("\n")[0];
  }
}

/** The solver takes what is thrown for a short reason, such as "permission denied". */
function withReason<T>(job: (path: string) => T): (path: string) => T {
  return (path): T => {
    try {
      return job(path);
    } catch (error) {
      throw (error as Error).message.replace(/^E[A-Z]+: ([^,]*),.*/s, "$1");
    }
  };
}

/** Pass this as the option `modules`, and imports are read from the disk. */
export const disk = {
  realPath: withReason((path): string => fs.realpathSync.native(path).replaceAll(sep, "/")),
  kind: withReason((path): number | "folder" | "other" => {
    const stats = fs.statSync(path);
    if (stats.isFile()) return stats.size;
    return stats.isDirectory() ? "folder" : "other";
  }),
  list: withReason((folder): string[] => fs.readdirSync(folder)),
  bytes: withReason(readRegular),
  resolve,
} as unknown as Disk;
