/* eslint-disable no-control-regex -- signatures are bytes */

export interface ForeignFormat {
  /** With its article. */
  readonly title: string
  readonly remedy: string
  /** Matches the first bytes, as Latin-1. */
  readonly signature?: RegExp
  /** With a signature, both must match. Alone, it counts only for a file that is not text. */
  readonly extension?: RegExp
}

const ZIP = /^PK\x03\x04/
const COMPOUND = /^\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1/
const SAVE_SHEET = 'Save the sheet as .xlsx or CSV.'
const NO_SAMPLES = 'Open the samples that it was made from, as CSV or EDF.'
const UNPACK = 'Unpack it, and open the file inside.'
const FROM_SCOPE = 'Save the waveform as CSV instead.'
const TO_EDF = 'Convert it to EDF, as MNE or EDFbrowser can.'
const FROM_LOGIC = 'In Logic, export the I2C or Async Serial analyzer, or the data table, as CSV.'

/** Unsupported formats that users may try to open. The first match is used. */
export const FOREIGN_FORMATS: readonly ForeignFormat[] = [
  {
    title: 'a workbook with a password',
    signature: COMPOUND,
    extension: /^\.xls[xm]$/,
    remedy: 'Save it without one.',
  },
  { title: 'an older Word document', signature: COMPOUND, extension: /^\.doc$/, remedy: NO_SAMPLES },
  { title: 'an Excel 97-2003 workbook (xls)', signature: COMPOUND, remedy: SAVE_SHEET },
  {
    title: 'an OpenDocument spreadsheet (ods)',
    signature: /^PK\x03\x04[^]*opendocument\.spreadsheet/,
    remedy: SAVE_SHEET,
  },
  { title: 'an OpenDocument spreadsheet (ods)', signature: ZIP, extension: /^\.ods$/, remedy: SAVE_SHEET },
  { title: 'a binary Excel workbook (xlsb)', signature: /^PK\x03\x04[^]*xl\/[\w/]+\.bin/, remedy: SAVE_SHEET },
  { title: 'an Apple Numbers document', signature: ZIP, extension: /^\.numbers$/, remedy: SAVE_SHEET },
  { title: 'a Word document', signature: ZIP, extension: /^\.docx$/, remedy: 'Save its numbers as plain text.' },
  { title: 'a Saleae Logic 2 capture (sal)', signature: ZIP, extension: /^\.sal$/, remedy: FROM_LOGIC },
  {
    title: 'a Saleae Logic 2 capture (sal)',
    signature: /^PK\x03\x04[^]*(?:digital|analog)-\d+\.bin/,
    remedy: FROM_LOGIC,
  },
  { title: 'a Saleae binary export', signature: /^<SALEAE>/, remedy: FROM_LOGIC },
  { title: 'a Saleae Logic 1 capture', extension: /^\.logicdata$/, remedy: FROM_LOGIC },
  { title: 'a DSView capture', signature: ZIP, extension: /^\.dsl$/, remedy: 'Export it as a sigrok session (srzip).' },
  {
    title: 'a value change dump (VCD)',
    signature: /^\s*\$(?:date|version|timescale|comment)\s[^]*\$end/,
    remedy: 'Import it in PulseView, and save it as a sigrok session (.sr).',
  },
  {
    title: 'a NumPy archive (npz)',
    signature: /^PK\x03\x04[^]{26}[\w-]+\.npy/,
    remedy: 'Write it as CSV, with numpy.savetxt.',
  },
  { title: 'a NumPy array (npy)', signature: /^\x93NUMPY/, remedy: 'Write it as CSV, with numpy.savetxt.' },
  { title: 'a MATLAB file', signature: /^MATLAB \d\.\d MAT-file/, remedy: 'Write it as CSV, with writematrix.' },
  {
    title: 'a MATLAB file',
    extension: /^\.mat$/,
    remedy: 'Write it as CSV, with writematrix. If it is of a WFDB record, keep its .hea file beside it.',
  },
  { title: 'an HDF5 file', signature: /^\x89HDF\r\n\x1a\n/, remedy: 'Export the signals as CSV or EDF.' },
  { title: 'a LabVIEW TDMS file', signature: /^TDS[mh][^]{4}[\x68\x69]\x12\0\0/, remedy: 'Save it as .lvm or CSV.' },
  { title: 'a LabVIEW TDMS file', extension: /^\.tdms(?:_index)?$/, remedy: 'Save it as .lvm or CSV.' },
  {
    title: 'a BIOPAC AcqKnowledge file (acq)',
    extension: /^\.acq$/,
    remedy: 'In AcqKnowledge, save it as text with its header, or as EDF.',
  },
  { title: 'a LabChart document', extension: /^\.adi(?:cht|dat|bin)$/, remedy: 'In LabChart, export it as text.' },
  { title: 'a PicoScope file', extension: /^\.psdata$/, remedy: FROM_SCOPE },
  { title: 'a Tektronix waveform (isf)', signature: /^:WFMP(?:RE)?:/, remedy: FROM_SCOPE },
  { title: 'a LeCroy waveform (trc)', signature: /^(?:#\d{2,10})?WAVEDESC/, remedy: FROM_SCOPE },
  { title: 'a Keysight or Rigol binary waveform', signature: /^[AR]G[01]\d[^]{3}\0/, remedy: FROM_SCOPE },
  { title: 'an oscilloscope’s waveform (wfm)', extension: /^\.wfm$/, remedy: FROM_SCOPE },
  { title: 'a DICOM file', signature: /^[^]{128}DICM/, remedy: 'Export its waveform as CSV or EDF.' },
  { title: 'an SCP-ECG file', signature: /^[^]{16}SCPECG/, remedy: 'Convert it to EDF, as BioSig can.' },
  { title: 'an ISHNE Holter file', signature: /^ISHNE1\.0/, remedy: 'Convert it to EDF, as BioSig can.' },
  { title: 'a GDF file', signature: /^GDF \d\.\d\d/, remedy: 'Convert it to EDF, as BioSig can.' },
  {
    title: 'a BrainVision header or marker file',
    signature: /^(?:\xef\xbb\xbf)?Brain ?Vision Data Exchange/,
    remedy: TO_EDF,
  },
  {
    title: 'a Lab Streaming Layer recording (XDF)',
    signature: /^XDF:/,
    extension: /^\.xdf$/,
    remedy: 'Export each stream as CSV or EDF.',
  },
  { title: 'a FIT activity file', signature: /^[\x0c\x0e][^]{7}\.FIT/, remedy: 'Export it as CSV.' },
  { title: 'a Parquet file', signature: /^PAR1\x15/, remedy: 'Write it as CSV.' },
  { title: 'an SQLite database', signature: /^SQLite format 3\0/, remedy: 'Export the table as CSV.' },
  {
    title: 'a Bluetooth HCI log (btsnoop)',
    signature: /^btsnoop\0/,
    remedy: 'In Wireshark, export the notifications’ values as hex, one a line, and name the device (--device).',
  },
  {
    title: 'a packet capture (pcap)',
    signature:
      /^(?:\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\x4d\x3c\xb2\xa1|\xa1\xb2\x3c\x4d|\n\r\r\n[^]{4}(?:\x4d\x3c\x2b\x1a|\x1a\x2b\x3c\x4d))/,
    remedy: 'In Wireshark, export the payload’s bytes, and name the device (--device).',
  },
  { title: 'a PDF document', signature: /^%PDF-\d/, remedy: NO_SAMPLES },
  { title: 'a rich text document (RTF)', signature: /^\{\\rtf/, remedy: 'Save it as plain text.' },
  {
    title: 'a web page (HTML)',
    signature: /^(?:\xef\xbb\xbf)?\s*<(?:!doctype html|html)/i,
    remedy: 'If it was meant to be a download, fetch the raw file. If it holds a table, save that as CSV.',
  },
  {
    title: 'the description of a BGAPI module’s messages',
    signature: /^(?:\xef\xbb\xbf)?\s*(?:<\?xml[^>]*>\s*)?<api\s[^>]*device_id/,
    remedy: 'Open the traffic or connect the module first, and then load it in the Module tab, or with --api.',
  },
  { title: 'an XML document', signature: /^(?:\xef\xbb\xbf)?\s*<\?xml/, remedy: 'Export the signals as CSV or EDF.' },
  { title: 'a PNG image', signature: /^\x89PNG\r\n/, remedy: NO_SAMPLES },
  {
    title: 'a JPEG image',
    signature: /^\xff\xd8\xff(?:[\xe0-\xef][^]{2}[A-Za-z]{4}|\xdb\0[\x43\x84])/,
    remedy: NO_SAMPLES,
  },
  { title: 'a GIF image', signature: /^GIF8[79]a/, remedy: NO_SAMPLES },
  { title: 'a WebP image', signature: /^RIFF[^]{4}WEBP/, remedy: NO_SAMPLES },
  { title: 'a BMP image', signature: /^BM[^]{4}\0{4}[^]{2}\0\0[\x0c\x28\x6c\x7c]\0/, remedy: NO_SAMPLES },
  { title: 'a TIFF image', signature: /^(?:II\*\0|MM\0\*)/, extension: /^\.tiff?$/, remedy: NO_SAMPLES },
  {
    title: 'a FLAC, Ogg, MP3 or AIFF sound file',
    signature: /^(?:fLaC[\0\x80]|OggS\0|ID3[\x02-\x04]\0|FORM[^]{4}AIF[FC])/,
    remedy: 'Convert it to WAV.',
  },
  { title: 'an MP3 sound file', extension: /^\.mp3$/, remedy: 'Convert it to WAV.' },
  {
    title: 'an MP4 sound, video or image file',
    signature: /^\0\0\0[^]ftyp/,
    remedy: 'If it is sound, convert it to WAV.',
  },
  {
    title: 'a compiled program (ELF)',
    signature: /^\x7fELF[\x01\x02]{2}/,
    remedy: 'Open what the board sent, not its firmware.',
  },
  { title: 'a gzip archive', signature: /^\x1f\x8b\x08[\0-\x1f]/, remedy: UNPACK },
  { title: 'a bzip2 archive', signature: /^BZh\d1AY&SY/, remedy: UNPACK },
  { title: 'an xz archive', signature: /^\xfd7zXZ\0/, remedy: UNPACK },
  { title: 'a Zstandard archive', signature: /^\x28\xb5\x2f\xfd/, remedy: UNPACK },
  { title: 'a 7-Zip archive', signature: /^7z\xbc\xaf\x27\x1c/, remedy: UNPACK },
  { title: 'a RAR archive', signature: /^Rar!\x1a\x07/, remedy: UNPACK },
  { title: 'a tar archive', signature: /^[^]{257}ustar[\0 ]/, remedy: UNPACK },
  { title: 'a zip archive', signature: ZIP, remedy: UNPACK },
]
