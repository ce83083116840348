package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// checkArchive refuses a bomb from its directory; archive/zip holds each member
// to the size stated there. All members are also written to unpacked.
func checkArchive(archive *zip.Reader, packed int, unpacked io.Writer) error {
	var size int64
	isWorkbook := false
	for _, member := range archive.File {
		size += int64(min(member.UncompressedSize64, maxWorkbookBytes+1))
		isWorkbook = isWorkbook || strings.HasSuffix(member.Name, "workbook.xml")
	}
	if !isWorkbook {
		return errors.New("this zip archive is not an xlsx workbook: unpack it, or save it as .xlsx or CSV")
	}
	if err := checkExpansion(int64(packed), size, maxWorkbookBytes); err != nil {
		return err
	}
	for _, member := range archive.File {
		if err := checkMember(member, unpacked); err != nil {
			return damagedWorkbook(fmt.Errorf("%s: %w", Quote([]byte(member.Name)), err))
		}
	}
	return nil
}

// checkMember verifies a checksum, and that a worksheet has its end. The xlsx
// library takes damage for the end of the rows, and would lose the rest.
func checkMember(member *zip.File, unpacked io.Writer) error {
	content, err := member.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	const tailBytes = 1024
	in := io.TeeReader(content, unpacked)
	if _, err := io.CopyN(io.Discard, in, max(0, int64(member.UncompressedSize64)-tailBytes)); err != nil {
		return err
	}
	tail, err := io.ReadAll(in)
	if isSheet, _ := path.Match("xl/worksheets/*.xml", member.Name); err == nil && isSheet && !bytes.Contains(tail, []byte("worksheet>")) {
		return io.ErrUnexpectedEOF
	}
	return err
}

// openWorksheet returns the XML of the worksheet that the workbook refers to by id.
func openWorksheet(archive *zip.Reader, id string) (io.ReadCloser, error) {
	links, err := openMember(archive, "workbook.xml.rels")
	if err != nil {
		return nil, err
	}
	defer links.Close()
	var list struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:",attr"`
		}
	}
	if err := xml.NewDecoder(links).Decode(&list); err != nil {
		return nil, err
	}
	for _, link := range list.Relationship {
		if link.ID == id {
			return openMember(archive, path.Clean("/"+memberName(link.Target)))
		}
	}
	return nil, errors.New("a worksheet is missing")
}

func openMember(archive *zip.Reader, ending string) (io.ReadCloser, error) {
	for _, member := range archive.File {
		if strings.HasSuffix("/"+memberName(member.Name), ending) {
			return member.Open()
		}
	}
	return nil, fmt.Errorf("%s is missing", quote(ending))
}

func memberName(name string) string { return strings.ToLower(strings.ReplaceAll(name, `\`, "/")) }
