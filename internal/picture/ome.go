package picture

import (
	"cmp"
	"encoding/xml"
	"io"
	"regexp"
	"strings"
)

// omeDocument is the part of OME-XML that places the pages of an OME-TIFF.
type omeDocument struct {
	UUID   string      `xml:",attr"`
	Images []omePixels `xml:"Image>Pixels"`
}

type omePixels struct {
	DimensionOrder      string  `xml:",attr"`
	SizeZ, SizeC, SizeT int     `xml:",attr"`
	PhysicalSizeX       float64 `xml:",attr"`
	PhysicalSizeY       float64 `xml:",attr"`
	PhysicalSizeXUnit   string  `xml:",attr"`
	PhysicalSizeYUnit   string  `xml:",attr"`
	TiffData            []omeRun
}

// An omeRun places consecutive pages of one file.
type omeRun struct {
	IFD, PlaneCount        *int `xml:",attr"`
	FirstZ, FirstC, FirstT int  `xml:",attr"`
	UUID                   omeFile
}

type omeFile struct {
	FileName string `xml:",attr"`
	ID       string `xml:",chardata"`
}

var (
	omeStart = regexp.MustCompile(`<(\w+:)?OME[\s>]`)
	// omeIdentity matches what names the input file. Left in, it would lead a reader of the output back to the input.
	omeIdentity = regexp.MustCompile(`<(\w+:)?UUID\b[^>]*/>|<(\w+:)?UUID\b[^>]*>[^<]*</(\w+:)?UUID>|\sUUID\s*=\s*("[^"]*"|'[^']*')`)
	omeUnits    = map[string]float64{"": 1e-6, "m": 1, "cm": 1e-2, "mm": 1e-3, "µm": 1e-6, "μm": 1e-6, "um": 1e-6, "nm": 1e-9, "Å": 1e-10, "pm": 1e-12}
)

func isOME(description string) bool { return omeStart.MatchString(description) }

func (r *tiffReader) arrangeOME() {
	description := r.pages[0].text(tagDescription)
	var doc omeDocument
	decoder := xml.NewDecoder(strings.NewReader(strings.ToValidUTF8(description, "µ"))) // the one letter that comes in Latin-1
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	isWhole := decoder.Decode(&doc) == nil && len(doc.Images) > 0
	isOwn, taken := doc.ownFile(r.source.name), make([]bool, len(r.pages))
	for _, image := range doc.Images {
		axes := image.axes(len(r.pages[0].Channels))
		places := image.place(axes, isOwn, taken)
		isWhole = isWhole && len(places) > 0
		for _, run := range image.TiffData {
			isWhole = isWhole && isOwn(run.UUID) && (run.IFD == nil || *run.IFD < len(r.pages))
		}
		if len(places) > 0 {
			r.result.addVolumes(axes, places)
		}
	}
	for _, p := range r.pages {
		if isOME(p.text(tagDescription)) {
			p.drop(tagDescription)
		}
	}
	if isWhole {
		r.pages[0].setDescription(omeIdentity.ReplaceAllString(description, ""))
		return
	}
	r.result.notef("the OME metadata is not copied: it is damaged, or describes a set of files of which only this one is read")
	if len(doc.Images) > 0 {
		first := doc.Images[0]
		r.setPixelSize(first.PhysicalSizeX*omeUnits[first.PhysicalSizeXUnit], first.PhysicalSizeY*omeUnits[first.PhysicalSizeYUnit])
	}
}

// ownFile returns a test for the references that mean the file itself, which may have been renamed.
func (doc omeDocument) ownFile(name string) func(omeFile) bool {
	files := map[omeFile]bool{}
	for _, image := range doc.Images {
		for _, run := range image.TiffData {
			files[run.UUID] = true
		}
	}
	return func(file omeFile) bool {
		if id := strings.TrimSpace(file.ID); doc.UUID != "" && id != "" {
			return id == doc.UUID
		}
		return len(files) == 1 || file == omeFile{} || file.FileName == name
	}
}

// axes returns the image's axes, slowest first. A page holds so many channels.
func (image omePixels) axes(samples int) (axes []axis) {
	sizes := map[byte]int{'Z': image.SizeZ, 'T': image.SizeT, 'C': max(image.SizeC/samples, 1)}
	order := cmp.Or(image.DimensionOrder, "XYZCT")
	for i := len(order) - 1; i >= len("XY"); i-- {
		axes = append(axes, axis{order[i], sizes[order[i]]})
	}
	return axes
}

// place returns the page at each index of the image's array, and marks those pages as taken.
func (image omePixels) place(axes []axis, isOwn func(omeFile) bool, taken []bool) map[int]int {
	places, planes := map[int]int{}, planeCount(axes)
	runs := image.TiffData
	if len(runs) == 0 {
		runs = []omeRun{{}}
	}
	for _, run := range runs {
		index, page, count := 0, 0, planes
		for _, a := range axes {
			index = index*a.size + map[byte]int{'Z': run.FirstZ, 'C': run.FirstC, 'T': run.FirstT}[a.name]
		}
		if run.IFD != nil {
			page, count = *run.IFD, 1
		}
		if run.PlaneCount != nil {
			count = *run.PlaneCount
		}
		for ; isOwn(run.UUID) && count > 0 && min(index, page) >= 0 && index < planes && page < len(taken) && !taken[page]; count-- {
			places[index], taken[page] = page, true
			index, page = index+1, page+1
		}
	}
	return places
}
