package program

import (
	"bytes"
	"encoding/binary"
	"regexp"
	"slices"
	"unicode"
)

// reflectedName matches the two kinds of name that can have a type's symbol in
// them: that of a type, which is stored after a star, and that of an embedded field.
var reflectedName = regexp.MustCompile(`^(\*\PC+|[\pL\pN_]+)$`)

// RestoreTypeNames edits an object file so that reflection, and so %T, sees
// types under the names that cells gave them. Their symbols stay distinct.
//
// A name is stored as in internal/abi.Name: a byte of flags, a varint length,
// the text and perhaps a tag. Bytes that do not look so are left alone.
func RestoreTypeNames(object []byte) {
	for at := 0; ; at += len(Marker) {
		next := bytes.Index(object[at:], []byte(Marker))
		if next < 0 {
			return
		}
		at += next
		control := at
		for control > 0 && object[control] >= ' ' {
			control--
		}
		// That byte is the flags, or part of a length of one or two bytes.
		for start := control; start >= max(control-2, 0) && !restoreName(object[start:], at-start); {
			start--
		}
	}
}

// restoreName shortens the name that data starts with, if it is one and has a marker at an offset.
func restoreName(data []byte, marker int) bool {
	const hasTag, hasPackage, allFlags = 1 << 1, 1 << 2, 1<<4 - 1
	length, size := binary.Uvarint(data[1:])
	if data[0] > allFlags || data[0]&hasPackage != 0 || size <= 0 || length > uint64(len(data)-1-size) {
		return false
	}
	end := 1 + size + int(length)
	name := data[1+size : end]
	if marker < 1+size || marker >= end || !reflectedName.Match(name) || bytes.ContainsRune(name, unicode.ReplacementChar) {
		return false
	}
	var tag []byte
	if data[0]&hasTag != 0 {
		tagLength, tagSize := binary.Uvarint(data[end:])
		if tagSize <= 0 || tagLength > uint64(len(data)-end-tagSize) {
			return false
		}
		tag = data[end : end+tagSize+int(tagLength)]
	}
	plain := Plain(string(name))
	restored := slices.Concat(binary.AppendUvarint(nil, uint64(len(plain))), []byte(plain), tag)
	clear(data[1 : end+len(tag)])
	copy(data[1:], restored)
	return true
}
