package datasets

import (
	"embed"
	"io"
	"strings"

	"github.com/fusepath/fusepath/fusedlasso/frame"
)

// The file NOTICE has each table's source and terms.
//
//go:embed well_log.csv co2_canada.csv coal.csv sids.csv sids_borders.csv meat.csv
var tables embed.FS

// Coriell returns the arrays of [CoriellTSV] as a frame.
func Coriell() *frame.Frame { return parse(strings.NewReader(coriellTSV), "coriell.tsv") }

// WellLog returns 675 readings of nuclear magnetic response down a bore hole,
// as "time" and "value". The level changes with the rock, and there are outliers.
// From Ó Ruanaidh and Fitzgerald (1996), by way of the Turing Change Point Dataset (MIT licence).
func WellLog() *frame.Frame { return table("well_log.csv") }

// CanadaCO2 returns Canada's emissions from fossil fuels from 1800 to 2014, as
// "year" and "co2" in tonnes a person. Free data from www.gapminder.org (CC BY 4.0).
func CanadaCO2() *frame.Frame { return table("co2_canada.csv") }

// CoalDisasters returns the count of explosions in British coal mines that killed
// ten or more, as "year" (1851 to 1961) and "disasters". From Jarrett (1979), by
// way of the R package boot.
func CoalDisasters() *frame.Frame { return table("coal.csv") }

// SIDS returns the sudden infant deaths of 1974 to 1978 in the 100 counties of
// North Carolina, as "county", "births", "deaths", and the county seat's "east"
// and "north" in miles. From Cressie (1991), by way of the R package spData (CC0).
func SIDS() *frame.Frame { return table("sids.csv") }

// SIDSBorders returns the pairs of those counties that touch, as "from" and "to".
func SIDSBorders() *frame.Frame { return table("sids_borders.csv") }

// Meat returns 215 samples of chopped meat: their "fat", "water" and "protein" in
// per cent, and their absorbances "ch1" to "ch100" from 850 to 1050 nm. They were
// recorded on a Tecator Infratec Food and Feed Analyzer, and are in the public domain.
func Meat() *frame.Frame { return table("meat.csv") }

func table(name string) *frame.Frame {
	file, err := tables.Open(name)
	if err != nil {
		panic(err) // the file is compiled in, and tested
	}
	defer file.Close()
	return parse(file, name)
}

func parse(in io.Reader, name string) *frame.Frame {
	f, err := frame.Parse(in, name)
	if err != nil {
		panic(err) // likewise
	}
	return f
}
