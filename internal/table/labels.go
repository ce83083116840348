package table

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

var (
	// totalWords start the label of a row that sums up others.
	totalWords = setOf(`total totals subtotal sub-total sum mean average avg median overall summe gesamt insgesamt gesamtsumme gesamtergebnis
		zwischensumme mittelwert durchschnitt ø moyenne somme totale totales totaal totalt gemiddelde promedio suma summa soma razem celkem итого всего 合計 合计 总计 平均
		sous-total subtotaal subtotale medelvärde gennemsnit gjennomsnitt yhteensä keskiarvo średnia průměr összesen toplam ukupno среднее`)
	// statisticWords do so too, but are also the names of genes, people and things.
	statisticWords = setOf(`min max minimum maximum count n sd se sem std stdev stddev standard variance range all annual ytd media média ensemble
		anzahl standardabweichung
		balance opening closing saldo kontostand anfangssaldo endsaldo`)
	// qualifiers may follow such a word. After any other, as in Total Energies, it is part of a name.
	qualifiers = setOf("- total result all of for value amount dev deviation error balance average mean général general geral")
	noteWords  = setOf("source sources note notes footnote footnotes quelle fuente fonte bron copyright stand updated retrieved")

	// summaryStarts has the first two bytes of those words, which clear most rows at once.
	summaryStarts = func() (starts [1 << 16]bool) {
		for _, words := range []map[string]bool{totalWords, statisticWords, noteWords, setOf("grand © (c)")} {
			for word := range words {
				starts[startOf([]byte(word))], starts[startOf(bytes.ToUpper([]byte(word)))] = true, true
			}
		}
		return starts
	}()
)

func startOf(label []byte) uint16 {
	return uint16(label[0]|0x20)<<8 | uint16(label[min(1, len(label)-1)]|0x20)
}

func wordsOf(label string) []string {
	return strings.FieldsFunc(strings.ToLower(label), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '-' })
}

// A summary is how surely a label is that of a row that sums up others.
type summary uint8

const (
	noSummary summary = iota
	maybeSummary
	surelySummary
)

// summaryOf judges a label. Among dates or years, less will do than among names,
// where Total 2023 is a summary but Standard 1 is a sample.
func summaryOf(label string, amongDates bool) summary {
	words := wordsOf(strings.TrimPrefix(strings.ToLower(label), "grand "))
	switch {
	case len(words) == 0, isMissing(label):
		return noSummary
	case amongDates && (statisticWords[words[0]] && (len(words) == 1 || len(words[0]) > 2) || slices.ContainsFunc(words, func(word string) bool { return totalWords[word] })):
		return surelySummary
	case len(words) > 1 && !qualifiers[words[1]] && (!isDigit(words[1][0]) || !totalWords[words[0]]) && !strings.Contains(label, " ("):
		return noSummary
	case totalWords[words[0]]:
		return surelySummary
	case statisticWords[words[0]]:
		return maybeSummary
	}
	return noSummary
}

// isCredit recognises a note even if a comma in it leaves a number, its year, in a cell.
func isCredit(cell string) bool {
	first, _, hasColon := strings.Cut(strings.ToLower(cell), ":")
	return hasColon && noteWords[strings.TrimSpace(first)] || strings.HasPrefix(first, "©") || strings.HasPrefix(first, "(c)") || strings.HasPrefix(first, "copyright ")
}

// isNote recognises prose, and the marks and rules that lead footnotes.
func isNote(cell string) bool {
	words := wordsOf(cell)
	if len(words) == 0 {
		return len(cell) > 3 && strings.Trim(cell, "_=*") == ""
	}
	return noteWords[words[0]] || len(words) > 4 || strings.Contains(cell, ": ") || strings.HasSuffix(cell, ":") ||
		strings.ContainsAny(cell[:1], "*([") || isCredit(cell) || strings.HasPrefix(cell, "----")
}
