// Kinds of file that are sound but are not read, and what to do with each.
import { extname } from 'node:path';

export interface UnreadKind {
  readonly name: string;
  readonly remedy: string;
}

const STILL = 'Convert it to PNG or TIFF';
const BIO = "Convert it to OME-TIFF, as Fiji's Bio-Formats does";
const DEVELOP = 'Develop it to TIFF or JPEG';
const TRANSCODE = "Export ProRes, DPX or OpenEXR from the camera's software";

/** A name, its extensions, how its files start (in Latin-1), and the remedy. */
const KINDS: readonly (readonly [string, string, RegExp | null, string])[] = [
  ['HEIC', 'heic heif hif', /^.{4}ftyp(hei[cxms]|hev[cx]|mif1|msf1)/s, 'Convert it to JPEG or PNG'],
  [
    'camera raw',
    'cr2 cr3 crw nef nrw arw srf dng raf orf rw2 pef srw',
    /^(II\*\0.{4}CR|.{4}ftypcrx|FUJIFILMCCD|IIR[OS]|IIU\0)/s,
    DEVELOP,
  ],
  ['raw cinema video', 'r3d braw ari cine', /^(.{4}RED[12]|ARRI)/s, TRANSCODE],
  ['JPEG 2000', 'jp2 j2k j2c jpf jpx', /^(.{4}jP {2}|\xff\x4f\xff\x51)/s, STILL],
  ['JPEG XL', 'jxl', /^(.{4}JXL |\xff\n)/s, STILL],
  ['a Photoshop document', 'psd psb', /^8BPS/, 'Export PNG or TIFF from it'],
  ['a GIMP document', 'xcf', /^gimp xcf/, 'Export PNG or TIFF from it'],
  ['Netpbm', 'ppm pgm pbm pnm pam pfm', /^P[1-7Ff]\s+[\d#W]/, STILL],
  ['Targa', 'tga', null, STILL],
  ['SGI', 'sgi', null, STILL],
  ['PCX', 'pcx', null, STILL],
  ['QOI', 'qoi', /^qoif/, STILL],
  ['Radiance HDR', 'hdr', /^#\?(RADIANCE|RGBE)/, 'Convert it to OpenEXR'],
  ['Cineon', 'cin', /^(\x80\x2a\x5f\xd7|\xd7\x5f\x2a\x80)/, 'Convert it to DPX'],
  ['SVG', 'svg', null, 'Render it as PNG'],
  ['PDF', 'pdf', /^%PDF/, 'Save its pages as PNG'],
  ['DICOM', 'dcm dicom', /^.{128}DICM/s, BIO],
  ["Nikon's ND2", 'nd2', /^\xda\xce\xbe\n/, BIO],
  ["Zeiss's CZI", 'czi', /^ZISRAW/, BIO],
  ["Leica's LIF", 'lif', null, BIO],
  ["Olympus's format", 'oib oif oir vsi', null, BIO],
  ['HDF5', 'h5 hdf5 ims', /^\x89HDF/, 'Save its frames as a TIFF stack'],
  ['MRC', 'mrc mrcs', /^.{208}MAP /s, BIO],
  ['NIfTI', 'nii', /^.{344}n\+1\0/s, BIO],
  ['NRRD', 'nrrd', /^NRRD/, BIO],
  ['FITS', 'fits fit', /^SIMPLE {2}=/, BIO],
];
/** These hold no frames of their own, so beside frames they are not worth a word. */
const CONTAINERS: typeof KINDS = [
  [
    'a NumPy array',
    'npy npz',
    /^\x93NUMPY/,
    'Save it as a TIFF stack or, if it holds masks, give one .npy as such',
  ],
  ['an archive', 'zip 7z rar tar gz tgz', /^(PK|7z\xbc\xaf|Rar!)/, 'Unpack it first'],
];

const described = (kind?: (typeof KINDS)[number]): UnreadKind | undefined =>
  kind && { name: kind[0], remedy: kind[3] };
const named = (kinds: typeof KINDS, path: string): UnreadKind | undefined =>
  described(
    kinds.find(([, extensions]) => extensions.split(' ').includes(extname(path).slice(1).toLowerCase())),
  );

/** By its name alone. */
export const unreadPictureNamed = (path: string): UnreadKind | undefined => named(KINDS, path);

/** By the start of its content, or else by its name. */
export function unreadKindOf(path: string, head: Buffer): UnreadKind | undefined {
  const [all, text] = [[...KINDS, ...CONTAINERS], head.toString('latin1', 0, 352)];
  return described(all.find(([, , start]) => start?.test(text))) ?? named(all, path);
}

export const inWords = ({ name, remedy }: UnreadKind): string => `${name}, which is not read. ${remedy}`;

/** For a reader that does not know its file's path. `naming` adds that. */
export class UnreadError extends Error {
  constructor(kind: UnreadKind) {
    super(`it is ${inWords(kind)}`);
  }
}
