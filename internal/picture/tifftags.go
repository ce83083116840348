package picture

import "slices"

// The tags that are read.
const (
	tagSubfileType     = 254
	tagWidth           = 256
	tagLength          = 257
	tagBitsPerSample   = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagFillOrder       = 266
	tagDescription     = 270
	tagStripOffsets    = 273
	tagOrientation     = 274
	tagSamplesPerPixel = 277
	tagRowsPerStrip    = 278
	tagStripByteCounts = 279
	tagXResolution     = 282
	tagYResolution     = 283
	tagPlanarConfig    = 284
	tagGroup3Options   = 292
	tagResolutionUnit  = 296
	tagPredictor       = 317
	tagColorMap        = 320
	tagTileWidth       = 322
	tagTileLength      = 323
	tagTileOffsets     = 324
	tagTileByteCounts  = 325
	tagSubDirectories  = 330
	tagExtraSamples    = 338
	tagSampleFormat    = 339
	tagJPEGTables      = 347
	tagImageDepth      = 32997
	tagMetaMorphPlanes = 33629
	tagZeissLSM        = 34412
	tagNoData          = 42113
	tagImageJCounts    = 50838
	tagImageJData      = 50839

	firstPrivateTag = 32768
)

// keptTags are copied to the output. None holds an offset into the file.
var keptTags = []uint16{
	tagDescription, tagOrientation, tagXResolution, tagYResolution, tagResolutionUnit, tagColorMap,
	269, 271, 272, 285, 286, 287, 297, 306, 315, 33432, // names, instrument, position, page, date, author, rights
	34675,               // ICC profile
	34118, 34680, 34682, // settings of Zeiss and FEI electron microscopes
	33550, 33922, 34264, 34735, 34736, 34737, 42112, tagNoData, // GeoTIFF and GDAL
	tagImageJCounts, tagImageJData, // ImageJ's labels, ranges, lookup tables and regions
}

// everydayTags are private tags whose loss needs no note: IPTC, Photoshop, Exif, GPS.
var everydayTags = []uint16{33723, 34377, 34665, 34853, 37724, tagImageDepth}

// isWanted reports whether a field's values are used, and so must be read.
func isWanted(tag uint16) bool {
	return tag <= tagJPEGTables || tag == tagImageDepth || tag == tagZeissLSM || slices.Contains(keptTags, tag)
}

// The types of field that are written.
const (
	typeText     = 2
	typeShort    = 3
	typeLong     = 4
	typeRational = 5
	typeLong8    = 16
)

// typeSizes holds the bytes in a value of each type of field.
var typeSizes = map[uint16]int{
	1: 1, typeText: 1, typeShort: 2, typeLong: 4, typeRational: 8, 6: 1, 7: 1, 8: 2, 9: 4, 10: 8, 11: 4, 12: 8, 13: 4,
	typeLong8: 8, 17: 8, 18: 8,
}
